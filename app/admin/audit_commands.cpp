#include "app/admin/audit_words.hpp"
#include "app/admin/context.hpp"
#include "app/admin/progress_line.hpp"
#include "core/audit/export.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"

namespace aza::admin {
namespace {

std::optional<Time> time_option(const std::string& name, const std::optional<std::string>& text) {
    const auto time = text ? parse_utc(*text) : std::nullopt;
    if (text && !time) {
        throw BadInput(name +
                       " must be a date or time in UTC, such as 2027-01-15 or 2027-01-15T08:30, but is '" +
                       *text + "'");
    }
    return time;
}

/// The entries that the command line asks for, with the number of the newest in the log.
void each_chosen_entry(Context& context,
                       const std::function<void(const AuditEntry&, std::int64_t newest)>& visit) {
    const Arguments& arguments = context.arguments;
    if (arguments.terminal && !is_well_formed_utf8(*arguments.terminal)) {
        throw BadInput("--terminal is not valid UTF-8");
    }
    const AuditFilter filter{arguments.user ? std::optional(checked_user_id(*arguments.user)) : std::nullopt,
                             arguments.terminal, time_option("--since", arguments.since),
                             time_option("--until", arguments.until)};
    context.site().read([&](Ledger& ledger) {
        Transaction& transaction = ledger.transaction();
        const std::int64_t newest = transaction.last_audit_entry().value_or(AuditEntry{}).sequence;
        // Counting first keeps the memory flat, however many are asked for.
        std::size_t left = 0;
        if (arguments.last) {
            transaction.scan_audit(filter, [&](const AuditEntry&) { ++left; });
        }
        transaction.scan_audit(filter, [&](const AuditEntry& entry) {
            if (!arguments.last || left-- <= *arguments.last) {
                visit(entry, newest);
            }
        });
    });
}

const char* flaw_name(AuditVerdict::Flaw flaw) {
    switch (flaw) {
        case AuditVerdict::Flaw::edited: return "edited";
        case AuditVerdict::Flaw::removed: return "removed";
        case AuditVerdict::Flaw::reordered: return "reordered";
        case AuditVerdict::Flaw::cut_off: return "cut_off";
        case AuditVerdict::Flaw::none: break;
    }
    return "intact";
}

}  // namespace

std::string describe_verdict(const AuditVerdict& verdict) {
    const std::string entry = std::to_string(verdict.sequence);
    if (verdict.flaw == AuditVerdict::Flaw::cut_off) {
        return "The end of the audit log was cut off: entry " + entry +
               " is gone, though this terminal noted that the log had come at least that far.";
    }
    if (verdict.flaw != AuditVerdict::Flaw::none) {
        return "Audit entry " + entry + " was " + flaw_name(verdict.flaw) +
               (verdict.rests_on_retired_key ? ". The entries before it rest on a retired site key, whose "
                                               "holder may have changed any of them."
                                             : ". The entries before it are intact.");
    }
    std::string text =
        "The audit log is intact, with " + counted(verdict.sound_entries, "entry.", "entries.");
    if (verdict.restored_at) {
        text += " Entry " + std::to_string(*verdict.restored_at) +
                " records a restore, which dropped entries made after the backup.";
    }
    if (!verdict.end_checked && verdict.sound_entries > 0) {
        text +=
            " This terminal has noted no entry of its own, so it cannot tell whether the end was cut off.";
    }
    return text;
}

Status audit_list(Context& context) {
    Table table(context.arguments.json);
    each_chosen_entry(context, [&](const AuditEntry& entry, std::int64_t) {
        const AuditEvent& event = entry.event;
        table.add({{"sequence", entry.sequence},
                   {"time", entry.time},
                   {"terminal", entry.terminal},
                   {"account", event.account},
                   {"action", event.action},
                   {"method", event.method},
                   {"outcome", event.outcome},
                   {"detail", event.detail}});
    });
    table.finish("No entry matches.");
    return Status::done;
}

Status audit_export(Context& context) {
    const std::string& format = context.arguments.format;
    if (!format.empty() && format != "csv" && format != "jsonl") {
        throw BadInput("--format must be csv or jsonl");
    }
    const bool csv = format.empty() ? !context.arguments.json : format == "csv";
    // Held back until the store has answered, so that an error leaves no half of a file.
    std::string header = csv ? std::string(audit_csv_header) + "\r\n" : "";
    const bool to_screen = ::isatty(STDOUT_FILENO) == 1;
    ProgressLine progress("Exporting");
    each_chosen_entry(context, [&](const AuditEntry& entry, std::int64_t newest) {
        print(std::exchange(header, ""));
        print(csv ? audit_csv_line(entry) + "\r\n" : audit_json_line(entry) + "\n");
        if (!to_screen) {
            progress(entry.sequence, newest);
        }
    });
    print(header);
    return Status::done;
}

Status audit_verify(Context& context) {
    ProgressLine progress("Checking");
    const AuditVerdict verdict = verify_audit(context.site(), std::ref(progress));
    progress.clear();
    const bool intact = verdict.flaw == AuditVerdict::Flaw::none;
    context.answer({{"result", std::string(flaw_name(verdict.flaw))},
                    {"sequence", intact ? Value(RawJson{"null"}) : Value(verdict.sequence)},
                    {"sound_entries", verdict.sound_entries},
                    {"end_checked", verdict.end_checked},
                    {"message", describe_verdict(verdict)}},
                   describe_verdict(verdict));
    return intact ? Status::done : Status::denied;
}

}  // namespace aza::admin
