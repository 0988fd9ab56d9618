#pragma once

#include <string>

namespace aza::signin {

enum class FirstFactor { password, invitation, pin };
enum class SecondFactor { none, totp, backup_code };

/// As in the audit log.
inline std::string method_name(FirstFactor first, SecondFactor second) {
    std::string name = first == FirstFactor::password ? "password"
                       : first == FirstFactor::pin    ? "pin"
                                                      : "invitation";
    if (second != SecondFactor::none) {
        name += second == SecondFactor::totp ? "+totp" : "+backup_code";
    }
    return name;
}

}  // namespace aza::signin
