#include <algorithm>

#include "app/admin/context.hpp"
#include "core/import/json_file.hpp"
#include "core/import/profile.hpp"
#include "core/import/staff_list.hpp"
#include "core/import/text_file.hpp"

namespace aza::admin {
namespace {

Directory::Run run_of(const Arguments& arguments) {
    return arguments.dry_run ? Directory::Run::dry : Directory::Run::real;
}

template <class Parse>
auto parse_import_file(const Arguments& arguments, std::size_t limit, Parse parse) try {
    const std::string bytes = read_input_file(arguments.file, limit);
    return parse(arguments.encoding ? from_stated_encoding(bytes, *arguments.encoding, arguments.file)
                                    : bytes);
} catch (const UnclearEncoding& error) {
    throw BadInput(std::string(error.what()) + ", or name its encoding with --encoding. A word there reads " +
                   error.readings);
}

}  // namespace

Status import_profile(Context& context) {
    const Arguments& arguments = context.arguments;
    const LegacyProfile profile = parse_import_file(
        arguments, json_size_limit,
        [&](const std::string& bytes) { return parse_profile(bytes, arguments.file, arguments.user); });
    context.directory().import_profile(profile, run_of(arguments));

    const Person& person = profile.person;
    const auto unused =
        std::count_if(profile.backup_codes.begin(), profile.backup_codes.end(),
                      [&](const std::string& hash) { return profile.totp_active && !hash.empty(); });
    const std::string advice = arguments.dry_run ? "Nothing was stored."
                                                 : "Once they have signed in, delete " + arguments.file +
                                                       " and every copy of it: it guards its secrets badly.";
    context.answer({{"id", person.id},
                    {"name", person.name},
                    {"specialty", person.specialty},
                    {"clinic", person.clinic},
                    {"totp_active", profile.totp_active},
                    {"backup_codes_left", std::int64_t{unused}},
                    {"dry_run", arguments.dry_run},
                    {"advice", advice}},
                   (arguments.dry_run ? "Would import " : "Imported ") + person.name + " as the user '" +
                       person.id + "'" +
                       (arguments.user ? "." : " (made from the name; --user chooses another id)."));
    if (!arguments.json) {
        print_line(profile.totp_active
                       ? "The password, the phone and " +
                             counted(unused, "unused backup code", "unused backup codes") + " keep working."
                       : "The password keeps working. Two-factor sign-in is not set up.");
        print_line(advice);
    }
    return Status::done;
}

Status import_staff(Context& context) {
    const Arguments& arguments = context.arguments;
    const StaffList list = parse_import_file(arguments, staff_size_limit, [&](const std::string& bytes) {
        return parse_staff_list(bytes, arguments.file);
    });
    Administration directory = context.directory();
    std::vector<Person> people;
    for (const StaffList::Member& member : list.members) {
        if (const auto conflict = directory.id_conflict(member.person.id)) {
            refuse_line(arguments.file, member.line, *conflict + "; nobody was imported");
        }
        people.push_back(member.person);
    }
    const auto invitations = directory.invite(people, run_of(arguments));

    const bool with_contacts = std::any_of(people.begin(), people.end(), [](const Person& person) {
        return !person.email.empty() || !person.groups.empty();
    });
    Table table(arguments.json);
    for (const Invitation& invitation : invitations) {
        const Person& person = invitation.person;
        Fields row{{"id", person.id},
                   {"name", person.name},
                   {"specialty", person.specialty},
                   {"clinic", person.clinic}};
        if (!arguments.dry_run) {
            row.push_back({"invitation", &invitation.code});
            row.push_back({"expires", invitation.expires});
        }
        if (with_contacts) {
            row.push_back({"email", person.email});
            row.push_back({"groups", person.groups});
        }
        table.add(std::move(row));
    }
    table.finish("");
    for (const std::string& column : list.ignored_columns) {
        print_notice("The column '" + column + "' was ignored.");
    }
    for (const StaffList::Omission& cell : list.ignored_cells) {
        print_notice("A cell of line " + std::to_string(cell.line) + " was ignored: " + cell.what + ".");
    }
    for (const StaffList::Omission& omission : list.omissions) {
        print_notice("Line " + std::to_string(omission.line) + " was left out: it is " + omission.what + ".");
    }
    if (!arguments.json) {
        const std::string count = counted(std::ssize(people), "person", "people");
        print("\n");
        print_line(arguments.dry_run
                       ? "Would invite " + count + ". Nothing was stored."
                       : "Invited " + count +
                             ". Give each their own code: it works once, and is not shown again.");
    }
    return Status::done;
}

}  // namespace aza::admin
