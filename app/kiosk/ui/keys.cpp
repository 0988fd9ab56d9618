#include "app/kiosk/ui/keys.hpp"

#include "app/kiosk/text/utf8.hpp"
#include "app/kiosk/ui/icons.hpp"
#include "app/kiosk/ui/keyboard_layouts.hpp"

namespace aza::kiosk {
namespace {

constexpr float keyboard_columns = 12;

struct KeyCap {
    std::string name;
    std::string_view label;
    Icon icon = Icon::none;
    Tint tint;
    TextSize size = TextSize::heading;
    platform::Input stroke;
};

bool draw_key(Frame& frame, const Box& box, const KeyCap& key) {
    const std::string id = "key." + key.name;
    const Tint tint = frame.interaction.pressed(id) ? frame.palette.pressed : key.tint;
    frame.canvas.fill(box, tint.surface, Metrics::radius - 2);
    frame.canvas.text(box.inset(3, 0), key.label, {tint.ink, key.size, Weight::regular, Align::centre});
    const float icon_side = key.size > TextSize::heading ? 36 : 28;
    draw_icon(frame.canvas, box.centred(icon_side, icon_side), key.icon, tint.ink);
    frame.interaction.add({id, frame.canvas.to_pixels(box), Control::Role::key, key.stroke});
    return frame.action().activated == id;
}

void character_key(Frame& frame, const Box& box, std::string_view character, Tint tint, TextSize size) {
    draw_key(frame, box,
             {std::string(character),
              character,
              Icon::none,
              tint,
              size,
              {.kind = platform::Input::Kind::text, .character = character_at(character, 0)}});
}

std::pair<const char*, Icon> look_of(platform::Key key) {
    using platform::Key;
    switch (key) {
        case Key::enter: return {"enter", Icon::enter};
        case Key::paste: return {"paste", Icon::paste};
        case Key::escape: return {"escape", Icon::none};
        case Key::tab: return {"tab", Icon::tab};
        case Key::left: return {"left", Icon::left};
        case Key::right: return {"right", Icon::right};
        case Key::up: return {"up", Icon::up};
        case Key::down: return {"down", Icon::down};
        default: return {"backspace", Icon::backspace};
    }
}

void command_key(Frame& frame, const Box& box, platform::Key key, Tint tint,
                 TextSize size = TextSize::heading) {
    const auto [name, icon] = look_of(key);
    draw_key(frame, box,
             {name,
              icon == Icon::none ? "Esc" : "",
              icon,
              tint,
              size,
              {.kind = platform::Input::Kind::key, .key = key}});
}

/// A key that changes the keyboard itself. It is lit while `active`.
bool mode_key(Frame& frame, const Box& box, const char* name, std::string_view label, bool active) {
    return draw_key(frame, box,
                    {name, label, label.empty() ? Icon::shift : Icon::none,
                     active ? frame.palette.primary : frame.palette.special_key, TextSize::small});
}

float key_gap(const Metrics& metrics) {
    return metrics.compact || metrics.portrait ? 5 : 7;
}

void character_row(Frame& frame, const Box& row, std::string_view characters, float first) {
    for (std::size_t position = 0; position < characters.size(); first += 1) {
        const std::size_t next = next_character(characters, position);
        character_key(frame, row.column(first, keyboard_columns, key_gap(frame.metrics)),
                      characters.substr(position, next - position), frame.palette.key, TextSize::heading);
        position = next;
    }
}

struct KeyboardModes {
    bool& shift;
    bool& symbols;
    bool& accents;
};

void bottom_row(Frame& frame, const Box& row, KeyboardLayout layout, const KeyboardModes& modes,
                bool with_paste) {
    const auto keys = [&](float first, float span) {
        return row.column(first, keyboard_columns, key_gap(frame.metrics), span);
    };
    const auto switch_layer = [&](bool& layer, bool& other) {
        layer = !layer;
        other = modes.shift = false;
    };
    if (mode_key(frame, keys(0, 1.5), "symbols", modes.symbols ? "abc" : "?123", modes.symbols)) {
        switch_layer(modes.symbols, modes.accents);
    }
    if (mode_key(frame, keys(1.5, 1.25), "accents", modes.accents ? "abc" : "éçß", modes.accents)) {
        switch_layer(modes.accents, modes.symbols);
    }
    if (mode_key(frame, keys(2.75, 1.5), "layout", keys_of(layout).label, false)) {
        frame.preferences.keyboard_layout =
            keyboard_layouts.at((static_cast<std::size_t>(layout) + 1) % keyboard_layouts.size());
    }
    character_key(frame, keys(4.25, with_paste ? 4.75 : 5.75), " ", frame.palette.key, TextSize::heading);
    if (with_paste) {
        command_key(frame, keys(9, 1), platform::Key::paste, frame.palette.special_key);
    }
    command_key(frame, keys(10, 2), platform::Key::enter, frame.palette.special_key);
}

/// In `keys`, '<' is Backspace, '>' is Enter, and a space is left empty.
void pad(Frame& frame, const Box& box, std::string_view keys, std::size_t columns) {
    const float gap = frame.metrics.gap;
    const float side = pad_key_size(frame.metrics);
    const Box area =
        box.centred(static_cast<float>(columns) * (1.45F * side + gap) - gap, 4 * (side + gap) - gap);
    const Tint tint{frame.palette.secondary.surface, frame.palette.text};
    for (std::size_t index = 0; index < keys.size(); ++index) {
        const Box cell = area.cell(index, columns, 4, gap);
        if (keys[index] == '<') {
            command_key(frame, cell, platform::Key::backspace, frame.palette.secondary, TextSize::title);
        } else if (keys[index] == '>') {
            command_key(frame, cell, platform::Key::enter, frame.palette.primary, TextSize::title);
        } else if (keys[index] != ' ') {
            character_key(frame, cell, keys.substr(index, 1), tint, TextSize::title);
        }
    }
}

}  // namespace

float keyboard_height(const Metrics& metrics) {
    const float rows = metrics.compact ? 4 : 5;
    const float key = metrics.portrait ? 68 : metrics.compact ? 57.F : 59.F;
    return rows * (key + key_gap(metrics)) - key_gap(metrics);
}

void keyboard(Frame& frame, const Box& box, bool with_paste) {
    Interaction& interaction = frame.interaction;
    const KeyboardModes modes{interaction.option("key.shift"), interaction.option("key.symbols"),
                              interaction.option("key.accents")};
    modes.shift = modes.shift && !frame.action().typed_on_screen;
    const KeyboardLayout layout =
        frame.preferences.keyboard_layout.value_or(usual_layout(frame.preferences.language));
    const KeyLayout& keys = keys_of(layout);
    const KeyLayer& layer = modes.symbols ? keys.symbols : modes.accents ? keys.accents : keys.letters;
    const KeyLayer::Rows& shown = modes.shift ? layer.shifted : layer.plain;

    std::vector<std::string_view> rows(shown.begin(), shown.end());
    if (!frame.metrics.compact) {
        // With the digits always on top, their row among the symbols is free for the rarer ones.
        rows.front() = modes.symbols ? keys.symbols.shifted.front() : rows.front();
        rows.insert(rows.begin(), keys.symbols.plain.front());
    }
    const float gap = key_gap(frame.metrics);
    const auto count = static_cast<float>(rows.size());
    const auto row_at = [&](float index) { return box.row(index, count + 1, gap); };
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const auto length = static_cast<float>(count_characters(rows[index]));
        const float first = index == 0                 ? 0
                            : index + 1 == rows.size() ? 1.5F
                                                       : (keyboard_columns - length) / 2;
        character_row(frame, row_at(static_cast<float>(index)), rows[index], first);
    }
    const auto top_length = static_cast<float>(count_characters(rows.front()));
    command_key(frame, row_at(0).column(top_length, keyboard_columns, gap, keyboard_columns - top_length),
                platform::Key::backspace, frame.palette.special_key);
    if (mode_key(frame, row_at(count - 1).column(0, keyboard_columns, gap, 1.5), "shift", {}, modes.shift)) {
        modes.shift = !modes.shift;
    }
    bottom_row(frame, row_at(count), layout, modes, with_paste);
}

