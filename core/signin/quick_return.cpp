// Guarantee: a PIN passes only within the hours after a sign-in with both factors, and each attempt is
// committed to the account, for all terminals, before it is checked.
#include <array>
#include <bitset>

#include "core/accounts/records.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/clock_check.hpp"
#include "core/signin/steps.hpp"

namespace aza::signin {
namespace {

constexpr int wrong_pins_in_a_row = 3;
constexpr int wrong_pins_in_all = 10;

/// Lines and shapes on a digit pad, and counting in tens.
constexpr std::array<std::string_view, 20> well_known_pins{
    "147258", "258369", "147369", "147852", "741852", "963852", "852456", "258456", "159753", "159357",
    "753951", "789456", "456123", "123654", "321654", "987456", "123789", "102030", "010203", "101112"};

bool trivial_pin(std::string_view pin) {
    if (pin.size() != 6 || pin.find_first_not_of("0123456789") != std::string_view::npos) {
        return true;
    }
    std::bitset<10> digits;
    std::bitset<10> strides;
    for (std::size_t index = 0; index < pin.size(); ++index) {
        digits.set(static_cast<std::size_t>(pin[index] - '0'));
        if (index > 0) {
            strides.set(static_cast<std::size_t>(pin[index] - pin[index - 1] + 10) % 10);
        }
    }
    const bool repeated = pin.substr(0, 3) == pin.substr(3);
    const bool mirrored = std::equal(pin.begin(), pin.end(), pin.rbegin());
    const bool doubled = pin[0] == pin[1] && pin[2] == pin[3] && pin[4] == pin[5];
    return digits.count() <= 2 || strides.count() == 1 || repeated || mirrored || doubled ||
           std::find(well_known_pins.begin(), well_known_pins.end(), pin) != well_known_pins.end();
}

std::string pin_hash(const SiteKey& key, const Account& account, const Secret& pin) {
    return crypto::to_hex(crypto::keyed_hash(key.subkey(SiteKey::Purpose::pin),
                                             {account.person.id, account.pin_salt, pin.view()}));
}

int pin_tries_left(const QuickReturn& state) {
    return std::max(
        0, std::min(wrong_pins_in_a_row - state.wrong_in_a_row, wrong_pins_in_all - state.wrong_in_all));
}

bool quick_return_running(const Policy& policy, const Account& account, Time now) {
    return quick_return_offered(policy) && account.usable() && !account.locked() && account.totp_active &&
           !account.pin.empty() && clock_is_plausible(now) && account.quick_return.since &&
           within(*account.quick_return.since, policy.quick_return, now);
}

void audit_pin(const Desk& desk, Ledger& ledger, const std::optional<Account>& account, const char* outcome) {
    const bool owner = desk.session && desk.session->holds_for(account);
    ledger.audit({account ? account->person.id : "", owner ? "unlock" : "sign_in", "pin", outcome, {}});
}

/// The account's id, when an attempt was charged to it.
std::optional<std::string> charge_pin(const Desk& desk, Ledger& ledger, std::string_view user_id) {
    std::optional<Account> account =
        records::follow(ledger, records::by_name, records::name_hash(desk.site.key(), user_id));
    if (!account || !pin_accepted(desk.policy, *account, ledger.now())) {
        audit_pin(desk, ledger, account, "quick_return_ended");
        return std::nullopt;
    }
    ++account->quick_return.wrong_in_a_row;
    ++account->quick_return.wrong_in_all;
    records::save(ledger, *account);
    return account->person.id;
}

Reply check_pin(Revision& revision, const Secret& pin) {
    Account& account = revision.account;
    QuickReturn& state = account.quick_return;
    if (crypto::same(account.pin, pin_hash(revision.desk.site.key(), account, pin))) {
        state.wrong_in_a_row = 0;
        state.wrong_in_all = std::max(state.wrong_in_all - 1, 0);
        return admit(revision, FirstFactor::pin, SecondFactor::none);
    }
    ++account.recap.failed_attempts;
    audit_pin(revision.desk, revision.ledger, account, "wrong_pin");
    if (pin_tries_left(state) == 0) {
        state.since.reset();
        return Denial{Reason::quick_return_ended};
    }
    return Denial{.reason = Reason::wrong_pin, .tries_left = pin_tries_left(state)};
}

}  // namespace

bool quick_return_offered(const Policy& policy) {
    return policy.two_factor_enabled && policy.quick_return.count() > 0;
}

bool pin_accepted(const Policy& policy, const Account& account, Time now) {
    return quick_return_running(policy, account, now) && pin_tries_left(account.quick_return) > 0;
}

Reply take_pin(Desk& desk, std::string_view user_id, const Secret& pin) {
    if (!quick_return_offered(desk.policy)) {
        return Denial{Reason::not_allowed};
    }
    const std::optional<std::string> id =
        desk.store.write([&](Ledger& ledger) { return charge_pin(desk, ledger, user_id); });
    if (!id) {
        return Denial{Reason::quick_return_ended};
    }
    std::optional<Session> session = desk.session;
    Reply reply = desk.store.write([&](Ledger& ledger) -> Reply {
        std::optional<Account> account = records::account(ledger, *id);
        if (!account || !quick_return_running(desk.policy, *account, ledger.now())) {
            audit_pin(desk, ledger, account, "quick_return_ended");
            return Denial{Reason::quick_return_ended};
        }
        Revision revision{desk, ledger, std::move(*account)};
        Reply result = check_pin(revision, pin);
        session = save_revision(revision);
        return result;
    });
    desk.session = std::move(session);
    return reply;
}

Reply take_new_pin(Desk& desk, const Secret& pin) {
    if (trivial_pin(pin.view())) {
        return Denial{Reason::pin_trivial};
    }
    Step& step = desk.step.value();
    return revise(desk, step, [&](Revision& revision) {
        Account& account = revision.account;
        account.pin_salt = crypto::to_hex(crypto::random_bytes(crypto::salt_size));
        account.pin = pin_hash(desk.site.key(), account, pin);

        return finish_change(revision, step);
    });
}

}  // namespace aza::signin
