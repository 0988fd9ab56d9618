// A practice with one person, Anna, and the moves that tests of the sign-in rules share.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "core/accounts/directory.hpp"
#include "core/accounts/records.hpp"
#include "core/base/fault.hpp"
#include "core/signin/gate.hpp"
#include "tests/core/support/test_site.hpp"

namespace aza::test::rules {

using namespace std::chrono_literals;

inline const std::string right_password = "Lawine-Teekanne-48-Segel";
inline const std::string other_password = "Kompass-Holunder-73-Pinsel";
inline const std::string wrong_password = "not the password";
inline const std::string right_pin = "482916";
inline const std::string wrong_pin = "000001";
inline const std::string wrong_code = "0000000G";
inline const std::string badge_id = "04A1B2C3D4";

template <class Kind>
bool is(const Reply& reply) {
    return std::holds_alternative<Kind>(reply);
}

template <class Kind>
Kind expect(Reply reply) {
    INFO("reply ", reply.index(), ", reason ",
         is<Denial>(reply) ? static_cast<int>(std::get<Denial>(reply).reason) : -1);
    REQUIRE(is<Kind>(reply));
    return std::get<Kind>(std::move(reply));
}

inline Reason reason(Reply reply) {
    return expect<Denial>(std::move(reply)).reason;
}

template <class Call>
std::optional<Fault::Kind> fault_of(Call call) {
    try {
        call();
    } catch (const Fault& fault) {
        return fault.kind();
    }
    return std::nullopt;
}

/// What a person takes away from an enrollment.
struct Phone {
    std::string secret;
    std::vector<std::string> backup_codes;

    [[nodiscard]] Secret code(Time time) const;
};

std::vector<std::string> texts(const ShowBackupCodes& shown);
/// The payload of a ticket, as JSON text.
std::string claims(const Grant& grant);
bool contains(std::string_view text, std::string_view part);

struct Terminal {
    Site site;
    Gate gate;

    Terminal(Site opened, const Policy& policy, Clock clock, Gate::Use use = Gate::Use::window,
             const Gate::Startup& startup = {})
        : site(std::move(opened)), gate(site, policy, std::move(clock), use, startup) {}

    Reply password(const std::string& password = right_password, const std::string& name = "anna") {
        return gate.password(Secret(name), Secret(password));
    }
    Reply code(const std::string& code) { return gate.code(Secret(code)); }
    /// The password must lead to the code step.
    Reply sign_in(const Secret& code, const std::string& typed = right_password);
    Reply sign_in(const std::string& code, const std::string& typed = right_password) {
        return sign_in(Secret(code), typed);
    }
    Reply unlock(const std::string& password = right_password) { return gate.unlock(Secret(password)); }
    Reply pin(const std::string& pin = right_pin) { return gate.pin("anna", Secret(pin)); }
    Reply begin(Change change) { return gate.begin_change(change, Secret(right_password)); }
    void lock() { gate.lock(Gate::LockCause::button); }
    void leave() { gate.sign_out(Gate::Departure::sign_out); }
    Standing::Session standing() { return gate.watch().session; }
};

struct Practice : TestSite {
    /// For terminals opened from now on. Quick return is on.
    Policy rules = policy();
    Phone phone;

    explicit Practice(Start start = Start::created) : TestSite(start) { rules.quick_return = 10h; }

    Directory admin() { return {site(), rules}; }
    Terminal terminal(const std::string& name = first_terminal) { return {open(name), rules, clock()}; }
    Account account(const std::string& id = "anna");

    void add(const std::string& id = "anna");
    /// Adds Anna with 2FA, and leaves nobody signed in.
    void add_enrolled();
    /// The same with a PIN and a badge, and quick return running.
    void add_with_pin();
    /// Takes the new secret and codes into `phone`, and stops before they are confirmed.
    void scan(Terminal& at, Reply offer);
    Reply enroll(Terminal& at, Reply offer);
    /// Waits for the next time step.
    Secret next_code();
    Grant sign_in(Terminal& at) { return expect<Grant>(at.sign_in(next_code())); }
    /// Gives password and code.
    Reply authorize(Terminal& at, Change change);

    /// Lines of "account action method outcome detail", after checking the chain.
    std::vector<std::string> audit();
    int audited(std::string_view part);
    /// Every record and audit entry, and every file in the first terminal's folder.
    std::string everything_stored();
};

}  // namespace aza::test::rules
