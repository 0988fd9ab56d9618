// Which event belongs to which state, and what a person's or the launcher's event does there.
#include "app/kiosk/model/machine.hpp"
#include "core/base/overloaded.hpp"

namespace aza::kiosk {
namespace {

bool belongs(const Model& model, const Event& event) {
    const auto on = [&]<class... States>(const States&...) { return !model.busy && model.in<States...>(); };
    using namespace state;
    const bool resting = model.in<Starting, OutOfService, EmptyStore, Home, Handover, App>();
    return std::visit(
        Overloaded{
            [&](const event::FirstAccount&) { return on(FirstAccount{}); },
            [&](const event::Name&) {
                return on(SignIn{}) && model.settings.policy.quick_return.count() > 0;
            },
            [&](const event::Tile&) { return on(SignIn{}); },
            [&](const event::Password&) { return on(SignIn{}); },
            [&](const event::Pin&) { return on(Pin{}, Locked{}); },
            [&](const event::Unlock&) { return on(Locked{}); },
            [&](const event::Invitation&) { return on(state::Invitation{}); },
            [&](const event::Code&) { return on(Code{}, Enroll{}); },
            [&](const event::CodesSaved&) { return on(BackupCodes{}); },
            [&](const event::Print&) { return on(BackupCodes{}) && !model.settings.print_command.empty(); },
            [&](const event::Copy&) { return on(BackupCodes{}) && model.windowed; },
            [&](const event::NewPassword&) { return on(NewPassword{}); },
            [&](const event::NewPin&) { return on(NewPin{}); },
            [&](const event::Badge&) { return on(LinkBadge{}); },
            [&](const event::ConfirmPassword&) { return on(ConfirmPassword{}); },
            [&](const event::SaveProfile&) { return on(EditProfile{}); },
            [&](const event::Cancel&) { return !model.busy && !resting; },
            [&](const event::Lock&) { return model.signed_in(); },
            [&](const event::SignOut&) { return on(Home{}, state::Profile{}, App{}); },
            [&](const event::OpenInvitation&) { return on(SignIn{}); },
            [&](const event::OpenProfile&) { return on(Home{}, App{}); },
            [&](const event::OpenEditProfile&) { return on(state::Profile{}); },
            [&](const event::OpenChange& open) {
                return on(Home{}, state::Profile{}) && model.offers(open.change);
            },
            [&](const event::UsePassword&) { return on(Pin{}); },
            [&](const event::TakeOver&) { return on(Locked{}); },
            [&](const event::FormError&) {
                return on(FirstAccount{}, NewPassword{}, NewPin{}, BackupCodes{});
            },
            [&](const event::Answer& answer) { return model.busy && answer.serial == model.serial; },
            [&](const event::AppStarted&) { return model.in<Handover>() || model.app_ending; },
            [&](const event::AppExited&) { return model.app_running(); },
            [&](const event::AppCannotStart&) { return model.app_running(); },
            [&](const event::AppStopped&) { return model.app_ending; },
            [&](const event::InputRefused&) { return model.app_running() && !model.in<App>(); },
            [&](const event::Status&) { return true; },
            [&](const event::Tick&) { return true; },
        },
        event);
}

void app_is_gone(Machine& machine) {
    machine.model.app_ending = false;
    machine.outcome.changed = true;
}

void end_with_app(Machine& machine, Notice notice) {
    machine.lose_session(Gate::Departure::app_ended, std::move(notice));
}

}  // namespace

Outcome transition(Model& model, Event event, Instant now) {
    if (!belongs(model, event)) {
        return {};
    }
    Machine machine{model, now, {}};
    std::visit(Overloaded{
                   [&](event::Unlock& unlock) {
                       if (model.session->expired) {
                           // The same password, typed once, begins the full sign-in that is now due.
                           machine.ask(event::Password{Secret(model.session->profile.person.id),
                                                       std::move(unlock.password)});
                       } else {
                           machine.ask(std::move(unlock));
                       }
                   },
                   [&](event::Cancel&) { machine.step_back(); },
                   [&](event::Lock& lock) { machine.lock(lock.cause); },
                   [&](event::SignOut& leave) { machine.sign_out(leave.departure); },
                   [&](event::OpenInvitation&) { machine.enter(state::Invitation{}); },
                   [&](event::OpenProfile&) { machine.enter(state::Profile{}); },
                   [&](event::OpenEditProfile&) { machine.enter(state::EditProfile{}); },
                   [&](event::OpenChange& open) { machine.enter(state::ConfirmPassword{open.change}); },
                   [&](event::UsePassword&) {
                       machine.enter(state::SignIn{std::get<state::Pin>(model.state).person});
                   },
                   [&](event::TakeOver&) { machine.enter(state::SignIn{}); },
                   [&](event::Copy& copy) {
                       machine.cause(effect::Copy{std::move(copy.sheet)});
                       machine.notify({Text::codes_copied, Notice::Tone::success});
                   },
                   [&](event::FormError& error) { machine.notify({error.text}); },
                   [&](event::Answer& answer) { take_answer(machine, std::move(answer)); },
                   [&](event::Status& status) { take_status(machine, std::move(status)); },
                   [&](event::Tick& tick) { take_tick(machine, tick); },
                   [&](event::AppStarted&) {
                       app_is_gone(machine);
                       if (model.in<state::Handover>()) {
                           machine.enter(state::App{});
                       }
                   },
                   [&](event::AppStopped&) { app_is_gone(machine); },
                   [&](event::AppExited&) {
                       end_with_app(machine, {Text::app_exited, Notice::Tone::information});
                   },
                   [&](event::AppCannotStart& failure) {
                       end_with_app(machine, {Text::app_cannot_start, Notice::Tone::error, {failure.cause}});
                   },
                   [&](event::InputRefused&) { end_with_app(machine, {Text::input_refused}); },
                   [&](auto& submission) { machine.ask(std::move(submission)); },
               },
               event);
    return std::move(machine.outcome);
}

}  // namespace aza::kiosk
