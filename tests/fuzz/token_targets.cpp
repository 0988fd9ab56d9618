#include <set>

#include "core/accounts/documents.hpp"
#include "core/base/fault.hpp"
#include "core/token_files/token_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace aza::fuzz {

bool read_token_file(std::string_view input) {
    const auto require = [](bool holds, const char* claim) {
        if (!holds) {
            throw std::logic_error(std::string("not true: ") + claim);
        }
    };
    int questions = 0;
    const auto ask = [&](TransportSecret kind) {
        require(++questions == 1, "the key is asked for once");
        return Secret(kind == TransportSecret::passphrase ? "Zürich Lieferung 7"
                                                          : "000102030405060708090a0b0c0d0e0f");
    };
    std::vector<otp::DeliveredToken> tokens;
    try {
        tokens = parse_token_file(input, "the-input", ask);
    } catch (const BadInput& error) {
        require(std::string_view(error.what()).find("the-input") != std::string_view::npos,
                "a refusal names the file");
        return false;
    }
    static const SiteKey key(crypto::random_secret(crypto::key_size));
    const Time now{Seconds{1'800'000'000}};
    std::set<std::string> serials;
    for (const otp::DeliveredToken& delivered : tokens) {
        require(serials.insert(otp::serial_key(delivered.serial)).second, "serials are distinct");
        auto token = parse_document<Token>(format_document(Token::sealed(key, delivered, now)));
        const Secret code = otp::code_at(delivered.authenticator, now + delivered.drift);
        require(token.clock.spend(token.open(key), code, now) == otp::Verdict::passed,
                "a stored token takes its code");
    }
    require(!tokens.empty(), "an accepted file holds a token");
    return true;
}

}  // namespace aza::fuzz
