// A terminal whose memory does not suffice for Argon2id.
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "tests/core/rules/legacy_profile.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

constexpr crypto::Cost costly{1, 32 * 1024};

/// While it lives, the process can map only half of what `costly` takes.
class ScarceMemory {
public:
    ScarceMemory() {
        rlim_t pages = 0;
        std::ifstream("/proc/self/statm") >> pages;
        REQUIRE(::getrlimit(RLIMIT_AS, &before_) == 0);
        const rlimit limit{pages * static_cast<rlim_t>(::getpagesize()) + costly.memory_kib * 512,
                           before_.rlim_max};
        REQUIRE(::setrlimit(RLIMIT_AS, &limit) == 0);
    }
    ScarceMemory(const ScarceMemory&) = delete;
    ScarceMemory& operator=(const ScarceMemory&) = delete;
    ~ScarceMemory() { ::setrlimit(RLIMIT_AS, &before_); }

private:
    rlimit before_{};
};

void check_never_limited(const std::function<void()>& attempt) {
    const ScarceMemory scarce;
    for (int count = 0; count < 7; ++count) {
        CHECK(fault_of(attempt) == Fault::Kind::out_of_memory);
    }
}

}  // namespace

TEST_CASE_FIXTURE(Practice, "too little memory is named, and is not held against anyone") {
    rules.cost = costly;
    add();
    Terminal here = terminal();
    expect<Grant>(here.password());
    SUBCASE("signing in") {
        check_never_limited([&] { here.password(); });
        CHECK(audited("anna sign_in password out_of_memory") == 7);
    }
    SUBCASE("an unknown name") {
        check_never_limited([&] { here.password(right_password, "nobody"); });
    }
    SUBCASE("beginning a change") {
        check_never_limited([&] { here.begin(Change::password); });
    }
    SUBCASE("choosing a password, which can then be tried again") {
        expect<NeedNewPassword>(here.begin(Change::password));
        check_never_limited([&] { here.gate.new_password(Secret(right_password)); });
        expect<Changed>(here.gate.new_password(Secret(right_password)));
    }
    SUBCASE("unlocking") {
        here.lock();
        check_never_limited([&] { here.unlock(); });
    }
    SUBCASE("unlocking in an outage") {
        unreachable = true;
        here.lock();
        check_never_limited([&] { here.unlock(); });
        unreachable = false;
    }
    CHECK(expect<Grant>(here.password()).terms().recap.failed_attempts == 0);
}

TEST_CASE_FIXTURE(Practice, "too little memory gives no free guess at an imported password") {
    import_anna(*this, Plaintext::text, XorKey::digest);
    rules.cost = costly;
    Terminal here = terminal();
    check_never_limited([&] { here.password(); });
    check_never_limited([&] { here.password(wrong_password); });
    expect<NeedCode>(here.password());
}

TEST_CASE_FIXTURE(Practice,
                  "a raised cost that memory does not allow waits, and wrong passwords still count") {
    add();
    rules.cost = costly;
    Terminal here = terminal();
    const ScarceMemory scarce;
    expect<Grant>(here.password());
    CHECK(account().vault.value().lock.cost == policy().cost);
    for (int attempt = 0; attempt < 5; ++attempt) {
        CHECK(reason(here.password(wrong_password)) == Reason::wrong_password);
    }
    CHECK(reason(here.password()) == Reason::limited);
}

}  // namespace aza::test::rules
