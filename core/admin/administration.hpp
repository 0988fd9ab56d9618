// Every power of an administrator, for the command line and the window alike. The window's comes from
// Gate::administration, and then each call, reads too, throws Refusal (closed) unless administration is open.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/accounts/directory.hpp"
#include "core/admin/attention.hpp"
#include "core/admin/people_index.hpp"
#include "core/audit/verify.hpp"
#include "core/otp/delivered_token.hpp"
#include "core/signin/reply.hpp"

namespace aza {

struct PeoplePage {
    /// In the order of their names.
    std::vector<AccountSummary> people;
    /// How many match in all.
    std::size_t total = 0;
};

/// Someone who is signed in, or locked, at a terminal.
struct SignInSummary {
    Person person;
    std::string terminal;
    Time since;
    /// As in the audit log.
    std::string method;
    bool locked = false;
    /// Signed out, disabled or reset, and the terminal has not yet answered. It may be off, or cut off.
    bool ending = false;
};

struct AuditQuery {
    std::optional<std::string> account;
    /// From this time on, and before `until`.
    std::optional<Time> since;
    std::optional<Time> until;
    /// The `older` of the page before.
    std::optional<std::int64_t> before;
    std::size_t count = 50;
};

/// An entry with what a sentence about it needs.
struct AuditLine {
    AuditEntry entry;
    /// Empty where the account is unknown or removed.
    std::string account_name;
    /// Who did it: an administrator at the window, or the colleague who took over. Otherwise empty.
    std::string actor;
    std::string actor_name;
    /// The entry's detail without the actor.
    std::string detail;
};

struct AuditPage {
    /// Newest first.
    std::vector<AuditLine> lines;
    /// Nothing on the last page.
    std::optional<std::int64_t> older;
};

struct TokenSummary {
    std::string serial;
    std::string model;
    otp::Hash hash = otp::Hash::sha1;
    unsigned digits = 6;
    Seconds period{30};
    /// Positive when the token is ahead.
    Seconds drift{0};
    std::optional<Time> last_used;
    /// Nothing while it is free.
    std::optional<Person> holder;
};

struct TokenStock {
    /// By serial.
    std::vector<TokenSummary> tokens;
    /// Records that cannot be read.
    std::size_t damaged = 0;
};

struct TokenRemoval {
    std::string serial;
    /// As they are without it.
    std::optional<Profile> holder;
};

class Administration : public Directory {
public:
    static constexpr std::size_t largest_page = 500;

    using Directory::Directory;

    /// Those whose id, name or e-mail address holds each word of the text, whatever its case and accents.
    PeoplePage search(std::string_view text, std::size_t offset, std::size_t count);

    /// By terminal.
    std::vector<SignInSummary> sign_ins();
    /// Ends that person's sign-ins, everywhere or at one terminal, and returns them. From the commit on they
    /// unlock no more and count for no ticket; each terminal writes the end when it next reaches the store.
    std::vector<SignInSummary> sign_out(std::string_view id, const std::optional<std::string>& terminal = {});

    AuditPage audit_page(const AuditQuery& query);
    /// Reads the whole log.
    AuditVerdict verify_audit(const Progress& progress = ignore_progress);

    /// Adds all of them or none. Throws BadInput for a serial or a seed that is there already.
    void import_tokens(const std::vector<otp::DeliveredToken>& delivered, Run run = Run::real);
    TokenStock tokens();
    /// Destroys its seed, also while someone holds it: a lost token must stop working.
    TokenRemoval remove_token(std::string_view serial);

    /// Reads every account.
    Attention attention();

private:
    PeopleIndex index_;
};

}  // namespace aza
