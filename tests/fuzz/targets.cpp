#include "tests/fuzz/targets.hpp"

#include <set>

#include "core/accounts/documents.hpp"
#include "core/audit/export.hpp"
#include "core/audit/verify.hpp"
#include "core/backup/backup.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/config/config_file.hpp"
#include "core/import/json_file.hpp"
#include "core/import/profile.hpp"
#include "core/import/secret_text.hpp"
#include "core/import/staff_list.hpp"
#include "tests/core/support/test_site.hpp"

namespace aza::fuzz {
namespace {

const std::string input_name = "the-input";
constexpr std::string_view fuzz_passphrase = "fuzzing passphrase";
constexpr crypto::Cost cheapest{1, 8};

void insist(bool holds, const char* claim) {
    if (!holds) {
        throw std::logic_error(std::string("not true: ") + claim);
    }
}

/// Nothing when `read` refuses the input.
template <class Read>
auto unless_refused(Read read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const BadInput& error) {
        insist(std::string_view(error.what()).find(input_name) != std::string_view::npos,
               "a refusal names the file");
        return std::nullopt;
    }
}

void insist_on_storable(const Person& person, const std::string& other_fields = "{}") {
    insist(checked_person(person) == person, "checking a person again changes nothing");
    const Account stored = parse_account(format_document(Account{person, {}, other_fields}));
    insist(stored.person == person && stored.other_fields == other_fields, "an import survives being stored");
}

bool read_profile(std::string_view input) {
    const auto profile = unless_refused([&] { return parse_profile(input, input_name, "someone"); });
    if (!profile) {
        return false;
    }
    insist_on_storable(profile->person, profile->other_fields);
    parse_json_fields(profile->other_fields, "the kept fields");
    try {
        insist_on_storable(parse_profile(input, input_name, std::nullopt).person);
    } catch (const BadInput& error) {
        insist(std::string_view(error.what()).ends_with("--user"), "only the id can be lacking");
    }
    return true;
}

bool read_staff_list(std::string_view input) {
    const auto list = unless_refused([&] { return parse_staff_list(input, input_name); });
    std::set<std::string> ids;
    for (const auto& member : list.value_or(StaffList{}).members) {
        insist_on_storable(member.person);
        insist(ids.insert(member.person.id).second, "ids are distinct");
    }
    return list.has_value();
}

bool read_secret_line(std::string_view input) {
    const std::optional<Secret> text = decode_secret_line(input, CodeUnits::of(input));
    if (!text) {
        return false;
    }
    insist(is_well_formed_utf8(text->view()), "a decoded secret is UTF-8");
    const std::optional<Secret> again = decode_secret_line(text->view(), {});
    insist(again && again->equals(text->view()), "decoding a secret again changes nothing");
    insist(undecoded_spellings(*text).size() <= 16, "a restore tries few spellings");
    return true;
}

bool read_configuration(std::string_view input) {
    const auto read = unless_refused([&] {
        Settings settings;
        apply_config(settings, input, input_name);
        return settings;
    });
    if (read) {
        insist(read->policy.two_factor_enabled, "no file turns the second factor off");
        insist(read->policy.cost.passes >= 1 && read->policy.cost.memory_kib >= 8, "the cost is possible");
        insist(read->idle_lock > Seconds{0} && read->screen_timeout > Seconds{0}, "time-outs are positive");
        parse_document<Pointer>(format_document(Pointer{read->terminal}));
    }
    return read.has_value();
}

template <class Document>
bool read_document(std::string_view input) {
    std::string written;
    try {
        written = format_document(parse_document<Document>(input));
    } catch (const Fault&) {
        return false;
    }
    insist(format_document(parse_document<Document>(written)) == written, "a document reads back as written");
    return true;
}

bool read_record(std::string_view input) {
    if (!read_document<Account>(input)) {
        return read_document<TerminalRecord>(input) || read_document<JournalRecord>(input) ||
               read_document<AccountCounts>(input) || read_document<Pointer>(input) ||
               read_document<OpenSignIns>(input) || read_document<Token>(input);
    }
    Account account = parse_account(input);
    const Time now{Seconds{1'800'000'000}};
    insist(account.code_attempts.charge(now) || account.code_attempts.wait(now) <= Attempts::window,
           "a limit ends");
    utc_text(account.created);
    return true;
}

ByteSource source_of(std::string_view file) {
    return [file](std::uint64_t offset, std::size_t size) {
        return std::string(file.substr(std::min<std::size_t>(offset, file.size()), size));
    };
}

/// What the backup of an empty site holds under its encryption: a key, and the record that goes with it.
std::string empty_archive() {
    test::TestSite origin;
    std::string file;
    write_backup(
        origin.site(), [&](std::string_view bytes) { file += bytes; }, Secret(fuzz_passphrase),
        ignore_progress, cheapest);
    SealedReader reader(source_of(file), input_name, Secret(fuzz_passphrase));
    std::string archive;
    while (!reader.at_end()) {
        archive += reader.read(1);
    }
    return archive;
}

std::string sealed_archive(std::string_view start, std::string_view rest) {
    std::string file;
    SealedWriter writer([&](std::string_view bytes) { file += bytes; }, Secret(fuzz_passphrase), cheapest);
    writer.write(start);
    writer.write(rest);
    writer.finish();
    return file;
}

/// A cost that the reader would pay, but that would leave no time for anything else.
bool has_slow_cost(std::string_view file) {
    const std::string_view cost = file.substr(std::min(file.size(), backup_magic.size() + 4), 8);
    const std::uint64_t memory_kib = cost.size() == 8 ? from_little_endian(cost.substr(4)) : 0;
    return memory_kib > 64 && memory_kib <= 256 * 1024;
}

/// Restores, and reads what was restored as the admin tool would.
bool restore_and_read(CheckedBackup& backup) try {
    test::TestSite target(test::TestSite::Start::blank);
    try {
        backup.restore(target.settings(), target.clock());
    } catch (const std::runtime_error&) {
        insist(target.on_postgres() || !exists(target.data_folder()), "a refused restore leaves nothing");
        return false;
    }
    verify_audit(target.site());
    target.site().write([](Ledger& ledger) {
        ledger.transaction().scan_audit({}, [](const AuditEntry& entry) {
            insist((audit_csv_line(entry) + audit_json_line(entry)).find('\n') == std::string::npos,
                   "an entry is exported as one line");
        });
        ledger.audit({"", "sign_in", "", "granted", ""});
    });
    Directory(target.site(), target.policy()).list();
    return true;
} catch (const Fault&) {
    return false;
}

/// No mutation gets past the authentication, so the first byte says how to take the rest: '+' is items that
/// follow a sound key, '=' is all that is under the encryption, and anything else starts the file itself.
bool read_backup(std::string_view input) {
    static const std::string sound_start = empty_archive();
    const std::string file = input.starts_with('+')   ? sealed_archive(sound_start, input.substr(1))
                             : input.starts_with('=') ? sealed_archive("", input.substr(1))
                                                      : std::string(input);
    if (has_slow_cost(file)) {
        return false;
    }
    auto backup = unless_refused([&] {
        return CheckedBackup(source_of(file), std::ssize(file), input_name, Secret(fuzz_passphrase));
    });
    return backup && restore_and_read(*backup);
}

}  // namespace

const std::map<std::string, Target>& targets() {
    static const std::map<std::string, Target> all{{"profile", read_profile},
                                                   {"staff_list", read_staff_list},
                                                   {"configuration", read_configuration},
                                                   {"backup", read_backup},
                                                   {"secret_line", read_secret_line},
                                                   {"account", read_record},
                                                   {"sso", answer_sso_requests},
                                                   {"token_csv", read_token_file},
                                                   {"pskc", read_token_file}};
    return all;
}

}  // namespace aza::fuzz
