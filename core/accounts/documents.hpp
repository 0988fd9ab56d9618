// The versioned JSON documents of the sign-in rules. Each parser throws Fault, and nothing else: newer_store
// for a later version, damaged_record for anything that it cannot read.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/accounts/account.hpp"
#include "core/accounts/token.hpp"
#include "core/audit/entry.hpp"

namespace aza {

/// What the store keeps about one terminal.
struct TerminalRecord {
    /// Ids, newest first.
    std::vector<std::string> recent_users;
    /// By a short keyed hash of the name.
    std::map<std::string, Attempts> unknown_names;
    Attempts invitation_attempts;
    /// The last note of its journal that reached the audit log.
    std::string delivered_note;

    /// Also removes the counters whose limit has ended.
    void expire_unknown_names(Time now) {
        for (auto& entry : unknown_names) {
            entry.second.expire(now);
        }
        std::erase_if(unknown_names, [](const auto& entry) { return entry.second.times.empty(); });
    }
};

/// A session as the store knows it, from its sign-in to its end.
struct OpenSignIn {
    /// The `jti` of its first ticket.
    std::string id;
    std::string account;
    /// The `jti` of each of its tickets. A take-over adds one.
    std::vector<std::string> ticket_ids;
    /// As in the audit log. An unlock leaves it as it is.
    std::string method;
    /// What the 12 hours count from. After a PIN it lies before `since`.
    Time full_sign_in;
    Time since;
    bool locked = false;
    /// Which running kiosk holds it, and in which boot of its machine.
    std::string instance;
    std::string boot_id;
    /// When an administrator ended it. It stays listed until its terminal has obeyed, and written its end.
    std::optional<Time> signed_out;
    /// Account::revocations when it began. It is over once that has moved, also while it is still listed.
    std::int64_t revocations = 0;
};

/// Those of one terminal.
struct OpenSignIns {
    std::vector<OpenSignIn> sign_ins;
};

/// Exists from the first account on.
struct AccountCounts {
    /// Imported accounts whose password is still checked by bcrypt, and the cost of the latest.
    int legacy_accounts = 0;
    int bcrypt_cost = 0;
    /// Moves whenever a person is added, edited or removed.
    std::int64_t people_changes = 0;
};
/// Its name in release 1.0.0.
using Census = AccountCounts;

struct LastBackup {
    Time made;
};

/// Leads from the keyed hash of a name, an invitation or a badge to its account.
struct Pointer {
    std::string account;
};

/// What a terminal keeps in its own folder.
struct JournalRecord {
    /// An event that the store missed.
    struct Note {
        std::string id;
        Time time;
        AuditEvent event;
        /// The OpenSignIn that it is about, if any.
        std::string sign_in_id;
    };
    std::vector<Note> notes;
    bool store_held_account = false;
};

/// Both exist for Account, Token, TerminalRecord, OpenSignIns, AccountCounts, LastBackup, Pointer and
/// JournalRecord.
template <class Document>
Document parse_document(std::string_view text);
template <class Document>
std::string format_document(Document document);

inline Account parse_account(std::string_view text) {
    return parse_document<Account>(text);
}

}  // namespace aza
