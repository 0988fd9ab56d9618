#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

struct Question {
    Text title;
    Text text;
    Text action;
};

Question question_for(Command::Kind kind) {
    switch (kind) {
        case Command::Kind::promote: return {Text::promote_question, Text::promote_text, Text::promote};
        case Command::Kind::demote: return {Text::demote_question, Text::demote_text, Text::demote};
        case Command::Kind::sign_out:
            return {Text::sign_out_question, Text::sign_out_text, Text::sign_them_out};
        default: return {Text::disable_question, Text::disable_text, Text::disable};
    }
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const Confirm& screen) {
    const Command& command = screen.command;
    const Question question = question_for(command.kind);
    if (frame.interaction.fresh()) {
        // So that a second Enter does no harm.
        frame.interaction.set_focus("cancel");
    }
    Box card = card_page(frame, model, 340, 400);
    card = card.centred(720, card.height);
    title(frame, card, frame.say(question.title));
    card.cut_top(frame.metrics.gap);
    person_heading(frame, card, command.person, dotted({command.person.id, command.terminal}));
    const Choice choice = cancel_or(frame, card, question.action);
    paragraph(frame, card, frame.say(question.text));
    if (choice.cancelled) {
        return event::Cancel{};
    }
    return choice.confirmed ? Drawn{act(command)} : Drawn{};
}

}  // namespace aza::kiosk::admin
