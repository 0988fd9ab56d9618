#include "core/admin/people_index.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <sstream>
#include <utility>

#include "core/accounts/records.hpp"

namespace aza {
namespace {

/// Letters that Unicode does not take apart, as they are typed on a keyboard that lacks them.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> plain_letters{
    {{"ø", "o"}, {"đ", "d"}, {"ł", "l"}, {"ı", "i"}, {"æ", "ae"}, {"œ", "oe"}, {"’", "'"}}};

/// Without case and accents. Text that is not UTF-8 stays as it is, and so matches nobody.
std::string searchable(std::string_view text) {
    constexpr unsigned options = UTF8PROC_STABLE | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                 UTF8PROC_IGNORE | UTF8PROC_STRIPMARK;
    utf8proc_uint8_t* mapped = nullptr;
    const auto size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                                   &mapped, static_cast<utf8proc_option_t>(options));
    const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
    if (size < 0) {
        return std::string(text);
    }
    std::string plain(reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(size));
    for (const auto& [letter, typed] : plain_letters) {
        for (auto found = plain.find(letter); found != std::string::npos; found = plain.find(letter, found)) {
            plain.replace(found, letter.size(), typed);
        }
    }
    return plain;
}

}  // namespace

void PeopleIndex::refresh(Ledger& ledger) {
    const std::int64_t changes = records::account_counts(ledger).people_changes;
    if (people_changes_ == changes) {
        return;
    }
    std::vector<Entry> entries;
    records::each_sound_account(ledger, [&](const Account& account) {
        const Person& person = account.person;
        if (!account.removed) {
            entries.push_back({searchable(person.name + "\n" + person.id + "\n" + person.email), person.id});
        }
    });
    std::stable_sort(entries.begin(), entries.end(),
                     [](const Entry& left, const Entry& right) { return left.words < right.words; });
    entries_ = std::move(entries);
    people_changes_ = changes;
}

std::vector<std::string_view> PeopleIndex::find(std::string_view text) const {
    std::vector<std::string> wanted;
    std::istringstream typed(searchable(text));
    for (std::string word; typed >> word;) {
        wanted.push_back(word);
    }
    std::vector<std::string_view> ids;
    for (const Entry& entry : entries_) {
        if (std::all_of(wanted.begin(), wanted.end(), [&](const std::string& word) {
                return entry.words.find(word) != std::string::npos;
            })) {
            ids.emplace_back(entry.id);
        }
    }
    return ids;
}

}  // namespace aza
