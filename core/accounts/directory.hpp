// What an administrator does with accounts. Each change is one audited transaction. What cannot be done
// (an unknown or taken id, a guessable password) throws BadInput with the reason.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/accounts/person.hpp"
#include "core/site/site.hpp"

namespace aza {

struct AccountSummary {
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
};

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

class Directory {
public:
    /// A dry run makes every check and stores nothing.
    enum class Run { real, dry };

    Directory(Site& site, Policy policy) : site_(site), policy_(std::move(policy)) {}

    std::vector<AccountSummary> list();
    AccountSummary show(std::string_view id);
    /// Why an id cannot be given out (it is taken, or was removed), or nothing when it is free.
    std::optional<std::string> id_conflict(std::string_view id);
    /// Whether the account's password is exactly these bytes. It charges no attempt, so its answer may only
    /// choose the spelling that goes to the gate, and must not be shown. Unknown users take as long.
    bool sealed_under(std::string_view id, const Secret& bytes);

    void add(const Person& person, const Secret& password);
    /// Adds all of them or none, without passwords.
    std::vector<Invitation> invite(const std::vector<Person>& people, Run run = Run::real);
    /// A new code, for someone who has no password yet; it revokes the one before.
    Invitation reinvite(std::string_view id);
    void import_profile(const LegacyProfile& profile, Run run = Run::real);

    void disable(std::string_view id);
    void enable(std::string_view id);
    /// Lifts every limit on the account.
    void unlock(std::string_view id);
    /// The id is never given out again.
    void remove(std::string_view id);
    Invitation reset(std::string_view id, const std::string& verified_by, const std::string& reason);

private:
    Site& site_;
    Policy policy_;
};

}  // namespace aza
