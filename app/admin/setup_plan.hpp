// What `setup` is going to do. Guarantee: making the plan changes nothing.
#pragma once

#include <optional>

#include "app/admin/commands.hpp"
#include "app/admin/config_draft.hpp"
#include "app/admin/system_changes.hpp"
#include "core/site/site_key.hpp"

namespace aza::admin {

struct SetupPlan {
    ConfigDraft config;
    bool creates_store = false;
    /// An existing practice's, for a terminal that has none yet.
    std::optional<SiteKey> key;
    /// Empty leaves the password file as it is.
    Secret database_password;
    std::optional<Person> person;
    /// They have an account but no password, and get a new invitation.
    bool person_exists = false;
    SystemChanges system;
};

/// Asks for what the flags leave open, and tries the answers. Throws BadInput or Fault for one that fails.
SetupPlan plan_setup(const SetupArguments& given, const Settings& current);

}  // namespace aza::admin
