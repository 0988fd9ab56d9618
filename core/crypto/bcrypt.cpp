#include "core/crypto/bcrypt.hpp"

#include <crypt.h>

#include <string>

namespace aza::crypto {

std::optional<int> bcrypt_cost(std::string_view hash) {
    constexpr std::string_view alphabet = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const bool known = hash.starts_with("$2a$") || hash.starts_with("$2b$") || hash.starts_with("$2y$");
    if (!known || hash.size() != 60 || hash.find_first_not_of("0123456789", 4) != 6 || hash[6] != '$' ||
        hash.find_first_not_of(alphabet, 7) != std::string_view::npos) {
        return std::nullopt;
    }
    return 10 * (hash[4] - '0') + (hash[5] - '0');
}

bool bcrypt_matches(const Secret& password, const Secret& hash) {
    // libcrypt refuses very long passwords, which the desktop app cut short.
    const Secret start(password.view().substr(0, bcrypt_reach));
    Secret workspace(sizeof(crypt_data));
    const char* result = crypt_rn(start.c_str(), hash.c_str(), workspace.data(), sizeof(crypt_data));
    return result != nullptr && hash.equals(result) && password.view().find('\0') == std::string_view::npos;
}

void imitate_bcrypt(int cost) {
    const std::string setting =
        (cost < 10 ? "$2b$0" : "$2b$") + std::to_string(cost) + "$" + std::string(53, '.');
    bcrypt_matches(Secret(), Secret(setting));
}

}  // namespace aza::crypto
