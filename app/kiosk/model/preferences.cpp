// Whose language, text size and theme the screen has.
#include <utility>

#include "app/kiosk/model/machine.hpp"

namespace aza::kiosk {
namespace {

/// `first`, and `second` wherever that leaves the choice open.
aza::Preferences combined(const aza::Preferences& first, const aza::Preferences& second) {
    return {first.language ? first.language : second.language,
            first.large_text ? first.large_text : second.large_text,
            first.theme ? first.theme : second.theme};
}

void keep_preferences(Machine& machine, const aza::Preferences& preferences) {
    if (std::exchange(machine.model.session->profile.preferences, preferences) != preferences) {
        // Nobody waits for the answer: in an outage the choice simply lasts for this sign-in.
        machine.cause(effect::Ask{0, event::Prefer{preferences}});
    }
}

}  // namespace

aza::Preferences Model::preferences() const {
    const bool own_screen = signed_in() || (session && in<state::Locked>());
    return own_screen ? combined(visitor_preferences, session->profile.preferences) : visitor_preferences;
}

void take_preferences(Machine& machine, const aza::Preferences& changed) {
    Model& model = machine.model;
    if (model.signed_in()) {
        keep_preferences(machine, combined(changed, model.session->profile.preferences));
    } else {
        model.visitor_preferences = combined(changed, model.visitor_preferences);
    }
    machine.outcome.changed = true;
}

void adopt_visitor_preferences(Machine& machine) {
    Model& model = machine.model;
    const aza::Preferences chosen = std::exchange(model.visitor_preferences, {});
    if (model.signed_in()) {
        keep_preferences(machine, combined(model.session->profile.preferences, chosen));
    }
}

void forget_visitor_preferences(Machine& machine) {
    if (std::exchange(machine.model.visitor_preferences, {}) != aza::Preferences{}) {
        machine.outcome.changed = true;
    }
}

}  // namespace aza::kiosk
