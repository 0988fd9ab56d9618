#include "app/admin/command_line.hpp"

#include <CLI/CLI.hpp>

#include "app/common/option_values.hpp"
#include "core/base/fault.hpp"

namespace aza::admin {
namespace {

constexpr const char* main_footer = R"(Examples:
  aza-kioskctl setup
  aza-kioskctl init
  aza-kioskctl user add anna --name "Anna Beispiel"
  aza-kioskctl import staff staff.csv --dry-run
  aza-kioskctl user reset --help

Secrets come on standard input, never as arguments.
Exit status: 0 done or granted, 1 denied or check failed, 2 bad usage or input,
3 rate-limited, 4 a further step is needed, 5 store or key fault.)";

class CommandLine {
public:
    explicit CommandLine(Arguments& arguments) : arguments_(arguments) {
        app_.fallthrough();
        app_.require_subcommand(0, 1);
        app_.footer(main_footer);
        app_.set_version_flag("--version", "aza-kioskctl " AZA_VERSION);
        option(app_, "--data", "DIR", arguments.data_folder, "The folder with site.key and the store");
        option(app_, "--config", "FILE", arguments.config_file, "The settings, instead of DIR/config.json");
        app_.add_flag("--json", arguments.json, "Answer in JSON, errors too");

        add_setup_command();
        command(app_, "init", init, "Create the site key and an empty store", "init --data /srv/aza");
        add_user_commands(group("user", "Add, list and recover accounts"));
        command(group("session", "See who is signed in"), "list", session_list,
                "List who is signed in or locked, and where", "session list");
        command(app_, "attention", attention,
                "List missing second factors, bursts of failures and an overdue backup", "attention");
        take_id(command(app_, "verify", verify, "Sign in from a script: password on line 1, code on line 2",
                        "verify anna < password-and-code"));
        add_import_commands(
            group("import", "Import a staff list, hardware tokens or a desktop app's profile"));
        add_token_commands(group("token", "List and remove hardware tokens"));
        add_client_commands(group("client", "Register applications for single sign-on"));
        command(group("sso-key", "Replace the sign-on service's key"), "rotate", sso_key_rotate,
                "Sign with a new RSA key; run it on the service's machine", "sso-key rotate")
            .add_flag("--drop-old", arguments.drop_old,
                      "Stop publishing the old keys at once, as after a theft");
        add_audit_commands(group("audit", "Read and check the audit log"));
        take_file(command(app_, "backup", backup,
                          "Write accounts, audit log and site key to one encrypted file",
                          "backup /media/usb/practice.backup < passphrase"));
        take_file(command(app_, "restore", restore, "Fill an empty store from a backup; needs no init",
                          "restore /media/usb/practice.backup < passphrase"));
        command(group("key", "Replace the site key"), "rotate", key_rotate,
                "Replace site.key, as after a theft; other terminals stop until they get the new one",
                "key rotate");
        command(app_, "ticket-key", ticket_key, "Print the public key for sign-in tickets, as PEM",
                "ticket-key > kiosk.pem");
        command(app_, "doctor", doctor, "Check store, key, permissions, clock and settings", "doctor");
    }

    Command parse(int count, const char* const* words) {
        try {
            parse_options(app_, count, words);
        } catch (const CLI::Success& request) {
            app_.exit(request);
            return nullptr;
        } catch (const CLI::ExtrasError&) {
            // The surplus word may be a password, so it is not repeated.
            refuse("an unknown command or option, or one argument too many");
        } catch (const CLI::ConversionError&) {
            // So may the value in --password-stdin=VALUE.
            refuse("a value was given to an option that takes none");
        } catch (const CLI::ParseError& error) {
            refuse(error.what());
        }
        if (chosen_ == nullptr) {
            refuse("a command is needed");
        }
        return chosen_;
    }

private:
    void add_setup_command() {
        SetupArguments& answers = arguments_.setup;
        auto& it = command(
            app_, "setup", setup, "Turn this machine into a terminal; asks for what no flag says",
            "setup --practice \"Praxis Beispiel\" --room Empfang --language de --keyboard ch-de \\\n"
            "    --application https://practice.example/kiosk --user anna --name \"Anna Beispiel\" --yes");
        option(it, "--practice", "NAME", answers.practice, "The practice's name on the screen");
        option(it, "--room", "NAME", answers.room, "The room on the screen; by default the host's name");
        option(it, "--language", "de|fr|it|en", answers.language, "By default the locale's");
        option(it, "--keyboard", "ch-de|ch-fr|de|us", answers.keyboard,
               "Physical and on-screen; by default the language's");
        option(it, "--application", "ADDRESS|COMMAND", answers.application, "What a sign-in opens");
        option(it, "--browser", "COMMAND", answers.browser,
               "For an address; by default firefox-esr or chromium");
        option(it, "--sso-url", "URL", answers.sso_url,
               "The sign-on service; --application then names one of its clients")
            ->check(refuse_empty_value);
        option(it, "--user", "ID", answers.user, "The first person, who becomes an administrator");
        option(it, "--name", "NAME", answers.name, "Their name on screen");
        option(it, "--database", "URI", answers.database, "The practice's PostgreSQL, without a password");
        it.add_flag("--password-stdin", answers.password_stdin, "Read the database's password");
        option(it, "--key", "FILE", answers.key, "A copy of site.key, to join an existing practice");
        option(it, "--terminal", "NAME", answers.terminal,
               "Unique in the practice; by default the host's name");
        it.add_flag("--dry-run", arguments_.dry_run, "Say what would change, and change nothing");
        it.add_flag("--yes", answers.yes, "Ask nothing: take the defaults, and go ahead");
        // It works on the service's own files only.
        it.footer("Also takes --json.\n\n" + it.get_footer().substr(it.get_footer().find("Example:")));
    }

