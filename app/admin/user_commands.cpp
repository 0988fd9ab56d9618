#include "app/admin/context.hpp"
#include "app/admin/secret_input.hpp"
#include "core/base/display_text.hpp"

namespace aza::admin {
namespace {

std::string account_state(const AccountSummary& account) {
    using enum AccountSummary::State;
    switch (account.state) {
        case active: break;
        case imported: return "imported";
        case invited: return "invited";
        case needs_invitation: return "needs_invitation";
        case locked: return "locked";
        case disabled: return "disabled";
    }
    return "active";
}

std::string role_name(Role role) {
    return role == Role::admin ? "admin" : "staff";
}

Role named_role(const std::string& name) {
    if (name != "admin" && name != "staff") {
        throw BadInput("the role must be admin or staff");
    }
    return name == "admin" ? Role::admin : Role::staff;
}

Fields account_fields(const AccountSummary& account) {
    return {{"id", account.person.id},
            {"name", account.person.name},
            {"specialty", account.person.specialty},
            {"clinic", account.person.clinic},
            {"state", account_state(account)},
            {"totp_active", account.totp_active},
            {"backup_codes_left", std::int64_t{account.backup_codes_left}},
            {"disabled", account.disabled},
            {"locked", account.locked},
            {"legacy", account.legacy},
            {"has_password", account.has_password},
            {"has_pin", account.has_pin},
            {"has_badge", account.has_badge},
            {"created", account.created},
            {"last_sign_in", account.last_sign_in},
            {"invitation_expires", account.invitation_expires},
            {"other_fields", RawJson{account.other_fields}},
            {"email", account.person.email},
            {"groups", account.person.groups},
            {"role", role_name(account.role)}};
}

/// An id may hold an apostrophe, and nothing else that a shell minds.
std::string user_command(const char* verb, const std::string& id) {
    const std::string quote = id.find('\'') == std::string::npos ? "" : "\"";
    return std::string("aza-kioskctl user ") + verb + " " + quote + id + quote;
}

std::string enable_advice(const std::string& id) {
    return "The account is disabled, so nothing signs in to it until you run: " + user_command("enable", id);
}

/// What still keeps the person out; empty when nothing does.
std::string remaining_obstacle(const AccountSummary& account) {
    const std::string state = account_state(account);
    if (state == "locked") {
        return "The account is still locked after wrong codes. Run: " +
               user_command("unlock", account.person.id);
    }
    if (state == "needs_invitation") {
        return "There is no password, and no valid invitation. Run: " +
               user_command("invite", account.person.id);
    }
    return account.disabled ? enable_advice(account.person.id) : "";
}

/// For a change that is meant to let someone in again.
Status readmit(Context& context, void (Directory::*change)(std::string_view), const std::string& result) {
    const std::string id = checked_user_id(context.arguments.person.id);
    (context.directory().*change)(id);
    const std::string warning = remaining_obstacle(context.directory().show(id));
    Fields fields{{"id", id}, {"result", result}};
    if (!warning.empty()) {
        fields.push_back({"warning", warning});
    }
    context.answer(fields, "The user '" + id + "' is " + result + (warning.empty() ? "." : ". " + warning));
    return Status::done;
}

Status answer_invitation(const Context& context, const Invitation& invitation) {
    const Person& person = invitation.person;
    Fields fields{{"id", person.id},
                  {"name", person.name},
                  {"invitation", &invitation.code},
                  {"expires", invitation.expires}};
    const std::string warning = invitation.account_disabled ? enable_advice(person.id) : "";
    if (!warning.empty()) {
        fields.push_back({"warning", warning});
    }
    context.answer(fields, "The invitation code for " + person.name + " (" + person.id + "):");
    if (!context.arguments.json) {
        print("\n    ");
        print_value(&invitation.code);
        print("\n\n");
        print_line("It works once, at the kiosk, until " + utc_text(invitation.expires) +
                   ". It is not shown again.");
        if (!warning.empty()) {
            print_line(warning);
        }
    }
    return Status::done;
}

Status change_account(Context& context, void (Directory::*change)(std::string_view),
                      const std::string& result, const char* remark) {
    const std::string id = checked_user_id(context.arguments.person.id);
    (context.directory().*change)(id);
    context.answer({{"id", id}, {"result", result}}, "The user '" + id + "' is " + result + "." + remark);
    return Status::done;
}

}  // namespace

Status user_add(Context& context) {
    Administration directory = context.directory();
    const Role role = named_role(context.arguments.role);
    Person person = context.arguments.person;
    person.groups = split_groups(context.arguments.groups);
    person = checked_person(person);
    if (!context.arguments.password_stdin) {
        return answer_invitation(context, directory.invite({person}, Directory::Run::real, role).front());
    }
    directory.add(person, SecretInput().require_new("password"), role);
    context.answer({{"id", person.id}, {"name", person.name}, {"result", std::string("added")}},
                   "The user '" + person.id + "' is added.");
    return Status::done;
}

Status user_invite(Context& context) {
    return answer_invitation(context, context.directory().reinvite(context.arguments.person.id));
}

Status user_reset(Context& context) {
    const Arguments& arguments = context.arguments;
    return answer_invitation(
        context, context.directory().reset(arguments.person.id, arguments.verified_by, arguments.reason));
}

Status user_edit(Context& context) {
    PersonEdit edit = context.arguments.edit;
    if (context.arguments.edited_groups) {
        edit.groups = split_groups(*context.arguments.edited_groups);
    }
    if (!edit.name && !edit.specialty && !edit.clinic && !edit.email && !edit.groups) {
        throw BadInput("say what to change: --name, --specialty, --clinic, --email or --groups");
    }
    const Person person = context.directory().edit(context.arguments.person.id, edit);
    context.answer({{"id", person.id},
                    {"result", std::string("edited")},
                    {"name", person.name},
                    {"specialty", person.specialty},
                    {"clinic", person.clinic},
                    {"email", person.email},
                    {"groups", person.groups}},
                   "The user '" + person.id + "' is edited.");
    return Status::done;
}

Status user_role(Context& context) {
    const Role role = named_role(context.arguments.role);
    const std::string id = checked_user_id(context.arguments.person.id);
    Administration directory = context.directory();
    directory.set_role(id, role);
    std::string warning;
    if (role == Role::admin && !directory.show(id).totp_active) {
        warning = "Administration opens only once they have set up two-factor sign-in.";
    } else if (role == Role::staff && directory.attention().usable_administrators == 0) {
        warning = "Nobody can administer on the screen now.";
    }
    Fields fields{{"id", id}, {"role", role_name(role)}};
    if (!warning.empty()) {
        fields.push_back({"warning", warning});
    }
    context.answer(fields, "The user '" + id + "' has the role " + role_name(role) +
                               (warning.empty() ? "." : ". " + warning));
    return Status::done;
}

Status user_list(Context& context) {
    Table table(context.arguments.json);
    for (const AccountSummary& account : context.directory().list()) {
        table.add(context.arguments.json ? account_fields(account)
                                         : Fields{{"id", account.person.id},
                                                  {"name", account.person.name},
                                                  {"state", account_state(account)},
                                                  {"2fa", account.totp_active},
                                                  {"last_sign-in", account.last_sign_in},
                                                  {"role", role_name(account.role)}});
    }
    table.finish("There are no users yet. Add one with 'aza-kioskctl user add'.");
    return Status::done;
}

Status user_show(Context& context) {
    const Fields fields = account_fields(context.directory().show(context.arguments.person.id));
    if (context.arguments.json) {
        context.answer(fields, "");
    } else {
        print_fields(fields);
    }
    return Status::done;
}

Status user_disable(Context& context) {
    return change_account(context, &Directory::disable, "disabled", " Open sign-ins end within 10 seconds.");
}

Status user_enable(Context& context) {
    return readmit(context, &Directory::enable, "enabled");
}

Status user_unlock(Context& context) {
    return readmit(context, &Directory::unlock, "unlocked");
}

Status user_remove(Context& context) {
    return change_account(context, &Directory::remove, "removed", " The id is never given out again.");
}

}  // namespace aza::admin
