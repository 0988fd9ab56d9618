#include "core/admin/administration.hpp"

#include <algorithm>
#include <map>

#include "core/accounts/records.hpp"
#include "core/audit/note.hpp"

namespace aza {
namespace {

/// A terminal that was stolen or scrapped never answers. After this long the sign-in unlocks nowhere anyway.
constexpr std::chrono::hours ending_listed_for{12};

SignInSummary sign_in_summary(const Account& account, const std::string& terminal,
                              const OpenSignIn& sign_in) {
    return {account.person, terminal,       sign_in.since,
            sign_in.method, sign_in.locked, sign_in.signed_out || sign_in.revocations != account.revocations};
}

/// Reads each account of a page once.
class AccountNames {
public:
    explicit AccountNames(Ledger& ledger) : ledger_(ledger) {}

    const std::string& of(const std::string& id) {
        const auto [entry, fresh] = names_.try_emplace(id);
        if (fresh && !id.empty()) {
            entry->second = records::account_unless_damaged(ledger_, id).value_or(Account{}).person.name;
        }
        return entry->second;
    }

private:
    Ledger& ledger_;
    std::map<std::string, std::string> names_;
};

/// A detail that names who acted reads "by ID" or "by ID; more". No id holds a semicolon.
AuditLine audit_line(AuditEntry entry, AccountNames& names) {
    constexpr std::string_view by = "by ";
    AuditLine line{.account_name = names.of(entry.event.account), .detail = entry.event.detail};
    if (line.detail.starts_with(by)) {
        const std::size_t end = std::min(line.detail.find("; "), line.detail.size());
        line.actor = line.detail.substr(by.size(), end - by.size());
        line.actor_name = names.of(line.actor);
        line.detail.erase(0, end + 2);
    }
    line.entry = std::move(entry);
    return line;
}

}  // namespace

PeoplePage Administration::search(std::string_view text, std::size_t offset, std::size_t count) {
    return read([&](Ledger& ledger) {
        index_.refresh(ledger);
        const std::vector<std::string_view> ids = index_.find(text);
        PeoplePage page{.total = ids.size()};
        const std::size_t first = std::min(offset, ids.size());
        const std::size_t end = std::min(first + std::min(count, largest_page), ids.size());
        for (std::size_t index = first; index < end; ++index) {
            if (const auto account = records::account_unless_damaged(ledger, ids[index])) {
                page.people.push_back(summary_of(*account, ledger.now()));
            }
        }
        return page;
    });
}

std::vector<SignInSummary> Administration::sign_ins() {
    return read([](Ledger& ledger) {
        std::vector<SignInSummary> summaries;
        for (const auto& [terminal, open] : records::sound_open_sign_ins(ledger)) {
            for (const OpenSignIn& sign_in : open.sign_ins) {
                const auto account = records::account_unless_damaged(ledger, sign_in.account);
                const bool given_up =
                    sign_in.signed_out && ledger.now() - *sign_in.signed_out > ending_listed_for;
                if (account && !account->removed && !given_up) {
                    summaries.push_back(sign_in_summary(*account, terminal, sign_in));
                }
            }
        }
        return summaries;
    });
}

std::vector<SignInSummary> Administration::sign_out(std::string_view id,
                                                    const std::optional<std::string>& terminal) {
    return write([&](Ledger& ledger) {
        Account account = existing_account(ledger, id);
        std::vector<SignInSummary> ended;
        for (auto& [name, open] : records::sound_open_sign_ins(ledger)) {
            for (OpenSignIn& sign_in : open.sign_ins) {
                if (sign_in.account != account.person.id || sign_in.signed_out ||
                    name != terminal.value_or(name)) {
                    continue;
                }
                sign_in.signed_out = ledger.now();
                account.mark_signed_out(sign_in.id);
                records::save(ledger, name, open);
                audit(ledger, account, "user_sign_out", "at " + name);
                ended.push_back(sign_in_summary(account, name, sign_in));
            }
        }
        if (!ended.empty()) {
            records::save(ledger, account);
        }
        return ended;
    });
}

AuditPage Administration::audit_page(const AuditQuery& query) {
    const std::size_t count = std::clamp<std::size_t>(query.count, 1, largest_page);
    return read([&](Ledger& ledger) {
        std::vector<AuditEntry> entries;
        ledger.transaction().scan_audit(
            {.account = query.account ? std::optional(checked_user_id(*query.account)) : std::nullopt,
             .since = query.since,
             .until = query.until,
             .before = query.before,
             .newest_first = true,
             .limit = static_cast<std::int64_t>(count) + 1},
            [&](const AuditEntry& entry) { entries.push_back(entry); });
        AuditPage page;
        if (entries.size() > count) {
            entries.pop_back();
            page.older = entries.back().sequence;
        }
        AccountNames names(ledger);
        for (AuditEntry& entry : entries) {
            page.lines.push_back(audit_line(std::move(entry), names));
        }
        return page;
    });
}

AuditVerdict Administration::verify_audit(const Progress& progress) {
    const std::vector<AuditMark> marks = read_audit_note(site().data_folder());
    return read([&](Ledger& ledger) { return aza::verify_audit(ledger, site().key(), marks, progress); });
}

Attention Administration::attention() {
    return read(find_attention);
}

}  // namespace aza
