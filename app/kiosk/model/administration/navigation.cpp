// Where the administrator's actions, and the answers to commands, lead.
#include "app/kiosk/model/administration/administration.hpp"
#include "core/base/overloaded.hpp"

namespace aza::kiosk::admin {
namespace {

void enter_place(Machine& machine, Place place) {
    state::Administration next = std::move(state_of(machine));
    if (next.shows<NewInvitation>()) {
        machine.cause(effect::Forget{});
    }
    next.place = std::move(place);
    next.awaited.reset();
    next.load_failed = false;
    // What was loaded may be out of date by now. The log only grows, and keeps its place.
    std::visit(Overloaded{
                   [](People& list) { list.matches.reset(); },
                   [](SignIns& list) { list.sign_ins.reset(); },
                   [](Tokens& list) { list.stock.reset(); },
                   [](Account& account) { account.summary.reset(); },
                   [&](NeedsAttention&) { next.concerns.reset(); },
                   [](auto&) {},
               },
               next.place.screen);
    machine.enter(std::move(next));
    load(machine);
}

void step_out(Machine& machine) {
    std::vector<Place>& trail = state_of(machine).trail;
    if (trail.empty()) {
        leave(machine);
        return;
    }
    Place before = std::move(trail.back());
    trail.pop_back();
    enter_place(machine, std::move(before));
}

bool offers_command(const state::Administration& administration, const Command& command) {
    using Kind = Command::Kind;
    switch (command.kind) {
        case Kind::add:
        case Kind::edit: return administration.shows<Details>();
        case Kind::reinvite:
        case Kind::enable:
        case Kind::unlock: return administration.shows<Account>();
        case Kind::reset: return administration.shows<Reset>();
        case Kind::disable:
        case Kind::promote:
        case Kind::demote:
        case Kind::sign_out: break;
    }
    return administration.shows<Confirm>();
}

void ask_for_factors(Machine& machine) {
    Model& model = machine.model;
    if (model.offers(Change::administration)) {
        machine.begin_change(Change::administration);
    } else {
        machine.notify({model.settings.policy.two_factor_enabled ? Text::administration_needs_2fa
                                                                 : Text::administration_switched_off,
                        Notice::Tone::warning});
    }
}

void take_done(Machine& machine, Done done) {
    Profile& own = machine.model.session->profile;
    if (done.person.id == own.person.id && done.kind == Command::Kind::demote) {
        own.role = Role::staff;
        leave(machine);
        machine.notify(notice_for(done));
        return;
    }
    if (done.person.id == own.person.id && done.kind == Command::Kind::edit) {
        own.person = done.person;
    }
    state::Administration& administration = state_of(machine);
    if (done.invitation) {
        if (!administration.shows<Reset>()) {
            administration.trail.push_back({Account{done.person}});
        }
        enter_place(machine, {NewInvitation{std::move(*done.invitation)}});
    } else if (administration.shows<Account>()) {
        enter_place(machine, {Account{done.person}});
    } else {
        step_out(machine);
    }
    machine.notify(notice_for(done));
}

}  // namespace

bool belongs(const Model& model, const Action& action) {
    const auto* administration = std::get_if<state::Administration>(&model.state);
    if (model.busy) {
        return false;
    }
    if (std::holds_alternative<Open>(action)) {
        return model.in<state::Home, state::Profile>() && model.session->profile.role == Role::admin;
    }
    return administration != nullptr &&
           std::visit(Overloaded{
                          [&](const Search&) { return administration->shows<People>(); },
                          [&](const OpenMatch&) { return administration->shows<People>(); },
                          [&](const ChooseDay&) { return administration->shows<Log>(); },
                          [&](const Command& command) { return offers_command(*administration, command); },
                          [](const auto&) { return true; },
                      },
                      action);
}

void open(Machine& machine) {
    machine.enter(state::Administration{});
    load(machine);
}

void leave(Machine& machine) {
    machine.tell(Request{Close{}});
    machine.enter(machine.resting_state());
    machine.cause(effect::Forget{});
}

void leave_closed(Machine& machine) {
    leave(machine);
    machine.notify(notice_for(Refusal::Cause::closed));
    machine.cause(effect::DropTypeAhead{true});
}

void go_back(Machine& machine) {
    // An invitation is shown only once.
    if (!state_of(machine).shows<NewInvitation>() || !machine.model.too_soon_to_act(machine.now)) {
        step_out(machine);
    }
}

void go_to(Machine& machine, Screen screen) {
    state::Administration& administration = state_of(machine);
    const auto* list = std::get_if<People>(&administration.place.screen);
    if (list != nullptr && list->for_log) {
        administration.trail.clear();
    } else {
        administration.trail.push_back(std::move(administration.place));
    }
    enter_place(machine, {std::move(screen)});
}

void take_action(Machine& machine, Action action) {
    const auto change_in_place = [&](const auto& change) {
        change(state_of(machine));
        machine.outcome.changed = true;
        load(machine);
    };
    std::visit(Overloaded{
                   [&](Open&) { ask_for_factors(machine); },
                   [&](Close&) { leave(machine); },
                   [&](ShowSection& section) {
                       state_of(machine).trail.clear();
                       enter_place(machine, {std::move(section.screen)});
                   },
                   [&](Show& show) { go_to(machine, std::move(show.screen)); },
                   [&](Search& search) {
                       change_in_place([&](state::Administration& shown) {
                           auto& list = std::get<People>(shown.place.screen);
                           list.text = std::move(search.text);
                           list.open_match = false;
                           shown.place.first_row = 0;
                       });
                   },
                   [&](OpenMatch&) {
                       std::get<People>(state_of(machine).place.screen).open_match = true;
                       open_only_match(machine);
                   },
                   [&](Scroll& scroll) {
                       change_in_place(
                           [&](state::Administration& shown) { shown.place.first_row = scroll.first_row; });
                   },
                   [&](ChooseDay& choice) {
                       change_in_place([&](state::Administration& shown) {
                           shown.place = {Log{std::get<Log>(shown.place.screen).person, choice.day}};
                           shown.awaited.reset();
                       });
                   },
                   [&](Command& command) {
                       if (!machine.model.too_soon_to_act(machine.now)) {
                           machine.ask(Request{std::move(command)});
                       }
                   },
               },
               action);
}

void take_answer(Machine& machine, Answer answer) {
    if (!machine.model.in<state::Administration>()) {
        return;
    }
    std::visit(Overloaded{
                   [&](Done& done) { take_done(machine, std::move(done)); },
                   [&](Refusal::Cause cause) { take_refusal(machine, cause); },
                   [&](Loaded& loaded) { take_loaded(machine, std::move(loaded)); },
               },
               answer);
}

void take_refusal(Machine& machine, Refusal::Cause cause) {
    if (cause == Refusal::Cause::closed) {
        leave_closed(machine);
        return;
    }
    if (cause == Refusal::Cause::unknown_user) {
        state_of(machine).trail.clear();
        enter_place(machine, {People{}});
    }
    machine.notify(notice_for(cause));
    machine.cause(effect::DropTypeAhead{});
}

}  // namespace aza::kiosk::admin
