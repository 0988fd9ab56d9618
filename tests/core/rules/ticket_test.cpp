#include "core/ticket/ticket.hpp"

#include <sodium.h>

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

namespace {

std::vector<unsigned char> decoded(std::string_view text, int variant) {
    std::vector<unsigned char> bytes(text.size());
    std::size_t size = 0;
    REQUIRE(sodium_base642bin(bytes.data(), bytes.size(), text.data(), text.size(), nullptr, &size, nullptr,
                              variant) == 0);
    bytes.resize(size);
    return bytes;
}

}  // namespace

TEST_CASE_FIXTURE(Practice,
                  "a ticket names the person, lasts 60 seconds, and verifies under the published key") {
    add();
    const auto grant = expect<Grant>(terminal().password());
    for (const char* claim :
         {R"("iss":"AzA")", R"("aud":"aza-practice")", R"("sub":"anna")", R"("name":"Anna Beispiel")",
          R"("iat":1800000000)", R"("exp":1800000060)", R"("terminal":"reception")"}) {
        CHECK(contains(claims(grant), claim));
    }
    CHECK_MESSAGE(claims(grant) != claims(expect<Grant>(terminal().password())), "each has its own jti");

    const std::string pem = ticket_public_key_pem(site().key());
    REQUIRE(pem.starts_with("-----BEGIN PUBLIC KEY-----\nMCowBQYDK2VwAyEA"));
    const auto der = decoded(pem.substr(pem.find('\n') + 1, 60), sodium_base64_VARIANT_ORIGINAL);
    const Secret& ticket = grant.terms().ticket;
    const std::size_t signed_size = ticket.view().rfind('.');
    const auto signature =
        decoded(ticket.view().substr(signed_size + 1), sodium_base64_VARIANT_URLSAFE_NO_PADDING);
    CHECK(crypto_sign_verify_detached(signature.data(), ticket.data(), signed_size, der.data() + 12) == 0);
}

}  // namespace aza::test::rules
