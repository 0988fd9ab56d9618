#include <utf8proc.h>

#include <algorithm>

#include "core/accounts/directory.hpp"
#include "core/base/fault.hpp"
#include "core/crypto/unicode.hpp"

namespace aza {
namespace {

constexpr std::size_t longest_user_id = 64;
constexpr std::size_t longest_person_field = 200;

std::vector<utf8proc_int32_t> checked_characters(std::string_view text, const std::string& field,
                                                 std::size_t longest) {
    const std::optional<std::size_t> count = crypto::count_characters(text);
    if (!count) {
        throw BadInput("the " + field + " is not valid UTF-8");
    }
    if (*count > longest) {
        throw BadInput("the " + field + " is longer than " + std::to_string(longest) + " characters");
    }
    std::vector<utf8proc_int32_t> characters(*count);
    utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                       characters.data(), std::ssize(characters), UTF8PROC_STABLE);
    return characters;
}

bool is_letter_or_digit(utf8proc_int32_t character) {
    const utf8proc_category_t category = utf8proc_category(character);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

bool fits_in_user_id(utf8proc_int32_t character) {
    return is_letter_or_digit(character) ||
           std::u32string_view(U"._-@'").find(character) != std::u32string_view::npos;
}

bool is_control_character(utf8proc_int32_t character) {
    const utf8proc_category_t category = utf8proc_category(character);
    const bool reorders_text =
        (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
    return reorders_text || category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP;
}

std::string checked_person_field(std::string_view typed, const std::string& field) {
    std::string text(crypto::normalized(crypto::trimmed(typed), crypto::Form::composed).view());
    const auto characters = checked_characters(text, field, longest_person_field);
    if (std::any_of(characters.begin(), characters.end(), is_control_character)) {
        throw BadInput("the " + field + " holds a line break or another control character");
    }
    return text;
}

}  // namespace

std::string checked_user_id(std::string_view typed) {
    std::string id(crypto::normalized(crypto::trimmed(typed), crypto::Form::case_folded).view());
    // Spreadsheets and phones curl the apostrophe, and no keyboard at a terminal does.
    constexpr std::string_view curled = "\u2019";
    for (auto found = id.find(curled); found != std::string::npos; found = id.find(curled, found)) {
        id.replace(found, curled.size(), "'");
    }
    const auto characters = checked_characters(id, "user id", longest_user_id);
    if (characters.empty()) {
        throw BadInput("the user id is empty");
    }
    if (!is_letter_or_digit(characters.front()) ||
        !std::all_of(characters.begin(), characters.end(), fits_in_user_id)) {
        throw BadInput(
            "the user id must start with a letter or digit, and may hold only those and . _ - @ '");
    }
    return id;
}

Person checked_person(Person person) {
    person.id = checked_user_id(person.id);
    person.name = checked_person_field(person.name, "name");
    person.specialty = checked_person_field(person.specialty, "specialty");
    person.clinic = checked_person_field(person.clinic, "clinic");
    if (person.name.empty()) {
        throw BadInput("the name is empty");
    }
    return person;
}

}  // namespace aza
