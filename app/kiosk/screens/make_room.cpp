#include "app/kiosk/screens/menu.hpp"
#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {

Drawn draw(Frame& frame, const Model& model, const state::MakeRoom& screen) {
    const Session* work = model.session_of(screen.colleague.id);
    const auto idle = std::chrono::floor<std::chrono::minutes>(
        work == nullptr ? Instant::duration{} : frame.environment.now - work->locked_since);
    const std::string text =
        frame.say(Text::make_room_text, {shown_name(screen.colleague), std::to_string(idle.count())});
    const Box buttons =
        statement_page(frame, model, Icon::warning,
                       model.has_free_place() ? Text::memory_short_title : Text::all_places_taken_title, text,
                       Metrics::target + 8);
    Menu menu(frame);
    menu.add("cancel", Text::cancel, Icon::none, event::Cancel{});
    if (model.has_free_place()) {
        menu.add("keep_work", Text::keep_work, Icon::none, event::KeepWork{});
    }
    menu.add("end_work", Text::end_work, Icon::none, event::EndWork{screen.colleague.id},
             Button::Look::primary);
    Drawn event = menu.draw(buttons, menu.size(), 1, Align::centre);
    // Nobody has read the question so soon: the tap was meant for the pad that stood here.
    const bool read = frame.environment.now - model.entered >= time_to_read;
    return read ? std::move(event) : Drawn{};
}

}  // namespace aza::kiosk
