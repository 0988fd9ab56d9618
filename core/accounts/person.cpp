#include <utf8proc.h>

#include <algorithm>

#include "core/accounts/directory.hpp"
#include "core/crypto/unicode.hpp"

namespace aza {
namespace {

constexpr std::size_t longest_user_id = 64;
constexpr std::size_t longest_person_field = 200;
constexpr std::size_t longest_email = 254;
constexpr std::size_t longest_group = 64;
constexpr std::size_t most_groups = 32;
constexpr std::string_view group_separators = ",;|";

/// How a message and a Refusal name a field, and how long it may be.
struct PersonField {
    std::string name;
    Refusal::Cause cause;
    std::size_t longest = longest_person_field;

    [[noreturn]] void refuse(const std::string& flaw) const {
        throw Refusal(cause, "the " + name + " " + flaw);
    }
};

std::vector<utf8proc_int32_t> checked_characters(std::string_view text, const PersonField& field) {
    const std::optional<std::size_t> count = crypto::count_characters(text);
    if (!count) {
        field.refuse("is not valid UTF-8");
    }
    if (*count > field.longest) {
        field.refuse("is longer than " + std::to_string(field.longest) + " characters");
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

std::string checked_person_field(std::string_view typed, const PersonField& field) {
    std::string text(crypto::normalized(crypto::trimmed(typed), crypto::Form::composed).view());
    const auto characters = checked_characters(text, field);
    if (std::any_of(characters.begin(), characters.end(), is_control_character)) {
        field.refuse("holds a line break or another control character");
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
    const PersonField field{"user id", Refusal::Cause::invalid_id, longest_user_id};
    const auto characters = checked_characters(id, field);
    if (characters.empty()) {
        field.refuse("is empty");
    }
    if (!is_letter_or_digit(characters.front()) ||
        !std::all_of(characters.begin(), characters.end(), fits_in_user_id)) {
        field.refuse("must start with a letter or digit, and may hold only those and . _ - @ '");
    }
    return id;
}

std::string checked_email(std::string_view typed) {
    const PersonField field{"e-mail address", Refusal::Cause::invalid_email, longest_email};
    std::string email = checked_person_field(typed, field);
    const auto characters = checked_characters(email, field);
    const bool plain = std::all_of(characters.begin(), characters.end(), [](utf8proc_int32_t character) {
        return is_letter_or_digit(character) ||
               std::u32string_view(U"@.!#$%&'*+-/=?^_`{}~").find(character) != std::u32string_view::npos;
    });
    const std::size_t at = email.find('@');
    if (!email.empty() && (!plain || at == std::string::npos || at == 0 || at != email.rfind('@') ||
                           email.ends_with('@') || email.ends_with('.'))) {
        field.refuse("must be a single one, of the form anna@example.org");
    }
    return email;
}

std::vector<std::string> split_groups(std::string_view text) {
    std::vector<std::string> groups;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(group_separators), text.size());
        if (const std::string_view group = crypto::trimmed(text.substr(0, end)); !group.empty()) {
            groups.emplace_back(group);
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return groups;
}

std::vector<std::string> checked_groups(const std::vector<std::string>& typed) {
    const PersonField field{"name of a group", Refusal::Cause::invalid_groups, longest_group};
    std::vector<std::string> groups;
    for (const std::string& each : typed) {
        std::string group = checked_person_field(each, field);
        if (group.empty() || group.find_first_of(group_separators) != std::string::npos) {
            field.refuse("is empty, or holds one of , ; |");
        }
        if (std::find(groups.begin(), groups.end(), group) == groups.end()) {
            groups.push_back(std::move(group));
        }
        if (groups.size() > most_groups) {
            throw Refusal(field.cause, "there are more than " + std::to_string(most_groups) + " groups");
        }
    }
    return groups;
}

Person checked_person(Person person) {
    const PersonField name{"name", Refusal::Cause::invalid_name};
    person.id = checked_user_id(person.id);
    person.name = checked_person_field(person.name, name);
    person.specialty =
        checked_person_field(person.specialty, {"specialty", Refusal::Cause::invalid_specialty});
    person.clinic = checked_person_field(person.clinic, {"clinic", Refusal::Cause::invalid_clinic});
    if (person.name.empty()) {
        name.refuse("is empty");
    }
    person.email = checked_email(person.email);
    person.groups = checked_groups(person.groups);
    return person;
}

}  // namespace aza
