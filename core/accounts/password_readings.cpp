#include "core/accounts/password_readings.hpp"

#include <array>

#include "core/crypto/unicode.hpp"

namespace aza {
namespace {

/// The characters of a layout that lie elsewhere on a US keyboard, and the US key in each one's place.
struct MovedKeys {
    std::string_view national;
    std::string_view us;
};

constexpr std::array<MovedKeys, 4> national_layouts{{
    {"zyüöäèéà$-'^+\"*ç%&/()=?", "yz[;'[;'\\/-=1234567890-"},    // Swiss
    {"zyüöä+#-ß!\"§$%&/()=?", "yz[;']\\/-1234567890-"},          // German
    {"aqzwmù^$*,;:!&é\"'(-è_çà)", "qawz;'[]\\m,./1234567890-"},  // French
    {"è+òàù-'ì!\"£$%&/()=?", "[];'\\/-=1234567890-"},            // Italian
}};

/// The next character of UTF-8 text.
std::string_view first_character(std::string_view text) {
    std::size_t size = 1;
    while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U) {
        ++size;
    }
    return text.substr(0, size);
}

template <class Replace>
Secret with_each_character(std::string_view text, Replace replace) {
    Secret result;
    while (!text.empty()) {
        const std::string_view character = first_character(text);
        result.append(replace(character));
        text.remove_prefix(character.size());
    }
    return result;
}

std::string_view us_key(const MovedKeys& layout, std::string_view character) {
    std::string_view rest = layout.national;
    for (std::size_t index = 0; !rest.empty(); ++index) {
        if (first_character(rest) == character) {
            return layout.us.substr(index, 1);
        }
        rest.remove_prefix(first_character(rest).size());
    }
    return character;
}

std::string_view umlaut_written_out(std::string_view character) {
    return character == "ä" ? "ae" : character == "ö" ? "oe" : character == "ü" ? "ue" : character;
}

}  // namespace

std::vector<Secret> plain_spellings(std::string_view text) {
    const Secret written_out =
        with_each_character(crypto::normalized(text, crypto::Form::simplified).view(), umlaut_written_out);
    std::vector<Secret> spellings;
    spellings.push_back(crypto::normalized(text, crypto::Form::unaccented));
    if (Secret other = crypto::normalized(written_out.view(), crypto::Form::unaccented);
        !other.equals(spellings.front().view())) {
        spellings.push_back(std::move(other));
    }
    return spellings;
}

std::vector<Secret> us_keyboard_readings(std::string_view text) {
    // One character at a time, since folding would turn the key ß into two others.
    const Secret composed = crypto::normalized(text, crypto::Form::composed);
    Secret folded;
    const Secret keys = with_each_character(composed.view(), [&](std::string_view character) {
        folded = crypto::normalized(character, crypto::Form::simplified);
        return character == "ß" ? character : folded.view();
    });
    std::vector<Secret> readings;
    readings.reserve(national_layouts.size());
    for (const MovedKeys& layout : national_layouts) {
        readings.push_back(
            with_each_character(keys.view(), [&](std::string_view key) { return us_key(layout, key); }));
    }
    return readings;
}

}  // namespace aza
