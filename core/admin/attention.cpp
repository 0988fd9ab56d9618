#include "core/admin/attention.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "core/accounts/records.hpp"

namespace aza {
namespace {

/// A stranger's badge and a code typed twice are no guesses.
constexpr std::array<std::string_view, 6> failed_guesses{"wrong_password",   "wrong_code", "wrong_pin",
                                                         "wrong_invitation", "limited",    "account_locked"};

struct FailedGuess {
    Time time;
    std::string account;
};

void add_bursts(const std::string& terminal, std::vector<FailedGuess>& guesses,
                std::vector<Attention::Burst>& bursts) {
    // Entries from an outage arrive late.
    std::sort(guesses.begin(), guesses.end(),
              [](const auto& left, const auto& right) { return left.time < right.time; });
    const auto starts_burst = [&](std::size_t first) {
        const std::size_t last = first + Attention::burst_failures - 1;
        return last < guesses.size() && guesses[last].time - guesses[first].time <= Attention::burst_span;
    };
    for (std::size_t first = 0; first < guesses.size();) {
        if (!starts_burst(first)) {
            ++first;
            continue;
        }
        std::size_t end = first + Attention::burst_failures;
        while (starts_burst(end - Attention::burst_failures + 1)) {
            ++end;
        }
        std::set<std::string> accounts;
        for (std::size_t index = first; index < end; ++index) {
            accounts.insert(guesses[index].account);
        }
        accounts.erase("");
        bursts.push_back({terminal,
                          guesses[first].time,
                          guesses[end - 1].time,
                          end - first,
                          {accounts.begin(), accounts.end()}});
        first = end;
    }
}

std::vector<Attention::Burst> recent_bursts(Ledger& ledger) {
    std::map<std::string, std::vector<FailedGuess>> by_terminal;
    const AuditFilter recent{.since = ledger.now() - Attention::bursts_shown_for,
                             .until = ledger.now() + Attention::burst_span,
                             .newest_first = true};
    ledger.transaction().scan_audit(recent, [&](const AuditEntry& entry) {
        if (std::find(failed_guesses.begin(), failed_guesses.end(), entry.event.outcome) !=
            failed_guesses.end()) {
            by_terminal[entry.terminal].push_back({entry.time, entry.event.account});
        }
    });
    std::vector<Attention::Burst> bursts;
    for (auto& [terminal, guesses] : by_terminal) {
        add_bursts(terminal, guesses, bursts);
    }
    std::stable_sort(bursts.begin(), bursts.end(),
                     [](const auto& left, const auto& right) { return left.until > right.until; });
    return bursts;
}

}  // namespace

Attention find_attention(Ledger& ledger) {
    Attention attention;
    attention.damaged_accounts = records::each_sound_account(ledger, [&](const Account& account) {
        const auto count_if = [&](bool applies, Attention::People& people) {
            if (applies && account.usable() && ++people.count <= Attention::people_named) {
                people.first.push_back(account.person);
            }
        };
        count_if(account.vault && !account.totp_active, attention.without_second_factor);
        count_if(account.totp_active && account.backup_codes_left <= Attention::few_codes,
                 attention.low_on_backup_codes);
        count_if(account.locked(), attention.locked);
        attention.usable_administrators += account.can_administer() ? 1 : 0;
    });
    attention.bursts = recent_bursts(ledger);
    attention.last_backup = records::last_backup(ledger);
    attention.backup_overdue =
        !attention.last_backup || ledger.now() - *attention.last_backup > Attention::backup_lasts;
    return attention;
}

}  // namespace aza
