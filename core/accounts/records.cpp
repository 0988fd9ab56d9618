#include "core/accounts/records.hpp"

#include "core/base/fault.hpp"
#include "core/crypto/unicode.hpp"

namespace aza::records {
namespace {

constexpr std::string_view account_kind = "account";
constexpr std::string_view token_kind = "token";
constexpr std::string_view terminal_kind = "terminal";
constexpr std::string_view sign_ins_kind = "sign_ins";
constexpr std::string_view counts_kind = "census";
constexpr std::string_view counts_key = "accounts";
constexpr std::string_view backup_kind = "backup";
constexpr std::string_view backup_key = "last";

template <class Document>
std::optional<Document> load_document(Ledger& ledger, std::string_view kind, std::string_view key) {
    const std::optional<std::string> body = ledger.get(kind, key);
    return body ? std::optional(parse_document<Document>(*body)) : std::nullopt;
}

template <class Document>
std::optional<Document> load_unless_damaged(Ledger& ledger, std::string_view kind, std::string_view key) {
    try {
        return load_document<Document>(ledger, kind, key);
    } catch (const Fault& fault) {
        if (fault.kind() != Fault::Kind::damaged_record) {
            throw;
        }
        return std::nullopt;
    }
}

/// What is typed as a serial may be a password, so only a keyed hash of it travels to the store.
std::string token_key(const SiteKey& key, std::string_view serial) {
    return crypto::to_hex(crypto::keyed_hash(key.subkey(SiteKey::Purpose::unknown_name),
                                             {token_kind, crypto::compact_code(serial).view()}));
}

}  // namespace

std::optional<Account> account(Ledger& ledger, std::string_view id) {
    return load_document<Account>(ledger, account_kind, id);
}

std::optional<Account> account_unless_damaged(Ledger& ledger, std::string_view id) {
    return load_unless_damaged<Account>(ledger, account_kind, id);
}

void each_account(Ledger& ledger, const std::function<void(const Account&)>& visit) {
    ledger.scan(account_kind,
                [&](const std::string&, const std::string& body) { visit(parse_account(body)); });
}

std::size_t each_sound_account(Ledger& ledger, const std::function<void(const Account&)>& visit) {
    return ledger.scan_sound(
        account_kind, [&](const std::string&, const std::string& body) { visit(parse_account(body)); });
}

void save(Ledger& ledger, const Account& account) {
    ledger.put(account_kind, account.person.id, format_document(account));
}

void create(Ledger& ledger, const SiteKey& key, const Account& account) {
    save(ledger, account);
    ledger.put(by_name, name_hash(key, account.person.id), format_document(Pointer{account.person.id}));
    count_people_change(ledger);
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

std::optional<Token> token_unless_damaged(Ledger& ledger, const SiteKey& key, std::string_view serial) {
    return load_unless_damaged<Token>(ledger, token_kind, token_key(key, serial));
}

bool has_token(Ledger& ledger, const SiteKey& key, std::string_view serial) {
    try {
        return ledger.get(token_kind, token_key(key, serial)).has_value();
    } catch (const Fault& fault) {
        if (fault.kind() != Fault::Kind::damaged_record) {
            throw;
        }
        return true;
    }
}

void erase_token(Ledger& ledger, const SiteKey& key, std::string_view serial) {
    ledger.erase(token_kind, token_key(key, serial));
}

std::size_t each_sound_token(Ledger& ledger, const std::function<void(const Token&)>& visit) {
    return ledger.scan_sound(
        token_kind, [&](const std::string&, const std::string& body) { visit(parse_document<Token>(body)); });
}

void save(Ledger& ledger, const SiteKey& key, const Token& token) {
    ledger.put(token_kind, token_key(key, token.serial), format_document(token));
}

void free_token(Ledger& ledger, const SiteKey& key, Account& account, std::string_view serial) {
    std::optional<Token> token = token_unless_damaged(ledger, key, serial);
    if (token && token->holder == account.person.id) {
        token->holder.clear();
        save(ledger, key, *token);
    }
    account.drop_token(serial);
}

void drop_authenticators(Ledger& ledger, const SiteKey& key, Account& account) {
    account.edit_phones().clear();
    while (!account.tokens.empty()) {
        free_token(ledger, key, account, account.tokens.back().serial);
    }
    account.totp_active = account.renewal_advised = false;
    account.backup_codes_left = 0;
    account.pin.clear();
}

TerminalRecord terminal(Ledger& ledger, std::string_view name) {
    return load_document<TerminalRecord>(ledger, terminal_kind, name).value_or(TerminalRecord{});
}

void save(Ledger& ledger, std::string_view name, const TerminalRecord& terminal) {
    ledger.put(terminal_kind, name, format_document(terminal));
}

OpenSignIns open_sign_ins(Ledger& ledger, std::string_view terminal) {
    return load_unless_damaged<OpenSignIns>(ledger, sign_ins_kind, terminal).value_or(OpenSignIns{});
}

void save(Ledger& ledger, std::string_view terminal, const OpenSignIns& open) {
    if (open.sign_ins.empty()) {
        ledger.erase(sign_ins_kind, terminal);
    } else {
        ledger.put(sign_ins_kind, terminal, format_document(open));
    }
}

std::optional<OpenSignIn> sign_in_of_ticket(Ledger& ledger, std::string_view terminal,
                                            std::string_view ticket_id) {
    for (const OpenSignIn& sign_in : open_sign_ins(ledger, terminal).sign_ins) {
        if (!sign_in.signed_out && std::find(sign_in.ticket_ids.begin(), sign_in.ticket_ids.end(),
                                             ticket_id) != sign_in.ticket_ids.end()) {
            return sign_in;
        }
    }
    return std::nullopt;
}

void each_open_sign_in(Ledger& ledger,
                       const std::function<void(const std::string& terminal, const OpenSignIn&)>& visit) {
    ledger.scan(sign_ins_kind, [&](const std::string& name, const std::string& body) {
        for (const OpenSignIn& sign_in : parse_document<OpenSignIns>(body).sign_ins) {
            visit(name, sign_in);
        }
    });
}

std::map<std::string, OpenSignIns> sound_open_sign_ins(Ledger& ledger) {
    std::map<std::string, OpenSignIns> lists;
    ledger.scan_sound(sign_ins_kind, [&](const std::string& name, const std::string& body) {
        lists[name] = parse_document<OpenSignIns>(body);
    });
    return lists;
}

std::optional<Time> last_backup(Ledger& ledger) {
    const auto backup = load_unless_damaged<LastBackup>(ledger, backup_kind, backup_key);
    return backup ? std::optional(backup->made) : std::nullopt;
}

void note_backup(Ledger& ledger, Time made) {
    ledger.put(backup_kind, backup_key, format_document(LastBackup{made}));
}

AccountCounts account_counts(Ledger& ledger) {
    return load_document<AccountCounts>(ledger, counts_kind, counts_key).value_or(AccountCounts{});
}

void count_people_change(Ledger& ledger) {
    AccountCounts counts = account_counts(ledger);
    ++counts.people_changes;
    ledger.put(counts_kind, counts_key, format_document(counts));
}

void count_import(Ledger& ledger, int bcrypt_cost) {
    AccountCounts counts = account_counts(ledger);
    ++counts.legacy_accounts;
    counts.bcrypt_cost = bcrypt_cost;
    ledger.put(counts_kind, counts_key, format_document(counts));
}

void replace_vault(Ledger& ledger, Account& account, std::optional<SealedVault> vault) {
    const bool was_legacy = account.legacy();
    account.vault = std::move(vault);
    if (was_legacy && !account.legacy()) {
        AccountCounts counts = account_counts(ledger);
        counts.legacy_accounts = std::max(counts.legacy_accounts - 1, 0);
        ledger.put(counts_kind, counts_key, format_document(counts));
    }
}

bool ever_held_account(Ledger& ledger) {
    if (ledger.get(counts_kind, counts_key)) {
        return true;
    }
    // Removing the counts must not bring back the offer of a first account. These scans find nothing on a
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
