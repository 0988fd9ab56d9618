#include "core/accounts/records.hpp"

#include "core/base/fault.hpp"
#include "core/crypto/unicode.hpp"

namespace aza::records {
namespace {

constexpr std::string_view account_kind = "account";
constexpr std::string_view terminal_kind = "terminal";
constexpr std::string_view census_kind = "census";
constexpr std::string_view census_key = "accounts";

template <class Document>
std::optional<Document> load_document(Ledger& ledger, std::string_view kind, std::string_view key) {
    const std::optional<std::string> body = ledger.get(kind, key);
    return body ? std::optional(parse_document<Document>(*body)) : std::nullopt;
}

}  // namespace

std::optional<Account> account(Ledger& ledger, std::string_view id) {
    return load_document<Account>(ledger, account_kind, id);
}

std::optional<Account> account_unless_damaged(Ledger& ledger, std::string_view id) {
    try {
        return account(ledger, id);
    } catch (const Fault& fault) {
        if (fault.kind() != Fault::Kind::damaged_record) {
            throw;
        }
        return std::nullopt;
    }
}

void each_account(Ledger& ledger, const std::function<void(const Account&)>& visit) {
    ledger.scan(account_kind,
                [&](const std::string&, const std::string& body) { visit(parse_account(body)); });
}

void save(Ledger& ledger, const Account& account) {
    ledger.put(account_kind, account.person.id, format_document(account));
}

void create(Ledger& ledger, const SiteKey& key, const Account& account) {
    save(ledger, account);
    ledger.put(by_name, name_hash(key, account.person.id), format_document(Pointer{account.person.id}));
    if (!ledger.get(census_kind, census_key)) {
        ledger.put(census_kind, census_key, format_document(Census{}));
    }
}

std::string name_hash(const SiteKey& key, std::string_view typed) {
    const Secret id = crypto::normalized(crypto::trimmed(typed), crypto::Form::case_folded);
    return crypto::to_hex(crypto::keyed_hash(key.subkey(SiteKey::Purpose::unknown_name), {id.view()}));
}

std::optional<Account> follow(Ledger& ledger, std::string_view kind, std::string_view hash) {
    const auto pointer = load_document<Pointer>(ledger, kind, hash);
    return pointer ? account(ledger, pointer->account) : std::nullopt;
}

void repoint(Ledger& ledger, std::string_view kind, std::string& slot, std::string hash,
             const std::string& id) {
    if (!slot.empty()) {
        ledger.erase(kind, slot);
    }
    slot = std::move(hash);
    if (!slot.empty()) {
        ledger.put(kind, slot, format_document(Pointer{id}));
    }
}

TerminalRecord terminal(Ledger& ledger, std::string_view name) {
    return load_document<TerminalRecord>(ledger, terminal_kind, name).value_or(TerminalRecord{});
}

void save(Ledger& ledger, std::string_view name, const TerminalRecord& terminal) {
    ledger.put(terminal_kind, name, format_document(terminal));
}

Census census(Ledger& ledger) {
    return load_document<Census>(ledger, census_kind, census_key).value_or(Census{});
}

void count_import(Ledger& ledger, int bcrypt_cost) {
    ledger.put(census_kind, census_key,
               format_document(Census{census(ledger).legacy_accounts + 1, bcrypt_cost}));
}

void replace_vault(Ledger& ledger, Account& account, std::optional<SealedVault> vault) {
    const bool was_legacy = account.legacy();
    account.vault = std::move(vault);
    if (was_legacy && !account.legacy()) {
        Census counts = census(ledger);
        counts.legacy_accounts = std::max(counts.legacy_accounts - 1, 0);
        ledger.put(census_kind, census_key, format_document(counts));
    }
}

bool ever_held_account(Ledger& ledger) {
    if (ledger.get(census_kind, census_key)) {
        return true;
    }
    // Removing the census must not bring back the offer of a first account. These scans find nothing on a
    // store that is really new.
    bool found = false;
    each_account(ledger, [&](const Account&) { found = true; });
    if (!found) {
        ledger.transaction().scan_audit(
            {}, [&](const AuditEntry& entry) { found = found || !entry.event.account.empty(); });
    }
    return found;
}

}  // namespace aza::records
