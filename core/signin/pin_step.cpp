#include "core/signin/pin_step.hpp"

#include <array>
#include <bitset>

#include "core/accounts/records.hpp"
#include "core/crypto/unicode.hpp"
#include "core/signin/admission.hpp"
#include "core/signin/flow.hpp"
#include "core/signin/quick_return.hpp"

namespace aza::signin {
namespace {

constexpr std::size_t pin_length = 6;

/// Whether a digit pad could have made this, if need be with digits missing.
bool fits_pin_pad(std::string_view line) {
    return line.size() <= pin_length && line.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Lines and shapes on a digit pad, and counting in tens.
constexpr std::array<std::string_view, 20> well_known_pins{
    "147258", "258369", "147369", "147852", "741852", "963852", "852456", "258456", "159753", "159357",
    "753951", "789456", "456123", "123654", "321654", "987456", "123789", "102030", "010203", "101112"};

bool trivial_pin(std::string_view pin) {
    if (pin.size() != pin_length || !fits_pin_pad(pin)) {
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

struct PinRefusal {
    Denial denial;
    const char* outcome;
};

constexpr PinRefusal quick_return_over{{Reason::quick_return_ended}, "quick_return_ended"};

Denial refuse_pin(const TerminalState& state, Ledger& ledger, const std::optional<Account>& account,
                  const PinRefusal& refusal) {
    const Session* session = account ? state.sessions.find(account->person.id) : nullptr;
    const bool owner = session != nullptr && session->holds_for(account);
    ledger.audit(
        {account ? account->person.id : "", owner ? "unlock" : "sign_in", "pin", refusal.outcome, {}});
    return refusal.denial;
}

std::string pin_fingerprint(const TerminalState& state, const Account& account, const Secret& pin) {
    return state.wrong_lines.fingerprint(account.person.id, account.pin_salt, pin);
}

/// Nothing when the attempt was charged, and may be checked.
std::optional<PinRefusal> charge_pin(const TerminalState& state, Ledger& ledger,
                                     std::optional<Account>& account, const Secret& pin,
                                     Gate::Source source) {
    if (!account || !pin_accepted(state.policy, *account, ledger.now())) {
        return quick_return_over;
    }
    if (!has_place(state, account->person.id)) {
        return PinRefusal{{Reason::no_place}, "no_place"};
    }
    QuickReturn& tries = account->quick_return;
    if (!fits_pin_pad(pin.view())) {
        return PinRefusal{{.reason = Reason::wrong_pin, .tries_left = pin_tries_left(tries)}, "not_a_pin"};
    }
    if (source == Gate::Source::person) {
        ++tries.wrong_in_a_row;
        ++tries.wrong_in_all;
    } else if (tries.wrong_from_reader < wrong_pins_from_reader &&
               !state.wrong_lines.contains(pin_fingerprint(state, *account, pin), ledger.now())) {
        ++tries.wrong_from_reader;
    } else {
        return PinRefusal{{Reason::badge_not_linked}, "badge_ignored"};
    }
    records::save(ledger, *account);
    return std::nullopt;
}

Reply check_pin(AccountUpdate& update, const Secret& pin, Gate::Source source) {
    Account& account = update.account;
    QuickReturn& tries = account.quick_return;
    if (crypto::same(account.pin, pin_hash(update.state.site.key(), account, pin))) {
        int& charged = source == Gate::Source::person ? tries.wrong_in_all : tries.wrong_from_reader;
        charged = std::max(charged - 1, 0);
        tries.wrong_in_a_row = 0;
        return admit(update, FirstFactor::pin, SecondFactor::none);
    }
    ++account.recap.failed_attempts;
    PinRefusal refusal{{.reason = Reason::wrong_pin, .tries_left = pin_tries_left(tries)}, "wrong_pin"};
    if (source == Gate::Source::maybe_reader) {
        refusal = {{Reason::badge_not_linked}, "badge_not_linked"};
    } else if (pin_tries_left(tries) == 0) {
        tries.since.reset();
        refusal.denial = {Reason::quick_return_ended};
    }
    return refuse_pin(update.state, update.ledger, account, refusal);
}

}  // namespace

Reply take_pin(TerminalState& state, std::string_view user_id, const Secret& typed, Gate::Source source) {
    if (!quick_return_offered(state.policy)) {
        return Denial{Reason::not_allowed};
    }
    const Secret pin = crypto::compact_code(typed.view());
    if (source == Gate::Source::maybe_reader && (pin.size() != pin_length || !fits_pin_pad(pin.view()))) {
        return Denial{Reason::badge_not_linked};
    }
    std::optional<Account> charged;
    const std::optional<PinRefusal> refusal = state.store.charge([&](Ledger& ledger) {
        charged = records::follow(ledger, records::by_name, records::name_hash(state.site.key(), user_id));
        return charge_pin(state, ledger, charged, pin, source);
    });
    if (refusal) {
        return state.store.write(
            [&](Ledger& ledger) { return refuse_pin(state, ledger, charged, *refusal); });
    }

    std::optional<SessionList> sessions;
    Reply reply = state.store.write([&](Ledger& ledger) -> Reply {
        std::optional<Account> account = records::account(ledger, charged.value().person.id);
        if (!account || !quick_return_running(state.policy, *account, ledger.now())) {
            return refuse_pin(state, ledger, account, quick_return_over);
        }
        AccountUpdate update{state, ledger, std::move(*account)};
        Reply result = check_pin(update, pin, source);
        update.save();
        sessions = std::move(update.sessions);
        return result;
    });
    if (sessions) {
        state.sessions = std::move(*sessions);
    }
    if (const auto* denial = std::get_if<Denial>(&reply);
        denial != nullptr && denial->reason == Reason::badge_not_linked) {
        state.wrong_lines.add(pin_fingerprint(state, charged.value(), pin), state.store.now());
    }
    return reply;
}

Reply take_new_pin(TerminalState& state, const step::NewPin& step, const Secret& typed) {
    const Secret pin = crypto::compact_code(typed.view());
    if (trivial_pin(pin.view())) {
        return Denial{Reason::pin_trivial};
    }
    return update_account(state, step.authentication,
                          [&](AccountUpdate& update, Authentication& authentication) {
                              Account& account = update.account;
                              account.pin_salt = crypto::to_hex(crypto::random_bytes(crypto::salt_size));
                              account.pin = pin_hash(state.site.key(), account, pin);
                              return finish_change(update, authentication);
                          });
}

}  // namespace aza::signin
