#include "app/launcher/access_list.hpp"

#include <acl/libacl.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <type_traits>

namespace aza::launcher {
namespace {

using AccessList = std::unique_ptr<std::remove_pointer_t<acl_t>, int (*)(void*)>;

/// For the calls that may move the list.
template <class Call>
bool change_list(AccessList& list, Call call) {
    acl_t moved = list.release();
    const bool succeeded = call(&moved) == 0;
    list.reset(moved);
    return succeeded;
}

std::optional<uid_t> user_in(acl_entry_t entry) {
    acl_tag_t tag{};
    if (acl_get_tag_type(entry, &tag) != 0 || tag != ACL_USER) {
        return std::nullopt;
    }
    const std::unique_ptr<void, int (*)(void*)> user(acl_get_qualifier(entry), acl_free);
    return user ? std::optional(*static_cast<uid_t*>(user.get())) : std::nullopt;
}

bool add_entry(AccessList& list, uid_t user, Access access) {
    acl_entry_t entry = nullptr;
    acl_permset_t rights = nullptr;
    return change_list(list, [&](acl_t* raw) { return acl_create_entry(raw, &entry); }) &&
           acl_set_tag_type(entry, ACL_USER) == 0 && acl_set_qualifier(entry, &user) == 0 &&
           acl_get_permset(entry, &rights) == 0 &&
           (access == Access::none || acl_add_perm(rights, ACL_READ | ACL_WRITE) == 0);
}

}  // namespace

bool set_access(const std::filesystem::path& file, const std::vector<std::pair<uid_t, Access>>& users) {
    AccessList list(acl_get_file(file.c_str(), ACL_TYPE_ACCESS), acl_free);
    if (!list) {
        return false;
    }
    acl_entry_t entry = nullptr;
    for (int which = ACL_FIRST_ENTRY; acl_get_entry(list.get(), which, &entry) == 1; which = ACL_NEXT_ENTRY) {
        const std::optional<uid_t> named = user_in(entry);
        if (std::any_of(users.begin(), users.end(), [&](const auto& user) { return user.first == named; })) {
            acl_delete_entry(list.get(), entry);
        }
    }
    for (const auto& [user, access] : users) {
        if (access != Access::as_anyone && !add_entry(list, user, access)) {
            return false;
        }
    }
    return change_list(list, acl_calc_mask) && acl_set_file(file.c_str(), ACL_TYPE_ACCESS, list.get()) == 0;
}

}  // namespace aza::launcher
