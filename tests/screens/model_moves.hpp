// What the tests of the state machine share.
#pragma once

#include <algorithm>

#include "tests/screens/scenes.hpp"

namespace aza::test::moves {

template <class Wanted>
const Wanted* effect_in(const kiosk::Outcome& outcome) {
    const auto found =
        std::find_if(outcome.effects.begin(), outcome.effects.end(),
                     [](const kiosk::Effect& effect) { return std::holds_alternative<Wanted>(effect); });
    return found == outcome.effects.end() ? nullptr : &std::get<Wanted>(*found);
}

template <class Wanted>
bool causes(const kiosk::Outcome& outcome) {
    return effect_in<Wanted>(outcome) != nullptr;
}

inline kiosk::Outcome idle_for(kiosk::Model& model, int seconds, bool typed = false) {
    return transition(model, kiosk::event::Tick{Seconds{seconds}, typed},
                      kiosk::Instant{} + Seconds{seconds});
}

/// The gate says this of one person's session, and that all others hold.
inline kiosk::Outcome report(kiosk::Model& model, Standing::Session standing,
                             const std::string& user_id = "anna.simic") {
    kiosk::event::Status status;
    const auto add = [&](const kiosk::Session& session) {
        status.standing.sessions.push_back(
            {session.id(), session.id() == user_id ? standing : Standing::Session::valid});
    };
    std::for_each(model.background.begin(), model.background.end(), add);
    if (model.session) {
        add(*model.session);
    }
    return transition(model, std::move(status), {});
}

}  // namespace aza::test::moves
