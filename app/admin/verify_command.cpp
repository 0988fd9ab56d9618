#include "app/admin/context.hpp"
#include "app/admin/secret_input.hpp"
#include "app/common/system_clock.hpp"
#include "core/signin/gate.hpp"

namespace aza::admin {
namespace {

struct DenialWords {
    std::string name;
    std::string text;
};

DenialWords denial_words(Reason reason) {
    switch (reason) {
        case Reason::wrong_password: return {"wrong_password", "The user name or the password is wrong."};
        case Reason::wrong_code:
            return {"wrong_code",
                    "The code is wrong. If that goes on, check the phone's clock, or give two codes of a "
                    "hardware token in a row."};
        case Reason::code_already_used:
            return {"code_already_used", "That code was used already. Wait for the next one."};
        case Reason::limited: return {"limited", "Too many failed attempts."};
        case Reason::account_locked:
            return {"account_locked",
                    "Too many wrong codes in a row. The account needs 'aza-kioskctl user unlock'."};
        case Reason::terminal_clock_wrong:
            return {"terminal_clock_wrong", "This terminal's clock is wrong. Set it, or use a backup code."};
        case Reason::account_changed:
            return {"account_changed", "The account was changed meanwhile. Try again."};
        default: return {"not_allowed", "This sign-in is not allowed."};
    }
}

Status answer_denial(const Context& context, const Denial& denial) {
    const DenialWords words = denial_words(denial.reason);
    const bool limited = denial.reason == Reason::limited || denial.reason == Reason::account_locked;
    const std::int64_t wait = denial.wait.count();
    context.answer(
        {{"result", std::string(limited ? "limited" : "denied")},
         {"reason", words.name},
         {"wait_seconds", wait}},
        "Denied. " + words.text + (wait > 0 ? " Try again in " + counted(wait, "second.", "seconds.") : ""));
    return limited ? Status::limited : Status::denied;
}

Status answer_grant(const Context& context, const Grant::Terms& terms) {
    const Profile& profile = terms.profile;
    const bool few_codes = profile.totp_active && profile.backup_codes_left <= 2;
    context.answer({{"result", std::string("granted")},
                    {"id", profile.person.id},
                    {"name", profile.person.name},
                    {"method", terms.method},
                    {"backup_codes_left", std::int64_t{profile.backup_codes_left}}},
                   "Granted: " + profile.person.id + ", by " + terms.method + "." +
                       (few_codes ? " " + counted(profile.backup_codes_left, "backup code is left.",
                                                  "backup codes are left.")
                                  : ""));
    return Status::done;
}

/// Release 1.0.0 stored a password's bytes, in whichever encoding they came.
Secret stored_spelling(Context& context, SecretLine line) {
    if (line.undecoded &&
        (!line.text || context.directory().sealed_under(context.arguments.person.id, *line.undecoded))) {
        return std::move(*line.undecoded);
    }
    return std::move(line.text).value_or(Secret());
}

}  // namespace

Status verify(Context& context) {
    Gate gate(context.site(), context.settings.policy, system_time, Gate::Use::script);
    SecretInput input;
    const Secret password = stored_spelling(context, input.require_line("password"));
    Reply reply = gate.password(Secret(context.arguments.person.id), password);
    if (std::holds_alternative<NeedCode>(reply)) {
        const Secret code = input.read_text("code");
        if (code.empty()) {
            context.answer({{"result", std::string("code_needed")}},
                           "A TOTP or backup code is needed, on line 2.");
            return Status::step_needed;
        }
        reply = gate.code(code);
    }
    if (const auto* grant = std::get_if<Grant>(&reply)) {
        return answer_grant(context, grant->terms());
    }
    if (const auto* denial = std::get_if<Denial>(&reply)) {
        return answer_denial(context, *denial);
    }
    context.answer({{"result", std::string("enrollment_needed")}},
                   "Two-factor sign-in must first be set up at the kiosk.");
    return Status::step_needed;
}

}  // namespace aza::admin
