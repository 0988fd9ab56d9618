#include "app/admin/context.hpp"
#include "core/base/display_text.hpp"

namespace aza::admin {

Status attention(Context& context) {
    const Attention found = context.directory().attention();
    Table table(context.arguments.json);
    const auto add = [&](const char* subject, std::size_t count, const std::string& message,
                         const std::vector<std::string>& users = {}) {
        if (count > 0) {
            table.add({{"subject", std::string(subject)},
                       {"count", static_cast<std::int64_t>(count)},
                       {"message", message},
                       {"users", users}});
        }
    };
    const auto add_people = [&](const char* subject, const Attention::People& people, const char* message) {
        std::vector<std::string> ids;
        ids.reserve(people.first.size());
        for (const Person& person : people.first) {
            ids.push_back(person.id);
        }
        add(subject, people.count, message, ids);
    };
    add("no_administrator", found.usable_administrators == 0 ? 1 : 0,
        "Nobody can administer on the screen; see 'user role'.");
    add_people("no_second_factor", found.without_second_factor, "They sign in with a password alone.");
    add_people("few_backup_codes", found.low_on_backup_codes, "They should get new backup codes.");
    add_people("locked", found.locked, "They need 'user unlock'.");
    add("damaged_accounts", found.damaged_accounts, "Their records were changed without the site key.");
    for (const Attention::Burst& burst : found.bursts) {
        add("failures", burst.failures, "At " + burst.terminal + ", from " + utc_text(burst.from) + ".",
            burst.accounts);
    }
    add("backup", found.backup_overdue ? 1 : 0,
        found.last_backup ? "The last backup is of " + utc_text(*found.last_backup) + "."
                          : "No backup is on record.");
    table.finish("Nothing needs attention.");
    return Status::done;
}

}  // namespace aza::admin
