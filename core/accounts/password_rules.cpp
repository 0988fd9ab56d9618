#include "core/accounts/password_rules.hpp"

#include <zxcvbn.h>

#include <algorithm>
#include <memory>

#include "core/crypto/unicode.hpp"

namespace aza {
namespace {

constexpr std::size_t shortest_password = 8;
constexpr std::size_t longest_password = 256;
/// About 10^8 guesses, where zxcvbn's score 3 of 4 begins.
constexpr double least_password_bits = 27;

/// zxcvbn's own lists are English. These are what staff of a Swiss practice would think of first.
const std::vector<std::string> local_words{
    "willkommen", "empfang", "kennwort",   "anmeldung",  "frühling",  "fruehling", "herbst",     "grüezi",
    "gruezi",     "doktor",  "arztpraxis", "motdepasse", "bienvenue", "accueil",   "cabinet",    "médecin",
    "medecin",    "docteur", "printemps",  "automne",    "benvenuto", "benvenuti", "buongiorno", "dottore",
    "primavera",  "autunno", "inverno",    "svizzera",   "zürich",    "zuerich",   "genève",     "geneve",
    "lausanne",   "luzern",  "lugano",     "winterthur"};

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
    // zxcvbn ignores the case of ASCII letters only.
    for (std::size_t index = 0, count = words.size(); index < count; ++index) {
        words.emplace_back(crypto::normalized(words[index], crypto::Form::case_folded).view());
    }
    return words;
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
    std::vector<std::string> words = personal_words(person, issuer);
    if (const auto reason = weakness(composed, words)) {
        return reason;
    }
    words.insert(words.end(), local_words.begin(), local_words.end());
    return weakness(composed, words) ? std::optional(Reason::password_common) : std::nullopt;
}

}  // namespace aza
