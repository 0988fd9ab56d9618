#include "app/launcher/keeper.hpp"

#include <sys/wait.h>

#include <algorithm>

#include "app/launcher/channel.hpp"
#include "app/launcher/processes.hpp"
#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

/// Twelve missed heartbeats: a busy machine delays a few, but not that many.
constexpr std::chrono::seconds longest_silence{3};
/// An application that fails within this time never really started, as when a wrapper finds no browser.
constexpr std::chrono::seconds start_up_time{2};
constexpr std::chrono::milliseconds termination_grace{300};

pid_t spawn(const Application& application, const Secret& packed_hand_over, const Descriptor& leash) {
    const auto report = [&leash](const std::string& cause) {
        send_message(leash, Message::Kind::cannot_start, 0, cause);
    };
    try {
        const HandOver hand_over = unpack(packed_hand_over);
        const Variables variables =
            application.workspace ? application.workspace->furnish_application() : Variables{};
        return fork_to([&] {
            try {
                application.execute(hand_over, variables);
            } catch (const std::exception& error) {
                report(error.what());
            }
            return false;
        });
    } catch (const std::exception& error) {
        report(application.command.front() + ": " + error.what());
        return -1;
    }
}

/// The wait status, once the process has ended. Reaps adopted orphans on the way.
std::optional<int> ending_of(pid_t process) {
    pid_t child = 0;
    int status = 0;
    do {
        child = waitpid(-1, &status, WNOHANG);
    } while (child > 0 && child != process);
    return child == 0 ? std::nullopt : std::optional(child > 0 ? status : 0);
}

std::string failure_of(int status) {
    return WIFSIGNALED(status) ? "ended at once by signal " + std::to_string(WTERMSIG(status))
                               : "ended at once with status " + std::to_string(WEXITSTATUS(status));
}

/// False when the leash broke with no order to stop: the kiosk has gone, and its cover with it.
bool watch(const Guard& guard, const std::string& program, pid_t process, const Descriptor& leash) {
    using Steady = std::chrono::steady_clock;
    Steady::duration silence{0};
    const auto started = Steady::now();
    auto before = started;
    while (silence < longest_silence && guard.wait({leash.get()}, true)) {
        if (const auto status = ending_of(process)) {
            if (*status != 0 && Steady::now() - started < start_up_time) {
                send_message(leash, Message::Kind::cannot_start, 0, program + ": " + failure_of(*status));
            }
            break;
        }
        // Time in which the keeper did not run either, as around a suspend, is not held against the kiosk.
        const auto now = Steady::now();
        silence +=
            std::min<Steady::duration>(now - std::exchange(before, now), 2 * Launcher::heartbeat_interval);
        while (const auto message = receive_message(leash)) {
            if (message->kind != Message::Kind::heartbeat) {
                return message->kind == Message::Kind::stop;
            }
            silence = {};
        }
    }
    return true;
}

}  // namespace

void keep(const Application& application, Secret packed_hand_over, const Descriptor& leash) {
    const Guard guard("aza-keeper");
    const pid_t process = spawn(application, packed_hand_over, leash);
    packed_hand_over.clear();
    if (process <= 0 || watch(guard, application.command.front(), process, leash)) {
        ask_descendants_to_end(termination_grace);
    }
    application.sweep();
}

}  // namespace aza::launcher
