#include "app/admin/context.hpp"
#include "app/admin/secret_input.hpp"
#include "core/import/text_file.hpp"
#include "core/token_files/token_file.hpp"

namespace aza::admin {
namespace {

Secret read_transport_secret(TransportSecret kind) {
    const std::string what = kind == TransportSecret::passphrase ? "passphrase of the token file"
                                                                 : "key of the token file, in hex,";
    Secret secret =
        SecretInput().read_text(kind == TransportSecret::passphrase ? "passphrase" : "key in hex");
    if (secret.empty()) {
        throw BadInput("the " + what + " is missing: it goes on standard input");
    }
    return secret;
}

std::vector<otp::DeliveredToken> read_token_file(const Arguments& arguments) try {
    const std::string bytes = read_input_file(arguments.file, token_file_size_limit);
    return parse_token_file(
        arguments.encoding ? from_stated_encoding(bytes, *arguments.encoding, arguments.file) : bytes,
        arguments.file, read_transport_secret);
} catch (const UnclearEncoding& error) {
    // The doubtful word is not shown, since it may run on into a seed.
    throw BadInput(std::string(error.what()) + ", or name its encoding with --encoding");
}

Fields token_kind_fields(const std::string& serial, const std::string& model, unsigned digits, Seconds period,
                         otp::Hash hash) {
    return {{"serial", serial},
            {"model", model},
            {"digits", std::int64_t{digits}},
            {"period", std::int64_t{period.count()}},
            {"algorithm", std::string(otp::hash_name(hash))}};
}

}  // namespace

Status import_tokens(Context& context) {
    const Arguments& arguments = context.arguments;
    const std::vector<otp::DeliveredToken> tokens = read_token_file(arguments);
    context.directory().import_tokens(tokens, arguments.dry_run ? Directory::Run::dry : Directory::Run::real);

    Table table(arguments.json);
    for (const otp::DeliveredToken& token : tokens) {
        const otp::Authenticator& kind = token.authenticator;
        table.add(token_kind_fields(token.serial, token.model, kind.digits, kind.period, kind.hash));
    }
    table.finish("");
    const std::string count = counted(std::ssize(tokens), "token", "tokens");
    const std::string summary =
        arguments.dry_run
            ? "Would import " + count + ". Nothing was stored."
            : "Imported " + count + ". People claim theirs at the kiosk, by serial and code. Now delete " +
                  arguments.file + " and every copy of it: whoever reads the seeds can make the codes.";
    if (arguments.json) {
        print_notice(summary);
    } else {
        print("\n");
        print_line(summary);
    }
    return Status::done;
}

Status token_list(Context& context) {
    const TokenStock stock = context.directory().tokens();
    Table table(context.arguments.json);
    for (const TokenSummary& token : stock.tokens) {
        Fields row = token_kind_fields(token.serial, token.model, token.digits, token.period, token.hash);
        row.push_back({"holder", token.holder.value_or(Person{}).id});
        row.push_back({"last_used", token.last_used});
        row.push_back({"drift_seconds", std::int64_t{token.drift.count()}});
        table.add(std::move(row));
    }
    table.finish("There are no tokens. 'import tokens' reads a vendor's file.");
    if (stock.damaged > 0) {
        print_notice(
            counted(static_cast<std::int64_t>(stock.damaged), "token record is", "token records are") +
            " damaged and not listed. 'token remove' takes such a token's serial.");
        return Status::fault;
    }
    return Status::done;
}

Status token_remove(Context& context) {
    const TokenRemoval removal = context.directory().remove_token(context.arguments.serial);
    const Profile holder = removal.holder.value_or(Profile{});
    const bool was_last = removal.holder && holder.authenticators.empty();
    std::string text = "Removed the token '" + removal.serial + "'.";
    if (was_last) {
        text += " It was the last authenticator of '" + holder.person.id + "', who now needs " +
                (holder.backup_codes_left > 0 ? "a backup code, and then enrolls again." : "'user reset'.");
    } else if (removal.holder) {
        text += " It no longer signs in '" + holder.person.id + "'.";
    }
    context.answer({{"serial", removal.serial},
                    {"result", std::string("removed")},
                    {"holder", holder.person.id},
                    {"was_last_authenticator", was_last}},
                   text);
    return Status::done;
}

}  // namespace aza::admin
