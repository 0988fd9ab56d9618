// Tells the sign-ins of a dead kiosk from those of a living one with the same terminal name.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/base/descriptor.hpp"

namespace aza::signin {

/// Each running kiosk locks one of the numbered files `instance-*`, and marks its sign-ins with the random id
/// in that file. Whoever gets the lock later knows that those sign-ins have ended.
class InstanceLock {
public:
    InstanceLock() = default;
    /// Takes every free file, or makes one. Never throws: where no file can be had, the id is empty.
    InstanceLock(const std::filesystem::path& folder, const std::string& terminal);

    [[nodiscard]] std::string id() const { return held_.empty() ? std::string() : held_.front().id; }
    /// No other running kiosk can be using this id.
    [[nodiscard]] bool covers(const std::string& id) const;
    /// Keeps only the file of `id()`.
    void release_others();

private:
    struct Held {
        Descriptor file;
        std::string id;
    };
    std::vector<Held> held_;
};

}  // namespace aza::signin
