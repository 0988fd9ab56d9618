#include <CLI/CLI.hpp>

#include "app/common/option_values.hpp"
#include "app/sso/journal.hpp"
#include "app/sso/service.hpp"
#include "core/base/fault.hpp"

int main(int count, char** arguments) {
    constexpr int exit_failure = 1;
    constexpr int exit_bad_usage = 2;

    aza::sso::Flags flags;
    CLI::App program("OpenID Connect for those who are signed in at an AzA Kiosk terminal.", "aza-kiosk-sso");
    const auto option = [&](const char* name, const char* kind, auto& target, const char* description) {
        program.add_option(name, target, description)->type_name(kind)->check(aza::refuse_empty_value);
    };
    option("--data", "DIR", flags.data, "The folder of site.key");
    option("--config", "FILE", flags.config, "The settings, instead of config.json in that folder");
    option("--listen", "HOST:PORT", flags.listen, "By default that of sso_url, if it starts with http://");
    option("--tls-certificate", "FILE", flags.tls_certificate, "The certificate and its chain, as PEM");
    option("--tls-key", "FILE", flags.tls_key, "Its private key. Without TLS, only loopback is served");
    program.set_version_flag("--version", "aza-kiosk-sso " AZA_VERSION);
    try {
        aza::parse_options(program, count, arguments);
        aza::sso::run_service(flags);
        return 0;
    } catch (const CLI::ParseError& error) {
        return program.exit(error) == 0 ? 0 : exit_bad_usage;
    } catch (const std::exception& error) {
        aza::sso::log_trouble(error.what());
        return dynamic_cast<const aza::BadInput*>(&error) != nullptr ? exit_bad_usage : exit_failure;
    }
}
