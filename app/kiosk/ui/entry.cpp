#include "app/kiosk/ui/entry.hpp"

#include <array>

#include "app/kiosk/text/utf8.hpp"

namespace aza::kiosk {
namespace {

/// Twice the longest password, so that one that is too long is refused rather than cut to size.
constexpr std::size_t most_bytes = 2048;
/// Badge readers leave less time than this between keys.
constexpr std::uint32_t burst_gap_milliseconds = 100;

}  // namespace

void Entry::insert(const platform::Input& input) {
    const auto code = static_cast<utf8proc_int32_t>(input.character);
    if (text_.size() >= most_bytes || !utf8proc_codepoint_valid(code) ||
        utf8proc_category(code) == UTF8PROC_CATEGORY_CC) {
        return;
    }
    if (text_.empty() || input.milliseconds - last_key_ > burst_gap_milliseconds) {
        burst_start_ = cursor_;
        burst_began_ = input.milliseconds;
        burst_places_.truncate(0);
    }
    last_key_ = input.milliseconds;
    for (const char& place : input.places) {
        if (place != 0) {
            burst_places_.append({&place, 1});
        }
    }
    std::array<char, 4> bytes{};
    const auto size = static_cast<std::size_t>(
        utf8proc_encode_char(code, reinterpret_cast<utf8proc_uint8_t*>(bytes.data())));
    text_.insert(cursor_, {bytes.data(), size});
    cursor_ += size;
}

void Entry::edit(platform::Key key) {
    using platform::Key;
    const std::size_t before = previous_character(text(), cursor_);
    const std::size_t behind = next_character(text(), cursor_);
    switch (key) {
        case Key::backspace:
            text_.erase(before, cursor_ - before);
            cursor_ = before;
            break;
        case Key::erase: text_.erase(cursor_, behind - cursor_); break;
        case Key::left: cursor_ = before; break;
        case Key::right: cursor_ = behind; break;
        case Key::home: cursor_ = 0; break;
        case Key::end: cursor_ = text_.size(); break;
        case Key::clear_line: set({}); break;
        default: break;
    }
    burst_start_ = std::min(burst_start_, cursor_);
    burst_places_.truncate(0);
}

void Entry::set(std::string_view text) {
    text_ = Secret(text);
    cursor_ = text.size();
    burst_start_ = 0;
    burst_places_.clear();
}

Typed Entry::copy() const {
    return {text_.clone(), burst_start_, burst_places_.clone(), last_key_ - burst_began_};
}

Typed Entry::take() {
    Typed typed{std::move(text_), burst_start_, std::move(burst_places_), last_key_ - burst_began_};
    set({});
    return typed;
}

}  // namespace aza::kiosk
