#include "app/launcher/sound.hpp"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <utility>

#include "app/launcher/access_list.hpp"

namespace aza::launcher {
namespace {

constexpr const char* sound_folder = "/dev/snd";

std::vector<std::filesystem::path> sound_devices() {
    std::vector<std::filesystem::path> devices;
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(sound_folder, missing)) {
        if (entry.is_character_file(missing)) {
            devices.push_back(entry.path());
        }
    }
    // Sound servers act on a change of the control device, which so has to come last.
    std::sort(devices.rbegin(), devices.rend());
    return devices;
}

}  // namespace

bool has_sound_card() {
    const auto devices = sound_devices();
    return std::any_of(devices.begin(), devices.end(),
                       [](const auto& device) { return device.filename().string().starts_with("controlC"); });
}

SoundAccess::SoundAccess(std::vector<uid_t> users) : users_(std::move(users)) {
    // A launcher that was killed leaves its entry behind.
    apply();
}

void SoundAccess::give_to(std::optional<uid_t> user) {
    std::error_code missing;
    const auto changed = std::filesystem::last_write_time(sound_folder, missing);
    const bool other_devices = std::exchange(devices_changed_, changed) != changed;
    if (std::exchange(holder_, user) != user || (user && other_devices)) {
        apply();
    }
}

void SoundAccess::apply() const {
    if (users_.empty()) {
        return;
    }
    std::vector<std::pair<uid_t, Access>> access;
    access.reserve(users_.size());
    for (const uid_t user : users_) {
        access.emplace_back(user, user == holder_ ? Access::read_and_write : Access::as_anyone);
    }
    for (const auto& device : sound_devices()) {
        if (!set_access(device, access)) {
            std::fprintf(stderr, "aza-kiosk: cannot set who may use %s: %s\n", device.c_str(),
                         std::strerror(errno));
        }
    }
}

}  // namespace aza::launcher
