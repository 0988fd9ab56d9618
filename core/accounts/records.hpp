// Where the documents live in the ledger.
#pragma once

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
void save(Ledger& ledger, const Account& account);
/// Saves a new account, with the pointer from its name, and counts it.
void create(Ledger& ledger, const SiteKey& key, const Account& account);

/// What is typed as a name may be a password, so only this hash of it travels to the store.
std::string name_hash(const SiteKey& key, std::string_view typed);
std::optional<Account> follow(Ledger& ledger, std::string_view kind, std::string_view hash);
/// Moves the pointer whose hash the account keeps in `slot`. An empty hash only removes it.
void repoint(Ledger& ledger, std::string_view kind, std::string& slot, std::string hash,
             const std::string& id);

TerminalRecord terminal(Ledger& ledger, std::string_view name);
void save(Ledger& ledger, std::string_view name, const TerminalRecord& terminal);

Census census(Ledger& ledger);
void count_import(Ledger& ledger, int bcrypt_cost);
/// Keeps the count of imported accounts right.
void replace_vault(Ledger& ledger, Account& account, std::optional<SealedVault> vault);
bool ever_held_account(Ledger& ledger);

}  // namespace aza::records
