// What an administrator does with accounts. Each change is one audited transaction. What cannot be done
// (an unknown or taken id, a guessable password) throws BadInput with the reason, which is a Refusal
// wherever the window can meet it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/accounts/admin_access.hpp"
#include "core/accounts/authenticators.hpp"
#include "core/accounts/person.hpp"
#include "core/accounts/refusal.hpp"
#include "core/site/site.hpp"

namespace aza {

struct Account;

struct AccountSummary {
    enum class State { active, imported, invited, needs_invitation, locked, disabled };

    Person person;
    bool totp_active = false;
    bool disabled = false;
    /// Too many wrong codes in a row: needs `user unlock`.
    bool locked = false;
    /// Imported, and not signed in since.
    bool legacy = false;
    bool has_password = false;
    bool has_pin = false;
    bool has_badge = false;
    int backup_codes_left = 0;
    Time created;
    std::optional<Time> last_sign_in;
    std::optional<Time> invitation_expires;
    /// A JSON object: what an imported profile held beside the known fields.
    std::string other_fields = "{}";
    Role role = Role::staff;
    /// By the store's clock.
    State state = State::active;
    /// Where the last sign-in was.
    std::string last_terminal;
    std::vector<AuthenticatorInfo> authenticators;
};

/// The fields to change. The others stay as they are inside the transaction.
struct PersonEdit {
    std::optional<std::string> name;
    std::optional<std::string> specialty;
    std::optional<std::string> clinic;
    std::optional<std::string> email;
    std::optional<std::vector<std::string>> groups;
};

/// How an administrator made sure who is asking for a reset.
enum class IdentityCheck { known_in_person, photo_id, call_back };

struct Invitation {
    Person person;
    /// As it is read out: three groups of four.
    Secret code;
    Time expires;
    /// The code works only once the account is enabled.
    bool account_disabled = false;
};

/// The content of the AzA desktop app's profile file.
struct LegacyProfile {
    Person person;
    std::string password_hash;
    bool totp_active = false;
    /// The bytes behind the Base64 of `totp_secret_enc`.
    std::string encrypted_secret;
    /// SHA-256 in lower-case hex; a spent code is empty.
    std::vector<std::string> backup_codes;
    /// A JSON object of the fields that this program does not know.
    std::string other_fields = "{}";
};

/// An id as it is stored: trimmed, case-folded, in NFC. Throws BadInput when it cannot be an id.
std::string checked_user_id(std::string_view typed);
/// The person with a checked id and trimmed fields. Throws BadInput, naming the field at fault.
Person checked_person(Person person);
/// These two as checked_person has them. The address may be empty.
std::string checked_email(std::string_view typed);
std::vector<std::string> checked_groups(const std::vector<std::string>& typed);
/// At commas, semicolons and bars.
std::vector<std::string> split_groups(std::string_view text);

class Directory {
public:
    /// A dry run makes every check and stores nothing.
    enum class Run { real, dry };

    /// With `access`, every transaction goes through it and every entry names its administrator, who cannot
    /// reset themselves or leave the practice without a usable administrator.
    Directory(Site& site, Policy policy, AdminAccess* access = nullptr)
        : site_(site), policy_(std::move(policy)), access_(access) {}

    std::vector<AccountSummary> list();
    AccountSummary show(std::string_view id);
    /// Why an id cannot be given out (it is taken, or was removed), or nothing when it is free.
    std::optional<std::string> id_conflict(std::string_view id);
    /// Whether the account's password is exactly these bytes. It charges no attempt, so its answer may only
    /// choose the spelling that goes to the gate, and must not be shown. Unknown users take as long.
    bool sealed_under(std::string_view id, const Secret& bytes);

    void add(const Person& person, const Secret& password, Role role = Role::staff);
    /// Adds all of them or none, without passwords.
    std::vector<Invitation> invite(const std::vector<Person>& people, Run run = Run::real,
                                   Role role = Role::staff);
    /// A new code, for someone who has no password yet; it revokes the one before.
    Invitation reinvite(std::string_view id);
    void import_profile(const LegacyProfile& profile, Run run = Run::real);

    /// Returns the person as stored.
    Person edit(std::string_view id, const PersonEdit& changes);
    void set_role(std::string_view id, Role role);
    void disable(std::string_view id);
    void enable(std::string_view id);
    /// Lifts every limit on the account.
    void unlock(std::string_view id);
    /// The id is never given out again.
    void remove(std::string_view id);
    Invitation reset(std::string_view id, const std::string& verified_by, const std::string& reason);
    /// The note may be empty.
    Invitation reset(std::string_view id, IdentityCheck check, const std::string& note = {});

protected:
    template <class Work>
    auto read(Work work) {
        return transaction(Store::Access::read, work);
    }
    template <class Work>
    auto write(Work work) {
        return transaction(Store::Access::write, work);
    }
    [[nodiscard]] const Site& site() const { return site_; }
    static Account existing_account(Ledger& ledger, std::string_view typed);
    static AccountSummary summary_of(const Account& account, Time now);
    void audit(Ledger& ledger, const Account& account, const char* action, std::string detail = {}) const;

private:
    template <class Work, class Result = std::invoke_result_t<Work&, Ledger&>>
    Result transaction(Store::Access access, Work& work) {
        if constexpr (std::is_void_v<Result>) {
            transact(access, std::ref(work));
        } else {
            std::optional<Result> result;
            transact(access, [&](Ledger& ledger) { result.emplace(work(ledger)); });
            return std::move(*result);
        }
    }
    void transact(Store::Access access, const std::function<void(Ledger&)>& work);
    [[nodiscard]] bool is_own(const Account& account) const;
    void require_other_administrator(Ledger& ledger, const Account& leaving) const;
    Invitation reset_with_detail(std::string_view id, const std::string& detail);

    Site& site_;
    Policy policy_;
    AdminAccess* access_;
};

}  // namespace aza
