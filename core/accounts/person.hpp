#pragma once

#include <string>
#include <vector>

namespace aza {

enum class Role { staff, admin };

/// The part of an account that may be shown.
struct Person {
    std::string id;
    std::string name;
    std::string specialty;
    std::string clinic;
    /// Applications may grant rights by these two, so only an administrator sets them.
    std::string email;
    std::vector<std::string> groups;

    bool operator==(const Person&) const = default;
};

}  // namespace aza
