#include "app/kiosk/screens/code_entry.hpp"
#include "app/kiosk/screens/open_work.hpp"

namespace aza::kiosk {
namespace {

/// Both faces of this screen share the field, so that a change between them loses nothing typed.
constexpr const char* secret_field = "password";

bool take_over_button(Frame& frame, const Box& box) {
    return button(frame, box, {"take_over", frame.say(Text::someone_else)});
}

Drawn draw_with_pin(Frame& frame, const Model& model) {
    const Person& person = model.session->profile.person;
    Page page = pad_page(frame, model);
    const Box buttons = button_row(frame, page.lead);
    Drawn colleague = other_open_work(frame, model, page.lead);
    Entry& entry = pin_entry(frame, page, person, frame.say(Text::locked_title), secret_field);

    if (button(frame, buttons.column(1, 2, frame.metrics.gap), {"use_password", frame.say(Text::password)})) {
        frame.interaction.option("use_password") = true;
        frame.interaction.set_focus(secret_field);
        entry.set({});
    }
    if (take_over_button(frame, buttons.column(0, 2, frame.metrics.gap))) {
        return event::TakeOver{};
    }
    if (!code_submitted(frame, entry, pin_length)) {
        return colleague;
    }
    // A keyboard may give the password here too.
    const std::string_view typed = entry.text();
    const bool is_pin =
        typed.size() == pin_length && typed.find_first_not_of("0123456789") == std::string_view::npos;
    return is_pin ? Drawn{event::Pin{person.id, entry.take()}}
                  : Drawn{event::Unlock{person.id, entry.take()}};
}

Drawn draw_with_password(Frame& frame, const Model& model) {
    auto [lead, body] = typing_page(frame, model, 0.5F, model.background.size() > 3 ? 220 : 170);
    const Person& person = model.session->profile.person;
    person_heading(frame, lead, person, frame.say(Text::locked_title));
    if (model.background.empty()) {
        paragraph(frame, lead,
                  frame.say(model.session->expired ? Text::locked_expired_text : Text::locked_text));
    }

    Entry& password = password_field(frame, field_row(frame, body), secret_field, Text::password);
    const bool unlock = main_button(frame, field_row(frame, body), Text::unlock);
    if (take_over_button(frame, body)) {
        return event::TakeOver{};
    }
    Drawn colleague = other_open_work(frame, model, lead);
    return submitted(frame, unlock, {secret_field}) ? Drawn{event::Unlock{person.id, password.take()}}
                                                    : std::move(colleague);
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::Locked& /*screen*/) {
    // Only the server can count wrong PINs, so an outage asks for the password.
    const bool pin = model.session->quick_return && !model.session->expired && !model.fault &&
                     !frame.interaction.option("use_password");
    return pin ? draw_with_pin(frame, model) : draw_with_password(frame, model);
}

}  // namespace aza::kiosk
