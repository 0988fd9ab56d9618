// The window's state machine. It knows no pixels and holds no authority: only a Grant opens a session.
#pragma once

#include <optional>
#include <vector>

#include "app/kiosk/model/event.hpp"
#include "app/kiosk/model/notice.hpp"
#include "app/kiosk/model/state.hpp"
#include "core/config/settings.hpp"

namespace aza::kiosk {

/// The window's picture of who is signed in.
struct Session {
    Profile profile;
    Recap recap;
    bool locked = false;
    bool quick_return = false;
    bool expired = false;
};

struct Model {
    Settings settings;
    bool windowed = false;

    State state;
    /// Rises with each screen that is entered. The view wipes its fields when it does.
    unsigned visit = 0;
    Instant entered;
    std::optional<Session> session;
    std::optional<Notice> notice;
    /// When an idle screen will lock or start over, while that is near enough to warn of.
    std::optional<Instant> timeout;

    /// The last question to the worker, and whether its answer is still wanted.
    unsigned serial = 0;
    bool busy = false;
    /// An application was told to end, and may still be on the screen.
    bool app_ending = false;

    std::optional<Fault::Kind> fault;
    bool blank = false;
    Lobby lobby;
    bool clock_wrong = false;
    Seconds clock_offset{0};

    template <class... States>
    [[nodiscard]] bool in() const {
        return (std::holds_alternative<States>(state) || ...);
    }
    [[nodiscard]] bool signed_in() const { return session && !session->locked; }
    [[nodiscard]] bool locked() const { return session && session->locked; }
    [[nodiscard]] bool app_running() const { return session && !settings.app_command.empty(); }
    /// Running, or not yet gone.
    [[nodiscard]] bool app_exists() const { return app_running() || app_ending; }
    /// Whether the profile offers this change.
    [[nodiscard]] bool offers(Change change) const;
    /// The notice, or else what holds for as long as its cause does.
    [[nodiscard]] std::optional<Notice> message(Instant now) const;
    /// What a screen explains in the message's place while there is none.
    [[nodiscard]] std::optional<Notice> hint() const;
};

struct Outcome {
    /// False when the event did not belong to the state, or brought no news.
    bool changed = false;
    std::vector<Effect> effects;
};

/// The only way in which a model changes.
Outcome transition(Model& model, Event event, Instant now);

}  // namespace aza::kiosk
