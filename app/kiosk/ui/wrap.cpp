#include "app/kiosk/ui/wrap.hpp"

#include "app/kiosk/text/utf8.hpp"

namespace aza::kiosk {

std::vector<std::string_view> wrap(Font& font, std::string_view text, float width) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::size_t fitting = fitting_start(font, text, width).size();
        std::size_t end = text.size();
        if (fitting < text.size()) {
            end = 0;
            for (std::size_t index = 1; index < text.size() && (index <= fitting || end == 0); ++index) {
                const bool behind_hyphen = index > 2 && text[index - 1] == '-' && text[index - 2] != ' ' &&
                                           text[index - 2] != '-' && text[index] != '-';
                end = text[index] == ' ' || behind_hyphen ? index : end;
            }
            end = end == 0 ? text.size() : end;
        }
        lines.push_back(text.substr(0, end));
        text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
    }
    return lines;
}

std::string_view fitting_start(Font& font, std::string_view text, float width) {
    // Measuring it all asks for every glyph at once, rather than one more with each frame.
    if (font.width_of(text) <= width) {
        return text;
    }
    std::size_t end = 0;
    while (end < text.size()) {
        const std::size_t next = next_character(text, end);
        width -= font.width_of(text.substr(end, next - end));
        if (width < 0) {
            break;
        }
        end = next;
    }
    return text.substr(0, end);
}

}  // namespace aza::kiosk
