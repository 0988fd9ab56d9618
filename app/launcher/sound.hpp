// Guarantee: of the applications' users, only the one on the screen can open a sound device.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include <sys/types.h>

namespace aza::launcher {

bool has_sound_card();

/// Moves an access-list entry on the devices from user to user, as logind does between desktop sessions. A
/// sound server that loses its entry closes the devices, and opens them again when it gets it back.
class SoundAccess {
public:
    explicit SoundAccess(std::vector<uid_t> users);
    SoundAccess(const SoundAccess&) = delete;
    SoundAccess& operator=(const SoundAccess&) = delete;
    ~SoundAccess() { give_to(std::nullopt); }

    /// Cheap when nothing changes, and covers a headset that was plugged in since the last call.
    void give_to(std::optional<uid_t> user);

private:
    void apply() const;

    std::vector<uid_t> users_;
    std::optional<uid_t> holder_;
    std::filesystem::file_time_type devices_changed_;
};

}  // namespace aza::launcher
