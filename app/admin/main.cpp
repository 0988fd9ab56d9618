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
    }
    return "storage";
}

Status run_tool(int count, const char* const* words) {
    Arguments arguments;
    const auto fail = [&](Status status, const char* kind, const char* message) {
        if (arguments.json) {
            std::printf("{\"error\":\"%s\",\"message\":%s}\n", kind, json_quoted(message).c_str());
        }
        print_notice(std::string("aza-kioskctl: ") + message);
        return status;
    };
    try {
        protect_process_memory();
        const Command command = parse_command_line(count, words, arguments);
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
        return fail(Status::fault, fault_name(fault.kind()), fault.what());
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
