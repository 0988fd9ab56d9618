#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {

namespace {

template <class Property>
void check_seeded(int runs, Property property) {
    rc::detail::TestParams parameters;
    parameters.seed = 6238;
    parameters.maxSuccess = runs;
    rc::detail::TestListenerAdapter silent;
    const auto result =
        rc::detail::checkTestable(std::move(property), rc::detail::TestMetadata{}, parameters, silent);
    std::ostringstream report;
    rc::detail::printResultMessage(result, report);
    CHECK_MESSAGE(result.template is<rc::detail::SuccessResult>(), report.str());
}

enum class Call {
    password,
    bad_password,
    code,
    old_code,
    bad_code,
    unlock,
    bad_unlock,
    bad_pin,
    bad_invitation,
    confirm,
    new_password,
    begin_change,
    cancel,
    lock,
    leave,
    wait,
    count
};

/// Follows what a caller has proved, knowing nothing of how the gate keeps its state.
struct Witness {
    bool password_given = false;
    bool signed_in = false;
    int grants = 0;

    void see(Call call, const Reply& reply) {
        if (is<Grant>(reply)) {
            RC_ASSERT((call == Call::code && password_given) || (call == Call::unlock && signed_in));
            signed_in = true;
            password_given = false;
            ++grants;
        }
        RC_ASSERT(!is<Changed>(reply));
        if (call == Call::password) {
            password_given = is<NeedCode>(reply);
        } else if (call == Call::bad_password || call == Call::cancel || call == Call::lock ||
                   call == Call::leave) {
            password_given = false;
        }
        signed_in = signed_in && call != Call::leave;
    }
};

Reply make_call(Practice& practice, Terminal& here, Call call, const Secret& used_code) {
    switch (call) {
        case Call::password: return here.password();
        case Call::bad_password: return here.password(wrong_password);
        case Call::code: return here.gate.code(practice.next_code());
        case Call::old_code: return here.gate.code(used_code);
        case Call::bad_code: return here.code(wrong_code);
        case Call::unlock: return here.unlock();
        case Call::bad_unlock: return here.unlock(wrong_password);
        case Call::bad_pin: return here.pin(wrong_pin);
        case Call::bad_invitation: return here.gate.invitation(Secret());
        case Call::confirm: return here.gate.confirm_backup_codes();
        case Call::new_password: return here.gate.new_password(Secret(other_password));
        case Call::begin_change: return here.gate.begin_change(Change::disable_2fa, Secret(wrong_password));
        case Call::cancel: here.gate.cancel(); break;
        case Call::lock: here.lock(); break;
        case Call::leave: here.leave(); break;
        default: practice.advance(300s);
    }
    return Denial{Reason::not_allowed};
}

}  // namespace

TEST_CASE_FIXTURE(Practice, "no sequence of calls reaches a grant without password and code") {
    add_with_pin();
    int grants = 0;
    check_seeded(60, [&] {
        const auto any_call = rc::gen::resize(100, rc::gen::inRange(0, static_cast<int>(Call::count)));
        const auto right_call =
            rc::gen::element(static_cast<int>(Call::password), static_cast<int>(Call::code));
        const auto calls =
            *rc::gen::container<std::vector<int>>(rc::gen::oneOf(any_call, any_call, right_call));
        admin().unlock("anna");
        Secret used_code(wrong_code);
        Terminal here = terminal();
        Witness witness;
        for (const int number : calls) {
            const auto call = static_cast<Call>(number);
            const Reply reply = make_call(*this, here, call, used_code);
            if (call == Call::code && is<Grant>(reply)) {
                used_code = phone.code(now);
            }
            witness.see(call, reply);
        }
        grants += witness.grants;
    });
    CHECK_MESSAGE(grants > 20, "the sequences must reach grants for the property to mean anything");
}

TEST_CASE_FIXTURE(Practice, "no flipped bit in a stored record grants") {
    add_enrolled();
    std::vector<Record> stored;
    site().read([&](Ledger& ledger) {
        for (const char* kind : {"account", "name"}) {
            ledger.transaction().scan(kind, [&](const Record& record) { stored.push_back(record); });
        }
    });
    const auto put = [&](const Record& record) {
        site().write([&](Ledger& ledger) { ledger.transaction().put(record); });
    };
    Terminal here = terminal();
    check_seeded(200, [&] {
        const Record original = *rc::gen::elementOf(stored);
        Record flipped = original;
        // The MAC's column takes only text, which its hex digits stay when a low bit flips.
        const bool in_mac = *rc::gen::element(true, false, false);
        std::string& field = in_mac ? flipped.mac : flipped.body;
        char& byte = field[*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, field.size()))];
        byte = static_cast<char>(byte ^ (1 << *rc::gen::resize(100, rc::gen::inRange(0, in_mac ? 4 : 8))));
        put(flipped);
        const auto fault = fault_of([&] { here.password(); });
        put(original);
        RC_ASSERT(fault == Fault::Kind::damaged_record);
    });
    sign_in(here);
}

}  // namespace aza::test::rules
