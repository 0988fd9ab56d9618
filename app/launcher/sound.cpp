#include "app/launcher/sound.hpp"

#include <acl/libacl.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <memory>
#include <type_traits>
#include <utility>

namespace aza::launcher {
namespace {

constexpr const char* sound_folder = "/dev/snd";

using AccessList = std::unique_ptr<std::remove_pointer_t<acl_t>, int (*)(void*)>;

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

bool names_one_of(acl_entry_t entry, const std::vector<uid_t>& users) {
    acl_tag_t tag{};
    if (acl_get_tag_type(entry, &tag) != 0 || tag != ACL_USER) {
        return false;
    }
    const std::unique_ptr<void, int (*)(void*)> user(acl_get_qualifier(entry), acl_free);
    return user && std::find(users.begin(), users.end(), *static_cast<uid_t*>(user.get())) != users.end();
}

bool add_entry(AccessList& list, uid_t user) {
    acl_t grown = list.release();
    acl_entry_t entry = nullptr;
    acl_permset_t rights = nullptr;
    const bool created = acl_create_entry(&grown, &entry) == 0;
    list.reset(grown);
    return created && acl_set_tag_type(entry, ACL_USER) == 0 && acl_set_qualifier(entry, &user) == 0 &&
           acl_get_permset(entry, &rights) == 0 && acl_add_perm(rights, ACL_READ | ACL_WRITE) == 0;
}

bool set_holder(const std::filesystem::path& device, const std::vector<uid_t>& users,
                std::optional<uid_t> holder) {
    AccessList list(acl_get_file(device.c_str(), ACL_TYPE_ACCESS), acl_free);
    if (!list) {
        return false;
    }
    acl_entry_t entry = nullptr;
    for (int which = ACL_FIRST_ENTRY; acl_get_entry(list.get(), which, &entry) == 1; which = ACL_NEXT_ENTRY) {
        if (names_one_of(entry, users)) {
            acl_delete_entry(list.get(), entry);
        }
    }
    if (holder && !add_entry(list, *holder)) {
        return false;
    }
    acl_t masked = list.release();
    const bool valid = acl_calc_mask(&masked) == 0;
    list.reset(masked);
    return valid && acl_set_file(device.c_str(), ACL_TYPE_ACCESS, list.get()) == 0;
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
    for (const auto& device : sound_devices()) {
        if (!set_holder(device, users_, holder_)) {
            std::fprintf(stderr, "aza-kiosk: cannot set who may use %s: %s\n", device.c_str(),
                         std::strerror(errno));
        }
    }
}

}  // namespace aza::launcher
