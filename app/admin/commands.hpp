#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "core/accounts/directory.hpp"

namespace aza::admin {

/// The exit status. Scripts rely on these numbers.
enum class Status { done = 0, denied = 1, bad_input = 2, limited = 3, step_needed = 4, fault = 5 };

/// The answers to `setup` that came as flags.
struct SetupArguments {
    std::optional<std::string> practice;
    std::optional<std::string> room;
    std::optional<std::string> language;
    std::optional<std::string> keyboard;
    std::optional<std::string> application;
    std::optional<std::string> browser;
    std::optional<std::string> sso_url;
    std::optional<std::string> user;
    std::optional<std::string> name;
    std::optional<std::string> database;
    std::optional<std::string> key;
    std::optional<std::string> terminal;
    bool password_stdin = false;
    bool yes = false;
};

struct ClientArguments {
    std::string name;
    std::vector<std::string> redirect_uris;
    std::string start_url;
    std::string logout_uri;
    std::optional<std::string> groups;
    bool refuse_pin = false;
    bool allow_password_alone = false;
};

/// Everything that a command line can say.
struct Arguments {
    std::optional<std::string> data_folder;
    std::optional<std::string> config_file;
    bool json = false;
    SetupArguments setup;

    Person person;
    std::string groups;
    PersonEdit edit;
    std::optional<std::string> edited_groups;
    std::string role = "staff";
    bool password_stdin = false;
    std::string verified_by;
    std::string reason;

    std::string file;
    std::optional<std::string> encoding;
    bool dry_run = false;
    std::string serial;

    std::optional<std::string> user;
    std::optional<std::string> terminal;
    std::optional<std::string> since;
    std::optional<std::string> until;
    std::optional<std::size_t> last;
    std::string format;

    ClientArguments client;
    bool drop_old = false;
};

class Context;
using Command = Status (*)(Context&);

Status setup(Context& context);
Status init(Context& context);
Status key_rotate(Context& context);
Status ticket_key(Context& context);
Status backup(Context& context);
Status restore(Context& context);
Status attention(Context& context);
Status doctor(Context& context);
Status verify(Context& context);

Status user_add(Context& context);
Status user_invite(Context& context);
Status user_list(Context& context);
Status user_show(Context& context);
Status user_disable(Context& context);
Status user_enable(Context& context);
Status user_unlock(Context& context);
Status user_remove(Context& context);
Status user_reset(Context& context);
Status user_edit(Context& context);
Status user_role(Context& context);
Status user_sign_out(Context& context);
Status session_list(Context& context);

Status import_profile(Context& context);
Status import_staff(Context& context);
Status import_tokens(Context& context);
Status token_list(Context& context);
Status token_remove(Context& context);

Status client_add(Context& context);
Status client_list(Context& context);
Status client_remove(Context& context);
Status sso_key_rotate(Context& context);

Status audit_list(Context& context);
Status audit_verify(Context& context);
Status audit_export(Context& context);

}  // namespace aza::admin
