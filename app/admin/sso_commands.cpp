#include "app/admin/context.hpp"
#include "app/common/system_clock.hpp"
#include "core/sso/clients.hpp"
#include "core/sso/signing_keys.hpp"

namespace aza::admin {

Status client_add(Context& context) {
    const ClientArguments& given = context.arguments.client;
    const std::vector<std::string> groups = checked_groups(split_groups(given.groups.value_or("")));
    if (given.groups && groups.empty()) {
        throw BadInput("--groups names no group; leave it out to admit everyone");
    }
    const Secret secret =
        sso::add_client(context.site(), {given.name, given.redirect_uris, given.start_url, given.logout_uri,
                                         groups, given.refuse_pin, given.allow_password_alone});
    const Fields fields{{"client_id", given.name}, {"client_secret", &secret}};
    if (context.arguments.json) {
        context.answer(fields, "");
    } else {
        print_fields(fields);
        print_line("The secret is not shown again.");
    }
    if (given.logout_uri.empty()) {
        print_notice("Without --logout-uri, this application will not hear when someone signs out.");
    }
    return Status::done;
}

Status client_list(Context& context) {
    Table table(context.arguments.json);
    for (const sso::Client& client : sso::list_clients(context.site())) {
        table.add({{"client_id", client.name},
                   {"groups", client.groups},
                   {"refuse_pin", client.refuses_pin},
                   {"allow_password_alone", client.allows_password_alone},
                   {"start_url", client.start_url},
                   {"redirect_uris", client.redirect_uris},
                   {"logout_uri", client.logout_uri}});
    }
    table.finish("There is no client.");
    return Status::done;
}

Status client_remove(Context& context) {
    const std::string& name = context.arguments.client.name;
    sso::remove_client(context.site(), name);
    context.answer({{"client_id", name}, {"result", std::string("removed")}},
                   "The client '" + name + "' is removed, and gets no further login.");
    return Status::done;
}

Status sso_key_rotate(Context& context) {
    using OldKeys = sso::SigningKeys::OldKeys;
    Site& site = context.site();
    sso::SigningKeys keys(site.data_folder(), site.key());
    if (!keys.exist()) {
        throw BadInput("there is no signing key in " + site.data_folder().string() +
                       ": run this on the machine of aza-kiosk-sso, which makes the first key as it starts");
    }
    const bool drop = context.arguments.drop_old;
    // The log comes first, so that a store that fails leaves the key as it is.
    site.write([&](Ledger& ledger) {
        ledger.audit({"", "sso_key_rotate", "admin", "done", drop ? "old keys dropped" : ""});
    });
    const std::string id = keys.roll_over(system_time(), drop ? OldKeys::drop : OldKeys::keep_published);
    context.answer(
        {{"result", std::string("rotated")}, {"kid", id}},
        std::string("The sign-on service signs with a new key from now on. ") +
            (drop ? "The old ones are no longer published." : "The old one stays published for a day."));
    return Status::done;
}

}  // namespace aza::admin
