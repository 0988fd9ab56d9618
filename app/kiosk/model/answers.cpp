// Where each answer of the worker leads.
#include "app/kiosk/model/administration/administration.hpp"
#include "app/kiosk/model/machine.hpp"
#include "core/base/overloaded.hpp"

namespace aza::kiosk {
namespace {

/// A wrong code may then come from a token that has drifted.
bool expects_token(const Model& model) {
    const auto* code = std::get_if<state::Code>(&model.state);
    return model.in<state::Token>() ||
           (code != nullptr && std::any_of(code->authenticators.begin(), code->authenticators.end(),
                                           [](const AuthenticatorInfo& each) { return each.is_token(); }));
}

void take_denial(Machine& machine, const Denial& denial) {
    Model& model = machine.model;
    const unsigned visit = model.visit;
    Notice notice = notice_for(denial, machine.now);
    if (denial.reason == Reason::wrong_code && expects_token(model)) {
        notice.wording = Text::wrong_token_code;
    }
    if (const auto* room = std::get_if<state::MakeRoom>(&model.state);
        room != nullptr && model.session_of(room->colleague.id) == nullptr) {
        // The colleague's work ended by itself while the question was on its way.
        start_application(machine, std::move(std::get<state::MakeRoom>(model.state).grant));
        return;
    }
    if (denial.reason == Reason::account_changed || denial.reason == Reason::not_allowed) {
        machine.step_back();
    } else if (denial.reason == Reason::session_expired && model.session) {
        model.session->expired = true;
    } else if (notice.text == Text::quick_return_ended) {
        if (const auto* pin = std::get_if<state::Pin>(&model.state)) {
            machine.enter(state::SignIn{pin->person});
        } else if (model.session) {
            model.session->quick_return = false;
        }
    }
    machine.notify(std::move(notice));
    machine.cause(effect::DropTypeAhead{model.visit != visit});
}

void take_change(Machine& machine, Profile profile) {
    if (!machine.model.signed_in()) {
        machine.step_back();
        return;
    }
    Profile& shown = machine.model.session->profile;
    const Text text = profile.totp_active == shown.totp_active ? Text::saved
                      : profile.totp_active                    ? Text::two_factor_switched_on
                                                               : Text::two_factor_switched_off;
    shown = std::move(profile);
    if (machine.model.begun_change == Change::administration && machine.model.in<state::Code>()) {
        admin::open(machine);
        return;
    }
    machine.enter(machine.origin_of_change());
    machine.notify({text, Notice::Tone::success});
}

void take_reply(Machine& machine, Reply& reply) {
    std::visit(Overloaded{
                   [&](Denial& denial) { take_denial(machine, denial); },
                   [&](Grant& grant) {
                       take_grant(machine, std::move(grant));
                       adopt_visitor_preferences(machine);
                   },
                   [&](NeedCode& need) {
                       machine.enter(state::Code{std::move(need.person), std::move(need.authenticators)});
                   },
                   [&](NeedEnrollment& need) {
                       if (need.token_only) {
                           machine.enter(state::Token{std::move(need)});
                       } else {
                           machine.enter(state::Enroll{std::move(need)});
                       }
                   },
                   [&](ShowBackupCodes& show) {
                       const bool enrolling = machine.model.in<state::Enroll>();
                       machine.enter(state::BackupCodes{std::move(show.codes), enrolling});
                   },
                   [&](NeedNewPassword& need) { machine.enter(state::NewPassword{std::move(need.person)}); },
                   [&](NeedNewPin& need) { machine.enter(state::NewPin{need.offered}); },
                   [&](NeedBadge& need) { machine.enter(state::LinkBadge{need.offered}); },
                   [&](Changed& changed) { take_change(machine, std::move(changed.profile)); },
               },
               reply);
}

}  // namespace

void take_identity(Machine& machine, Identified identified) {
    Model& model = machine.model;
    if (model.session_of(identified.person.id) != nullptr) {
        machine.bring_to_front(identified.person.id);
        model.session->quick_return = identified.quick_return;
        machine.enter(state::Locked{});
        machine.notify(notice_about(identified.person, Text::welcome_back, Notice::Tone::information));
    } else if (identified.quick_return) {
        machine.enter(state::Pin{std::move(identified.person)});
    } else {
        machine.enter(state::SignIn{std::move(identified.person)});
    }
}

void take_answer(Machine& machine, event::Answer answer) {
    machine.outcome.changed = true;
    std::visit(Overloaded{
                   [&](Reply& reply) { take_reply(machine, reply); },
                   [&](std::optional<Identified>& identified) {
                       if (identified) {
                           take_identity(machine, std::move(*identified));
                       }
                   },
                   [&](event::Printed printed) {
                       const bool invitation = machine.model.in<state::Administration>();
                       machine.notify(printed.succeeded ? Notice{Text::codes_printed, Notice::Tone::success}
                                                        : Notice{invitation ? Text::invitation_not_printed
                                                                            : Text::print_failed});
                   },
                   [&](admin::Answer& reply) { admin::take_answer(machine, std::move(reply)); },
                   [&](Fault::Kind fault) {
                       machine.notify({text_for(fault)});
                       machine.cause(effect::DropTypeAhead{});
                   },
               },
               answer.content);
}

}  // namespace aza::kiosk
