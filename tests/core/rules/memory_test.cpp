// Searches this process's heap and stack, freed parts included, for what the gate has worked on.
#include <fcntl.h>

#include <fstream>

#include "core/base/descriptor.hpp"
#include "core/otp/base32.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

/// Reads into a Secret, whose pages lie outside both, so that searching leaves no copy there.
Secret heap_and_stack() {
    const Descriptor memory(::open("/proc/self/mem", O_RDONLY | O_CLOEXEC));
    std::ifstream maps("/proc/self/maps");
    Secret all;
    for (std::string line; std::getline(maps, line);) {
        if (line.ends_with("[heap]") || line.ends_with("[stack]")) {
            const auto start = std::stoll(line, nullptr, 16);
            Secret part(
                static_cast<std::size_t>(std::stoll(line.substr(line.find('-') + 1), nullptr, 16) - start));
            REQUIRE(::pread(memory.get(), part.data(), part.size(), start) > 0);
            all.append(part.view());
        }
    }
    return all;
}

}  // namespace

TEST_CASE_FIXTURE(Practice, "after sign-out no password, secret or backup code is left on heap or stack") {
    const Secret password = crypto::to_hex(crypto::random_secret(24));
    const Secret mistaken_name = crypto::to_hex(crypto::random_secret(24));
    rules.two_factor_required = true;
    Terminal here = terminal();
    auto offer = expect<NeedEnrollment>(here.gate.first_account({"anna", "Anna"}, password));
    const otp::Authenticator app{otp::from_base32(offer.secret.view()).value()};
    auto shown = expect<ShowBackupCodes>(here.gate.code(otp::code_at(app, now)));
    expect<Grant>(here.gate.confirm_backup_codes());
    expect<NeedCode>(here.gate.password(Secret("anna"), password));
    expect<Grant>(here.gate.code(shown.codes[0]));
    here.lock();
    expect<Grant>(here.gate.unlock(password));
    expect<Denial>(here.gate.password(mistaken_name, password));
    here.leave();

    const Secret memory = heap_and_stack();
    CHECK_MESSAGE(contains(memory.view(), "aza-practice"), "the search finds what is there");
    // The allocator overwrites the start of a freed block, so the end of each secret is looked for.
    for (const Secret* secret :
         std::initializer_list<const Secret*>{&password, &mistaken_name, &offer.secret, &app.secret}) {
        CHECK_FALSE(contains(memory.view(), secret->view().substr(secret->size() - 12)));
    }
    for (const Secret& code : shown.codes) {
        CHECK_FALSE(contains(memory.view(), code.view()));
    }
}

}  // namespace aza::test::rules
