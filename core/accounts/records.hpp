// Where the documents live in the ledger.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/accounts/documents.hpp"
#include "core/site/ledger.hpp"

namespace aza::records {

/// The kinds of pointer.
constexpr std::string_view by_name = "name";
constexpr std::string_view by_invitation = "invitation";
constexpr std::string_view by_badge = "badge";

/// Also finds what is left of a removed account.
std::optional<Account> account(Ledger& ledger, std::string_view id);
/// For work that one damaged account must not hold up.
std::optional<Account> account_unless_damaged(Ledger& ledger, std::string_view id);
void each_account(Ledger& ledger, const std::function<void(const Account&)>& visit);
/// Passes over the damaged ones, and returns their number.
std::size_t each_sound_account(Ledger& ledger, const std::function<void(const Account&)>& visit);
void save(Ledger& ledger, const Account& account);
/// Saves a new account, with the pointer from its name, and counts it.
void create(Ledger& ledger, const SiteKey& key, const Account& account);

/// What is typed as a name may be a password, so only this hash of it travels to the store.
std::string name_hash(const SiteKey& key, std::string_view typed);
std::optional<Account> follow(Ledger& ledger, std::string_view kind, std::string_view hash);
/// Moves the pointer whose hash the account keeps in `slot`. An empty hash only removes it.
void repoint(Ledger& ledger, std::string_view kind, std::string& slot, std::string hash,
             const std::string& id);

/// These take a serial in any spelling. `has_token` also finds a damaged record.
std::optional<Token> token_unless_damaged(Ledger& ledger, const SiteKey& key, std::string_view serial);
bool has_token(Ledger& ledger, const SiteKey& key, std::string_view serial);
void erase_token(Ledger& ledger, const SiteKey& key, std::string_view serial);
/// Passes over the damaged ones, and returns their number.
std::size_t each_sound_token(Ledger& ledger, const std::function<void(const Token&)>& visit);
void save(Ledger& ledger, const SiteKey& key, const Token& token);
/// Takes it from the account, which the caller saves, and lets anyone claim it.
void free_token(Ledger& ledger, const SiteKey& key, Account& account, std::string_view serial);
/// Switches the second factor off, and frees the tokens. The caller sees to the vault, and saves the account.
void drop_authenticators(Ledger& ledger, const SiteKey& key, Account& account);

TerminalRecord terminal(Ledger& ledger, std::string_view name);
void save(Ledger& ledger, std::string_view name, const TerminalRecord& terminal);

/// A damaged list counts as empty: it decides no sign-in at the terminal, and must not prevent one.
OpenSignIns open_sign_ins(Ledger& ledger, std::string_view terminal);
void save(Ledger& ledger, std::string_view terminal, const OpenSignIns& open);
/// By a ticket's `terminal` and `jti`. Nothing once that sign-in has ended, or an administrator has ended it.
std::optional<OpenSignIn> sign_in_of_ticket(Ledger& ledger, std::string_view terminal,
                                            std::string_view ticket_id);
/// Of all terminals. Throws Fault for a damaged list.
void each_open_sign_in(Ledger& ledger,
                       const std::function<void(const std::string& terminal, const OpenSignIn&)>& visit);
/// By terminal, without the damaged lists.
std::map<std::string, OpenSignIns> sound_open_sign_ins(Ledger& ledger);

std::optional<Time> last_backup(Ledger& ledger);
void note_backup(Ledger& ledger, Time made);

AccountCounts account_counts(Ledger& ledger);
/// Its name in release 1.0.0.
inline AccountCounts census(Ledger& ledger) {
    return account_counts(ledger);
}
/// After any change of a Person, so that every terminal's search finds it.
void count_people_change(Ledger& ledger);
void count_import(Ledger& ledger, int bcrypt_cost);
/// Keeps the count of imported accounts right.
void replace_vault(Ledger& ledger, Account& account, std::optional<SealedVault> vault);
bool ever_held_account(Ledger& ledger);

}  // namespace aza::records
