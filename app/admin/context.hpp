#pragma once

#include <optional>

#include "app/admin/commands.hpp"
#include "app/admin/data_owner.hpp"
#include "app/admin/output.hpp"
#include "core/admin/administration.hpp"

namespace aza::admin {

/// What a command works with. Files named on the command line are opened with the caller's rights, that is,
/// before `enter` or after `leave`.
class Context {
public:
    explicit Context(const Arguments& given);

    /// From here on root acts as the data folder's owner.
    void enter(DataOwner::Folder folder = DataOwner::Folder::existing);
    /// Enters, and opens the site.
    Site& site();
    Administration directory() { return {site(), settings.policy}; }
    void leave();

    /// The fields as a JSON object, or else the text.
    void answer(const Fields& fields, const std::string& text) const;

    const Arguments& arguments;
    const Settings settings;

private:
    std::optional<DataOwner> owner_;
    std::optional<Site> site_;
};

}  // namespace aza::admin
