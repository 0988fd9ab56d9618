// The versioned JSON documents of the sign-in rules. Each parser throws Fault, and nothing else: newer_store
// for a later version, damaged_record for anything that it cannot read.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/accounts/account.hpp"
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
};

/// Exists from the first account on.
struct Census {
    /// Imported accounts whose password is still checked by bcrypt, and the cost of the latest.
    int legacy_accounts = 0;
    int bcrypt_cost = 0;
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
    };
    std::vector<Note> notes;
    bool store_held_account = false;
};

/// Both exist for Account, TerminalRecord, Census, Pointer and JournalRecord.
template <class Document>
Document parse_document(std::string_view text);
template <class Document>
std::string format_document(Document document);

inline Account parse_account(std::string_view text) {
    return parse_document<Account>(text);
}

}  // namespace aza