    void add_user_commands(CLI::App& user) {
        auto& add = take_id(command(user, "add", user_add, "Add a person, and print their invitation code",
                                    R"(user add anna --name "Anna Beispiel" --specialty Empfang)"));
        option(add, "--name", "NAME", arguments_.person.name, "The name on screen")->required();
        option(add, "--specialty", "TEXT", arguments_.person.specialty, "Such as Dermatologie");
        option(add, "--clinic", "TEXT", arguments_.person.clinic, "The practice or site");
        option(add, "--email", "ADDRESS", arguments_.person.email, "For applications; nothing is sent to it");
        option(add, "--groups", "A,B", arguments_.groups, "For applications, with commas between");
        option(add, "--role", "admin|staff", arguments_.role, "By default staff");
        add.add_flag("--password-stdin", arguments_.password_stdin, "Read a password instead of inviting");

        auto& edit =
            take_id(command(user, "edit", user_edit, "Change a person's details; an empty value clears one",
                            "user edit anna --email anna@example.org --groups reception,lab"));
        option(edit, "--name", "NAME", arguments_.edit.name, "The name on screen");
        option(edit, "--specialty", "TEXT", arguments_.edit.specialty, "Such as Dermatologie");
        option(edit, "--clinic", "TEXT", arguments_.edit.clinic, "The practice or site");
        option(edit, "--email", "ADDRESS", arguments_.edit.email, "For applications; nothing is sent to it");
        option(edit, "--groups", "A,B", arguments_.edited_groups, "All of their groups, with commas between");
        auto& role =
            take_id(command(user, "role", user_role, "Give or take the right to administer on the screen",
                            "user role anna admin"));
        option(role, "ROLE", "", arguments_.role, "admin or staff")->required();
        auto& sign_out =
            take_id(command(user, "sign-out", user_sign_out, "End a person's sign-ins; unsaved work is lost",
                            "user sign-out anna"));
        option(sign_out, "--terminal", "NAME", arguments_.terminal, "Only at this terminal")
            ->check(refuse_empty_value);

        take_id(command(user, "invite", user_invite, "Print a new invitation code, revoking the old",
                        "user invite anna"));
        command(user, "list", user_list, "List all accounts", "user list --json");
        take_id(command(user, "show", user_show, "Show one account", "user show anna"));
        take_id(command(user, "disable", user_disable, "Refuse sign-ins, and end open ones",
                        "user disable anna"));
        take_id(command(user, "enable", user_enable, "Allow sign-ins again", "user enable anna"));
        take_id(command(user, "unlock", user_unlock, "Lift the limits after wrong passwords or codes",
                        "user unlock anna"));
        take_id(command(user, "remove", user_remove, "Remove an account; its id is never reused",
                        "user remove anna"));

        auto& reset = take_id(
            command(user, "reset", user_reset, "Clear password and 2FA, and print an invitation code",
                    R"(user reset anna --verified-by "Dr. Muster, in person" --reason "phone lost")"));
        option(reset, "--verified-by", "WHO", arguments_.verified_by, "Who checked the person's identity")
            ->required();
        option(reset, "--reason", "TEXT", arguments_.reason, "Why; both go to the audit log")->required();
    }

    void add_import_commands(CLI::App& parent) {
        auto& profile =
            command(parent, "profile", import_profile, "Take over a profile of the AzA desktop app",
                    "import profile kg_diktat_user_profile.json --user anna");
        option(profile, "--user", "ID", arguments_.user,
               "The new account's id; by default made from the name");
        auto& staff = command(parent, "staff", import_staff,
                              "Invite everyone in a CSV file: id, name, specialty, clinic, email, groups",
                              "import staff staff.csv --dry-run");
        auto& tokens = command(parent, "tokens", import_tokens,
                               "Add a vendor's hardware tokens: CSV, or PSKC with any key on standard input",
                               "import tokens delivery.pskc < key-or-passphrase");
        for (CLI::App* each : {&profile, &staff, &tokens}) {
            take_file(*each);
            option(*each, "--encoding", "NAME", arguments_.encoding,
                   "The file's code page, such as macintosh, cp850 or windows-1250");
            each->add_flag("--dry-run", arguments_.dry_run, "Check everything, and store nothing");
        }
    }

