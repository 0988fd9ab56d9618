#include "app/admin/context.hpp"

namespace aza::admin {

Status session_list(Context& context) {
    Table table(context.arguments.json);
    for (const SignInSummary& sign_in : context.directory().sign_ins()) {
        table.add({{"terminal", sign_in.terminal},
                   {"id", sign_in.person.id},
                   {"name", sign_in.person.name},
                   {"state", std::string(sign_in.ending   ? "ending"
                                         : sign_in.locked ? "locked"
                                                          : "signed_in")},
                   {"since", sign_in.since},
                   {"method", sign_in.method}});
    }
    table.finish("Nobody is signed in.");
    return Status::done;
}

Status user_sign_out(Context& context) {
    const std::string id = checked_user_id(context.arguments.person.id);
    const std::optional<std::string>& only_at = context.arguments.terminal;
    std::vector<std::string> terminals;
    for (const SignInSummary& sign_in : context.directory().sign_out(id, only_at)) {
        terminals.push_back(sign_in.terminal);
    }
    const std::string user = "The user '" + id + "' ";
    context.answer({{"id", id},
                    {"result", std::string(terminals.empty() ? "not_signed_in" : "signed_out")},
                    {"terminals", terminals}},
                   terminals.empty()
                       ? user + "has no sign-in to end" + (only_at ? " at that terminal." : ".")
                       : user + "is signed out at " + joined(terminals) +
                             ". A terminal obeys within seconds, or when it next reaches the store.");
    return Status::done;
}

}  // namespace aza::admin
