#include "core/accounts/password_rules.hpp"

#include <zxcvbn.h>

#include <algorithm>
#include <memory>

#include "core/accounts/password_readings.hpp"
#include "core/crypto/unicode.hpp"

namespace aza {
namespace {

constexpr std::size_t shortest_password = 8;
constexpr std::size_t longest_password = 256;
/// About 10^8 guesses, where zxcvbn's score 3 of 4 begins.
constexpr double least_password_bits = 27;

/// zxcvbn's own lists are English. These are what staff of a Swiss practice would think of first.
const std::vector<std::string> local_words{
    "willkommen", "empfang",    "kennwort",  "anmeldung",  "frühling", "herbst",    "grüezi",    "doktor",
    "arztpraxis", "motdepasse", "bienvenue", "accueil",    "cabinet",  "médecin",   "docteur",   "printemps",
    "automne",    "benvenuto",  "benvenuti", "buongiorno", "dottore",  "primavera", "autunno",   "inverno",
    "svizzera",   "zürich",     "genève",    "lausanne",   "luzern",   "lugano",    "winterthur"};

std::vector<std::string> personal_words(const Person& person, std::string_view issuer) {
    std::vector<std::string> words{"aza", "kiosk", "praxis"};
    for (const std::string_view text : std::initializer_list<std::string_view>{
             person.id, person.name, person.specialty, person.clinic, issuer}) {
        for (std::size_t start = 0; start < text.size();) {
            const std::size_t end = std::min(text.find_first_of(" .,:-_@", start), text.size());
            words.emplace_back(text.substr(start, end - start));
            start = end + 1;
        }
        words.emplace_back(text);
    }
    std::erase_if(words, [](const std::string& word) { return word.size() < 3; });
    return words;
}

/// Each word in every form that `plain_spellings` may give a password that holds it.
std::vector<std::string> in_plain_spellings(const std::vector<std::string>& words) {
    std::vector<std::string> spellings;
    for (const std::string& word : words) {
        for (const Secret& spelling : plain_spellings(word)) {
            std::string text(spelling.view());
            spellings.push_back(text);
            // Whoever is registered as Mueller also thinks of Muller.
            for (const char* pair : {"ae", "oe", "ue"}) {
                for (auto at = text.find(pair); at != std::string::npos; at = text.find(pair, at + 1)) {
                    text.erase(at + 1, 1);
                }
            }
            spellings.push_back(std::move(text));
        }
    }
    // zxcvbn takes a word's place in the list for its rarity, so repeats would make later words look rarer.
    std::vector<std::string> distinct;
    for (std::string& spelling : spellings) {
        if (!spelling.empty() && std::find(distinct.begin(), distinct.end(), spelling) == distinct.end()) {
            distinct.push_back(std::move(spelling));
        }
    }
    return distinct;
}

/// The kind of weakness that covers most of the password.
Reason main_weakness(const ZxcMatch_t* match) {
    int personal = 0;
    int common = 0;
    int pattern = 0;
    for (; match != nullptr; match = match->Next) {
        switch (match->Type & ~MULTIPLE_MATCH) {
            case USER_MATCH:
            case USER_LEET_MATCH: personal += match->Length; break;
            case DICTIONARY_MATCH:
            case DICT_LEET_MATCH: common += match->Length; break;
            default: pattern += match->Length;
        }
    }
    if (personal > 0 && personal >= common) {
        return Reason::password_personal;
    }
    return common >= pattern ? Reason::password_common : Reason::password_pattern;
}

std::optional<Reason> weakness(const Secret& password, const std::vector<std::string>& words) {
    std::vector<const char*> dictionary(words.size() + 1);
    std::transform(words.begin(), words.end(), dictionary.begin(),
                   [](const std::string& word) { return word.c_str(); });

    // zxcvbn's one copy on the heap, the password reversed, is overwritten before it is freed.
    ZxcMatch_t* matches = nullptr;
    const double bits = ZxcvbnMatch(password.c_str(), dictionary.data(), &matches);
    const std::unique_ptr<ZxcMatch_t, decltype(&ZxcvbnFreeInfo)> owner(matches, ZxcvbnFreeInfo);
    return bits >= least_password_bits ? std::nullopt : std::optional(main_weakness(matches));
}

}  // namespace

std::optional<Reason> password_objection(const Secret& password, const Person& person,
                                         std::string_view issuer) {
    const Secret composed = crypto::normalized(password.view(), crypto::Form::composed);
    const std::size_t length = crypto::count_characters(composed.view()).value_or(composed.size());
    if (length < shortest_password) {
        return Reason::password_too_short;
    }
    if (length > longest_password) {
        return Reason::password_too_long;
    }
    const std::vector<std::string> personal = in_plain_spellings(personal_words(person, issuer));
    std::vector<std::string> with_local = in_plain_spellings(local_words);
    with_local.insert(with_local.begin(), personal.begin(), personal.end());
    std::vector<Secret> spellings = plain_spellings(composed.view());
    spellings.push_back(composed.clone());
    for (const Secret& spelling : spellings) {
        if (const auto reason = weakness(spelling, personal)) {
            return reason;
        }
    }
    for (const Secret& spelling : spellings) {
        if (weakness(spelling, with_local)) {
            return Reason::password_common;
        }
    }
    for (const Secret& keys : us_keyboard_readings(composed.view())) {
        if (weakness(keys, {})) {
            return Reason::password_pattern;
        }
    }
    return std::nullopt;
}

}  // namespace aza
