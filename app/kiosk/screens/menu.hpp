#pragma once

#include "app/kiosk/screens/page.hpp"

namespace aza::kiosk {

/// Buttons that each stand for an event, laid out once it is known how many there are.
class Menu {
public:
    explicit Menu(Frame& frame) : frame_(frame) {}

    void add(const char* id, Text label, Icon icon, Event event,
             Button::Look look = Button::Look::secondary) {
        items_.emplace_back(Button{id, frame_.say(label), look, icon}, std::move(event));
    }
    void add_end_of_shift(const Session& session) {
        if (session.quick_return) {
            add("end_shift", Text::end_shift, Icon::clock, event::SignOut{Gate::Departure::end_of_shift});
        }
    }
    void add_administration(const Session& session) {
        if (session.profile.role == Role::admin) {
            add("administration", Text::administration, Icon::people, event::Administer{admin::Open{}});
        }
    }
    [[nodiscard]] std::size_t size() const { return items_.size(); }

    /// Fills a grid row by row.
    Drawn draw(const Box& box, std::size_t columns, std::size_t rows, Align across,
               TextSize size = TextSize::body) {
        Drawn chosen;
        for (std::size_t index = 0; index < items_.size(); ++index) {
            Button& look = items_[index].first;
            look.across = across;
            look.size = size;
            if (button(frame_, box.cell(index, columns, rows, frame_.metrics.gap), look)) {
                chosen = std::move(items_[index].second);
            }
        }
        return chosen;
    }

private:
    Frame& frame_;
    std::vector<std::pair<Button, Event>> items_;
};

}  // namespace aza::kiosk
