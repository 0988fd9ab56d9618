// One function for each state. It draws the state, changes nothing in the model, and returns at most an
// event.
#pragma once

#include "app/kiosk/model/model.hpp"
#include "app/kiosk/ui/frame.hpp"

namespace aza::kiosk {

using Drawn = std::optional<Event>;

Drawn draw(Frame& frame, const Model& model, const state::Starting& screen);
Drawn draw(Frame& frame, const Model& model, const state::OutOfService& screen);
Drawn draw(Frame& frame, const Model& model, const state::EmptyStore& screen);
Drawn draw(Frame& frame, const Model& model, const state::FirstAccount& screen);
Drawn draw(Frame& frame, const Model& model, const state::SignIn& screen);
Drawn draw(Frame& frame, const Model& model, const state::Pin& screen);
Drawn draw(Frame& frame, const Model& model, const state::Invitation& screen);
Drawn draw(Frame& frame, const Model& model, const state::NewPassword& screen);
Drawn draw(Frame& frame, const Model& model, const state::Code& screen);
Drawn draw(Frame& frame, const Model& model, const state::Enroll& screen);
Drawn draw(Frame& frame, const Model& model, const state::Token& screen);
Drawn draw(Frame& frame, const Model& model, const state::BackupCodes& screen);
Drawn draw(Frame& frame, const Model& model, const state::Home& screen);
Drawn draw(Frame& frame, const Model& model, const state::Profile& screen);
Drawn draw(Frame& frame, const Model& model, const state::Authenticators& screen);
Drawn draw(Frame& frame, const Model& model, const state::EditProfile& screen);
Drawn draw(Frame& frame, const Model& model, const state::ConfirmPassword& screen);
Drawn draw(Frame& frame, const Model& model, const state::NewPin& screen);
Drawn draw(Frame& frame, const Model& model, const state::LinkBadge& screen);
Drawn draw(Frame& frame, const Model& model, const state::MakeRoom& screen);
Drawn draw(Frame& frame, const Model& model, const state::Handover& screen);
Drawn draw(Frame& frame, const Model& model, const state::App& screen);
Drawn draw(Frame& frame, const Model& model, const state::Locked& screen);
Drawn draw(Frame& frame, const Model& model, const state::ShutDown& screen);
Drawn draw(Frame& frame, const Model& model, const state::Administration& screen);

/// The whole window: background, the current screen, and the header.
Drawn draw_window(Frame& frame, const Model& model);

}  // namespace aza::kiosk
