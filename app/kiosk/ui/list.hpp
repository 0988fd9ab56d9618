// A list of any length that scrolls by whole rows, and draws only those in view.
#pragma once

#include <functional>
#include <optional>

#include "app/kiosk/ui/widgets.hpp"

namespace aza::kiosk {

struct Row {
    /// Empty while the row is not loaded.
    std::string id;
    /// A row about a person has their initials and name, and any other an icon and a sentence.
    std::optional<Person> person;
    Icon icon = Icon::none;
    std::string sentence;
    std::string detail;
    /// A word or two at the row's end.
    std::string tag;
    /// It stands out.
    bool alarming = false;
    /// It leads to another screen.
    bool opens = true;
};

struct List {
    std::size_t count = 0;
    std::size_t first = 0;
    std::size_t most_in_view = 0;
    float row_height = Metrics::target;
    std::function<Row(std::size_t)> row_at;
};

struct ListUse {
    std::optional<std::size_t> opened;
    /// The new first row.
    std::optional<std::size_t> scrolled;
};

/// A screen has at most one.
ListUse scrolling_list(Frame& frame, Box box, const List& list);

}  // namespace aza::kiosk
