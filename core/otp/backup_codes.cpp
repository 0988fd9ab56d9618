#include "core/otp/backup_codes.hpp"

#include <algorithm>

#include "core/crypto/primitives.hpp"
#include "core/crypto/unicode.hpp"

namespace aza::otp {

std::vector<Secret> new_backup_codes() {
    std::vector<Secret> codes;
    while (codes.size() < backup_code_count) {
        Secret code = crypto::compact_code(crypto::to_hex(crypto::random_secret(4)).view());
        if (std::none_of(codes.begin(), codes.end(),
                         [&](const Secret& other) { return other.equals(code.view()); })) {
            codes.push_back(std::move(code));
        }
    }
    return codes;
}

Secret backup_code_hash(const Secret& typed) {
    return crypto::to_hex(crypto::sha256(crypto::compact_code(typed.view()).view()));
}

std::vector<Secret> backup_code_hashes(const std::vector<Secret>& codes) {
    std::vector<Secret> hashes(codes.size());
    std::transform(codes.begin(), codes.end(), hashes.begin(), backup_code_hash);
    return hashes;
}

bool spend_backup_code(std::vector<Secret>& hashes, const Secret& typed) {
    const Secret wanted = backup_code_hash(typed);
    bool found = false;
    for (Secret& hash : hashes) {
        if (hash.equals(wanted.view())) {
            hash.clear();
            found = true;
        }
    }
    return found;
}

int unspent_backup_codes(const std::vector<Secret>& hashes) {
    return static_cast<int>(
        std::count_if(hashes.begin(), hashes.end(), [](const Secret& hash) { return !hash.empty(); }));
}

}  // namespace aza::otp
