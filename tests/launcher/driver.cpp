// Stands in for the window: takes orders on standard input, sends heartbeats, and prints each report.
// usage: launcher_driver CONFIG DATA KIOSK_USER APP_USER HOME_TEMPLATE DATABASE [COMMAND...]
#include <poll.h>

#include <array>
#include <cstdlib>
#include <iostream>

#include "app/launcher/launcher.hpp"
#include "core/base/fault.hpp"

namespace {

using aza::launcher::HandOver;
using aza::launcher::Launcher;

/// Unbuffered, so that poll sees every line that is still to come.
std::optional<std::string> read_line() {
    std::string line;
    for (char letter = 0; read(STDIN_FILENO, &letter, 1) == 1; line += letter) {
        if (letter == '\n') {
            return line;
        }
    }
    return std::nullopt;
}

/// Whether the heartbeats say that the application is on the screen.
bool shown = true;

void obey(Launcher& launcher, const std::string& order) {
    if (order.starts_with("start ")) {
        const std::string user = order.substr(6);
        launcher.start(HandOver{user, "Dr. Šimić $(id)", "ticket-of-" + user});
    } else if (order == "stop") {
        launcher.stop();
    } else if (order == "hide" || order == "show") {
        shown = order == "show";
    } else if (order.starts_with("print ")) {
        const char* value = std::getenv(order.substr(6).c_str());
        std::cout << (value == nullptr ? "" : value) << std::endl;
    } else if (order == "hang") {
        // No heartbeat goes out and no report is read until the next order.
        std::cout << "hanging" << std::endl;
        obey(launcher, read_line().value_or(""));
    }
}

void drive(Launcher& launcher) {
    constexpr std::array kinds{"exited ", "cannot_start ", "launcher_lost"};
    std::cout << "ready" << std::endl;
    while (true) {
        std::array<pollfd, 2> watched{{{STDIN_FILENO, POLLIN, 0}, {launcher.descriptor(), POLLIN, 0}}};
        poll(watched.data(), watched.size(), Launcher::heartbeat_interval.count());
        shown ? launcher.heartbeat() : launcher.heartbeat(0);
        if (watched[0].revents != 0) {
            const auto order = read_line();
            if (!order) {
                return;
            }
            obey(launcher, *order);
        }
        while (const auto report = watched[1].revents != 0 ? launcher.next_report() : std::nullopt) {
            // The other reports are the window's business, and tested with it.
            if (const auto kind = static_cast<std::size_t>(report->kind); kind < kinds.size()) {
                std::cout << kinds.at(kind) << report->cause << std::endl;
            }
        }
    }
}

}  // namespace

int main(int count, char** values) {
    const std::vector<std::string> arguments(values + 1, values + count);
    aza::Settings settings;
    settings.terminal = "reception";
    settings.config_file = arguments.at(0);
    settings.data_folder = arguments.at(1);
    settings.kiosk_user = arguments.at(2);
    settings.app_user = arguments.at(3);
    settings.home_template = arguments.at(4);
    settings.database = arguments.at(5);
    settings.app_command.assign(arguments.begin() + 6, arguments.end());
    try {
        Launcher launcher(settings);
        drive(launcher);
    } catch (const aza::BadInput& error) {
        std::cout << "refused " << error.what() << std::endl;
        return 2;
    }
}
