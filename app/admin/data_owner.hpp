// Guarantee: root touches another user's data folder only with that user's rights. New files are then theirs,
// and a link planted in the folder leads nowhere that they could not go themselves.
#pragma once

#include <sys/types.h>

#include <vector>

#include "core/config/settings.hpp"

namespace aza::admin {

/// While it lives, root acts as `kiosk_user`, or else as the folder's owner. For other callers it does
/// nothing.
class DataOwner {
public:
    enum class Folder { existing, create };

    DataOwner(const Settings& settings, Folder folder);
    DataOwner(const DataOwner&) = delete;
    DataOwner& operator=(const DataOwner&) = delete;
    ~DataOwner();

private:
    bool switched_ = false;
    gid_t root_group_ = 0;
    std::vector<gid_t> root_groups_;
    /// A folder that was made here, to be removed again if it stays empty.
    std::filesystem::path made_folder_;
};

}  // namespace aza::admin
