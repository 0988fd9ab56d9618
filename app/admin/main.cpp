#include <sys/stat.h>

#include <csignal>
#include <cstdio>

#include "app/admin/command_line.hpp"
#include "app/admin/context.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"

namespace aza::admin {
namespace {

const char* fault_name(Fault::Kind kind) {
    switch (kind) {
        case Fault::Kind::storage: return "storage";
        case Fault::Kind::unreachable: return "unreachable";
        case Fault::Kind::missing_key: return "missing_key";
        case Fault::Kind::wrong_key: return "wrong_key";
        case Fault::Kind::missing_store: return "missing_store";
        case Fault::Kind::newer_store: return "newer_store";
        case Fault::Kind::damaged_record: return "damaged_record";
        case Fault::Kind::outcome_unknown: return "outcome_unknown";
        case Fault::Kind::out_of_memory: break;
    }
    return "storage";
}

/// What to do after a commit that the server did not answer.
std::string after_unknown_outcome(Command command) {
    const std::string start =
        ". It may take effect, also later. When 'aza-kioskctl doctor' finds the server and its standbys "
        "well, ";
    if (command == init || command == restore) {
        return ". Run the command again when the server is back: it finishes, or says that the store is "
               "filled.";
    }
    if (command == verify) {
        return ". Nobody was let in, but the attempt may count, and a code may be spent.";
    }
    const bool invites =
        command == user_add || command == user_invite || command == user_reset || command == import_staff;
    return start +
           "look for the change with 'audit list --last 5', and repeat the command if it is missing." +
           (invites ? " If it is there, 'user invite ID' replaces an invitation code that was lost." : "");
}

Status run_tool(int count, const char* const* words) {
    Arguments arguments;
    Command command = nullptr;
    const auto fail = [&](Status status, const char* kind, const char* message) {
        if (arguments.json) {
            std::printf("{\"error\":\"%s\",\"message\":%s}\n", kind, json_quoted(message).c_str());
        }
        print_notice(std::string("aza-kioskctl: ") + message);
        return status;
    };
    try {
        protect_process_memory();
        command = parse_command_line(count, words, arguments);
        if (command == nullptr) {
            return Status::done;
        }
        Context context(arguments);
        const Status status = command(context);
        flush_output();
        return status;
    } catch (const BadInput& error) {
        return fail(Status::bad_input, "bad_input", error.what());
    } catch (const Fault& fault) {
        const bool unknown = fault.kind() == Fault::Kind::outcome_unknown;
        const std::string message = fault.what() + (unknown ? after_unknown_outcome(command) : "");
        return fail(Status::fault, fault_name(fault.kind()), message.c_str());
    } catch (const std::bad_alloc&) {
        return fail(Status::fault, "storage", "there is not enough memory");
    } catch (const std::exception& error) {
        return fail(Status::fault, "storage", error.what());
    }
}

}  // namespace
}  // namespace aza::admin

int main(int count, char** words) {
    ::umask(0077);
    // A file size limit is then an error like a full disk, and gets its message.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(aza::admin::run_tool(count, words));
}