float application_keyboard_height(const Metrics& metrics) {
    return keyboard_height(metrics) + (metrics.portrait ? Metrics::target + key_gap(metrics) : 0);
}

void application_keyboard(Frame& frame, Box box) {
    using platform::Key;
    if (std::optional<platform::Input> stroke = frame.action().stroke) {
        stroke->shift = frame.interaction.option("key.shift");
        frame.output.app_key = stroke;
    }
    const float gap = key_gap(frame.metrics);
    const auto key = [&](const Box& place, Key which) {
        command_key(frame, place, which, frame.palette.special_key, TextSize::small);
    };
    box = box.centred(1400, box.height);
    if (frame.metrics.portrait) {
        const Box row = box.cut_top(Metrics::target, gap);
        float column = 0;
        for (const Key which : {Key::escape, Key::tab, Key::left, Key::up, Key::down, Key::right}) {
            key(row.column(column++, 6, gap), which);
        }
    } else {
        const Box side = box.cut_right(box.width * 0.2F, 2 * gap);
        const float rows = frame.metrics.compact ? 4 : 5;
        key(side.row(0, rows, gap).column(0, 3, gap), Key::escape);
        key(side.row(0, rows, gap).column(1, 3, gap, 2), Key::tab);
        key(side.row(rows - 2, rows, gap).column(1, 3, gap), Key::up);
        float column = 0;
        for (const Key which : {Key::left, Key::down, Key::right}) {
            key(side.row(rows - 1, rows, gap).column(column++, 3, gap), which);
        }
    }
    // The application's clipboard is its own.
    keyboard(frame, box, false);
}

float pad_key_size(const Metrics& metrics) {
    return std::max(104.F, 20.5F * metrics.units_per_millimetre);
}

void digit_pad(Frame& frame, const Box& box) {
    pad(frame, box, "123456789<0>", 3);
}

void hex_pad(Frame& frame, const Box& box) {
    pad(frame, box, "123AB456CD789EF<0  >", 5);
}

}  // namespace aza::kiosk
