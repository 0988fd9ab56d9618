// A person's phones and hardware tokens, without their secrets.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/time.hpp"

namespace aza {

constexpr std::size_t most_authenticators = 5;

struct AuthenticatorInfo {
    enum class Kind { phone, token };

    Kind kind = Kind::phone;
    /// A token's serial, or the number in the name of a phone's entry.
    std::string name;
    unsigned digits = 6;
    /// Unknown for a phone that was enrolled with release 1.0.0, and not used since.
    std::optional<Time> last_used;

    [[nodiscard]] bool is_token() const { return kind == Kind::token; }
    [[nodiscard]] bool same_as(const AuthenticatorInfo& other) const {
        return kind == other.kind && name == other.name;
    }
};

/// The vault holds the phones' secrets, in the same order.
struct EnrolledPhone {
    int number = 1;
    std::optional<Time> last_used;
    std::vector<Time> used_steps;
};

/// The rest is in the token's own record.
struct HeldToken {
    std::string serial;
    unsigned digits = 6;
    std::optional<Time> last_used;
};

}  // namespace aza
