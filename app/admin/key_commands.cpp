#include "app/admin/context.hpp"
#include "core/site/key_file.hpp"
#include "core/ticket/ticket.hpp"

namespace aza::admin {

Status key_rotate(Context& context) {
    Site& site = context.site();
    const RotationSummary summary = site.rotate_key();
    const std::string file = key_file(site.data_folder());
    context.answer({{"result", std::string("rotated")},
                    {"key_file", file},
                    {"rotations", site.key().rotations()},
                    {"records", summary.records},
                    {"damaged_records", summary.damaged_records},
                    {"ticket_key", ticket_public_key_pem(site.key())}},
                   "The site key is replaced. Nobody has to enroll again. Next:");
    if (!context.arguments.json) {
        print_line("- Make a backup: the new key exists only in " + file + ".");
        if (!context.settings.database.empty()) {
            print_line("- Copy that file to every other terminal. Each admits nobody until it has it.");
            print_line("- If a terminal was stolen and the database password is still the same, change it.");
        }
        print_line(
            "- Give the output of 'aza-kioskctl ticket-key' to every API that takes tickets, in place of the "
            "old.");
    }
    if (summary.damaged_records > 0) {
        print_notice("Left as found, and still refused: " +
                     counted(summary.damaged_records, "damaged record.", "damaged records."));
    }
    return Status::done;
}

Status ticket_key(Context& context) {
    Site& site = context.site();
    try {
        // So that a retired key is never handed to an API.
        site.read([](Ledger&) {});
    } catch (const Fault& fault) {
        if (fault.kind() == Fault::Kind::wrong_key) {
            throw;
        }
        print_notice(std::string("The store could not confirm that this key is its present one: ") +
                     fault.what());
    }
    const std::string pem = ticket_public_key_pem(site.key());
    if (context.arguments.json) {
        context.answer({{"algorithm", std::string("EdDSA")}, {"pem", pem}}, "");
    } else {
        print(pem);
    }
    return Status::done;
}

}  // namespace aza::admin
