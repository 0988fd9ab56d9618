#include "app/kiosk/ui/keyboard_layouts.hpp"

#include <nlohmann/json.hpp>

#include "app/kiosk/text/embedded.hpp"
#include "app/kiosk/text/utf8.hpp"

namespace aza::kiosk {
namespace {

KeyLayer read_layer(const nlohmann::json& layer) {
    return {layer.at("plain").get<KeyLayer::Rows>(), layer.at("shifted").get<KeyLayer::Rows>()};
}

std::vector<KeyLayout> read_layouts() {
    const auto file = nlohmann::json::parse(embedded_file("layouts.json"));
    std::vector<KeyLayout> layouts;
    for (const char* name : {"ch-de", "ch-fr", "de", "us"}) {
        const auto& letters = file.at("letters").at(name);
        layouts.push_back({letters.at("label").get<std::string>(), read_layer(letters),
                           read_layer(file.at("symbols")), read_layer(file.at("accents"))});
    }
    return layouts;
}

}  // namespace

const KeyLayout& keys_of(KeyboardLayout layout) {
    static const std::vector<KeyLayout> layouts = read_layouts();
    return layouts.at(static_cast<std::size_t>(layout));
}

std::u32string all_key_characters() {
    std::string text;
    for (const KeyboardLayout layout : keyboard_layouts) {
        const KeyLayout& keys = keys_of(layout);
        for (const KeyLayer* layer : {&keys.letters, &keys.symbols, &keys.accents}) {
            for (std::size_t row = 0; row < layer->plain.size(); ++row) {
                text += layer->plain.at(row) + layer->shifted.at(row);
            }
        }
    }
    std::u32string characters;
    for (std::size_t position = 0; position < text.size(); position = next_character(text, position)) {
        characters += character_at(text, position);
    }
    return characters;
}

KeyboardLayout usual_layout(Language language) {
    switch (language) {
        case Language::de: return KeyboardLayout::swiss_german;
        // Ticino types on the Swiss French layout.
        case Language::fr:
        case Language::it: return KeyboardLayout::swiss_french;
        case Language::en: break;
    }
    return KeyboardLayout::us;
}

}  // namespace aza::kiosk