    void add_token_commands(CLI::App& token) {
        command(token, "list", token_list, "List the tokens and who holds them", "token list");
        auto& remove = command(token, "remove", token_remove, "Remove a lost or broken token, with its seed",
                               "token remove 0012345678");
        option(remove, "SERIAL", "", arguments_.serial, "As printed on the token")->required();
    }

    void add_client_commands(CLI::App& parent) {
        ClientArguments& client = arguments_.client;
        auto& add = command(parent, "add", client_add, "Register an application, and print its secret once",
                            "client add pacs --redirect-uri https://pacs.example/oidc "
                            "--start-url https://pacs.example/");
        add.add_option("--redirect-uri", client.redirect_uris,
                       "Where a code may go, exactly; may be repeated")
            ->type_name("URI")
            ->allow_extra_args(false)
            ->required();
        option(add, "--start-url", "URL", client.start_url, "Where the browser goes after the ticket")
            ->required();
        option(add, "--logout-uri", "URI", client.logout_uri, "Where back-channel logouts are posted");
        option(add, "--groups", "A,B", client.groups, "Admit only members of one of these");
        add.add_flag("--refuse-pin", client.refuse_pin, "Refuse sign-ins by quick return");
        add.add_flag("--allow-password-alone", client.allow_password_alone, "Admit people without 2FA");
        command(parent, "list", client_list, "List the applications", "client list");
        auto& remove =
            command(parent, "remove", client_remove, "Remove an application", "client remove pacs");
        for (CLI::App* each : {&add, &remove}) {
            option(*each, "NAME", "", client.name, "Its name, which is its client_id")->required();
        }
    }

    void add_audit_commands(CLI::App& audit) {
        auto& list = command(audit, "list", audit_list, "List entries, oldest first",
                             "audit list --user anna --since 2027-01-15");
        list.add_option_function<std::string>(
                "--last", [this](const std::string& text) { take_last(text); }, "Only the newest N")
            ->type_name("N");
        command(audit, "verify", audit_verify, "Check that no entry was edited, removed or reordered",
                "audit verify");
        auto& exporter = command(audit, "export", audit_export, "Write entries to standard output",
                                 "audit export --format csv > audit.csv");
        option(exporter, "--format", "csv|jsonl", arguments_.format, "By default csv, or jsonl with --json");
        for (CLI::App* each : {&list, &exporter}) {
            option(*each, "--user", "ID", arguments_.user, "Only this account")->check(refuse_empty_value);
            option(*each, "--terminal", "NAME", arguments_.terminal, "Only this terminal")
                ->check(refuse_empty_value);
            option(*each, "--since", "TIME", arguments_.since,
                   "From this time on, in UTC: 2027-01-15 or 2027-01-15T08:30");
            option(*each, "--until", "TIME", arguments_.until, "Before this time");
        }
    }

    void take_last(const std::string& text) {
        if (text.empty() || text.size() > 9 || text.find_first_not_of("0123456789") != std::string::npos) {
            refuse("--last must be a whole number");
        }
        arguments_.last = std::stoul(text);
    }

    CLI::App& group(const char* name, const char* description) {
        return *app_.add_subcommand(name, description)
                    ->require_subcommand(0, 1)
                    ->footer("Each of these has its own --help, with an example.");
    }
    CLI::App& command(CLI::App& parent, const char* name, Command function, const char* description,
                      const std::string& example) {
        CLI::App* added = parent.add_subcommand(name, description);
        added->footer("Also takes --data DIR, --config FILE and --json.\n\nExample:\n  aza-kioskctl " +
                      example);
        return *added->callback([this, function] { chosen_ = function; });
    }
    template <class Text>
    static CLI::Option* option(CLI::App& parent, const char* name, const char* kind, Text& target,
                               const char* description) {
        return parent
            .add_option_function<std::string>(
                name, [&target](const std::string& text) { target = text; }, description)
            ->type_name(kind);
    }
    CLI::App& take_id(CLI::App& parent) {
        option(parent, "ID", "", arguments_.person.id, "The name typed at sign-in")->required();
        return parent;
    }
    void take_file(CLI::App& parent) {
        option(parent, "FILE", "", arguments_.file, "The file's path")->required();
    }

    [[noreturn]] void refuse(const std::string& cause) const {
        std::string words = app_.get_name();
        for (const CLI::App* level = &app_; !level->get_subcommands().empty();) {
            level = level->get_subcommands().front();
            words += " " + level->get_name();
        }
        throw BadInput(cause + "; see '" + words + " --help'");
    }

    Arguments& arguments_;
    CLI::App app_{"Administers the accounts, audit log and backups of AzA Kiosk.", "aza-kioskctl"};
    Command chosen_ = nullptr;
};

}  // namespace

Command parse_command_line(int count, const char* const* words, Arguments& arguments) {
    // Known before parsing, so that an error in the command line itself can come as JSON.
    arguments.json = std::find(words, words + count, std::string_view("--json")) != words + count;
    return CommandLine(arguments).parse(count, words);
}

}  // namespace aza::admin
