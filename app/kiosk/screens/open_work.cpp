#include "app/kiosk/screens/open_work.hpp"

#include "app/kiosk/ui/widgets.hpp"

namespace aza::kiosk {

Drawn other_open_work(Frame& frame, const Model& model, Box& box) {
    const std::size_t count = model.background.size();
    if (count == 0) {
        return {};
    }
    const float gap = 6;
    const std::size_t rows = count > 3 ? 2 : 1;
    const std::size_t columns = std::max<std::size_t>(2, (count + rows - 1) / rows);
    const Box tiles = box.cut_bottom(static_cast<float>(rows) * (Metrics::target + gap) - gap, gap);
    Drawn event;
    for (std::size_t index = 0; index < count; ++index) {
        const Person& person = model.background[count - 1 - index].profile.person;
        if (person_tile(frame, tiles.cell(index, columns, rows, gap), person, false, true)) {
            event = event::Tile{person.id};
        }
    }
    return event;
}

}  // namespace aza::kiosk
