#include <doctest/doctest.h>

#include <string>

#include "core/crypto/primitives.hpp"

using namespace aza;

TEST_CASE("a secret grows, shrinks and stays terminated") {
    Secret secret("ad");
    secret.insert(1, "bc");
    secret.append(std::string(1000, 'x'));
    secret.erase(4, 2000);
    CHECK(std::string(secret.c_str()) == "abcd");
    CHECK(secret.equals("abcd"));
    CHECK_FALSE(secret.equals("abc"));
}

TEST_CASE("a keyed hash tells where its parts end") {
    const Secret key = crypto::random_secret(crypto::key_size);
    CHECK(crypto::keyed_hash(key, {"ab", "c"}) != crypto::keyed_hash(key, {"a", "bc"}));
}

TEST_CASE("hex text reads back, and broken hex text is refused") {
    CHECK(crypto::from_hex(crypto::to_hex("\x01\xfe")) == "\x01\xfe");
    CHECK_FALSE(crypto::from_hex("abc").has_value());
    CHECK_FALSE(crypto::from_hex("zz").has_value());
}

TEST_CASE("a new secret holds nothing of an old one") {
    for (int round = 0; round < 3; ++round) {
        Secret fresh(std::size_t{200});
        CHECK(fresh.equals(std::string(200, '\0')));
        std::fill_n(fresh.data(), fresh.size(), 'x');
    }
}
