// What the administration's screens ask of the worker, and what it answers.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "app/common/findings.hpp"
#include "core/admin/administration.hpp"

namespace aza::kiosk::admin {

/// A change. Input waits for its answer.
struct Command {
    enum class Kind { add, edit, reinvite, reset, disable, enable, unlock, promote, demote, sign_out };

    Kind kind = Kind::add;
    /// For `edit`, as they were before.
    Person person;
    PersonEdit changes;
    IdentityCheck check = IdentityCheck::known_in_person;
    /// Where to sign them out.
    std::string terminal;
};

/// The answer to a command that was carried out.
struct Done {
    Command::Kind kind = Command::Kind::add;
    Person person;
    std::optional<aza::Invitation> invitation;
};

namespace query {

struct People {
    std::string text;
    std::size_t offset = 0;
    std::size_t count = 0;
};
struct Account {
    std::string id;
};
struct SignIns {};
struct Tokens {};
struct Verdict {};
struct Concerns {};

}  // namespace query

using Query = std::variant<query::People, query::Account, query::SignIns, query::Tokens, AuditQuery,
                           query::Verdict, query::Concerns>;

/// A read. Input goes on while it is under way.
struct Load {
    unsigned number = 0;
    Query query;
};

struct Matches {
    query::People query;
    PeoplePage page;
};

/// All that needs attention, in the practice and on this terminal.
struct Concerns {
    Attention practice;
    /// Only those that are not in order.
    Findings terminal;
};

struct Loaded {
    unsigned number = 0;
    std::variant<Matches, AccountSummary, std::vector<SignInSummary>, TokenStock, AuditPage, AuditVerdict,
                 Concerns, Refusal::Cause, Fault::Kind>
        content;
};

struct Close {};

using Request = std::variant<Command, Load, Close>;
using Answer = std::variant<Done, Refusal::Cause, Loaded>;

}  // namespace aza::kiosk::admin
