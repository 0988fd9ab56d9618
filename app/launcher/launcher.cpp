#include "app/launcher/launcher.hpp"

#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include <csignal>
#include <cstdlib>

#include "app/launcher/channel.hpp"
#include "app/launcher/service.hpp"
#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

/// Undoes what a careless parent can pass on: closed standard streams, whose numbers the channel would take,
/// and an ignored SIGCHLD, under which no child can be waited for.
void normalise_process() {
    for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        require(fcntl(standard, F_GETFD) >= 0 || open("/dev/null", O_RDWR) == standard, "/dev/null");
    }
    std::signal(SIGCHLD, SIG_DFL);
}

void become_window_user(const User& user, const Variables& variables) {
    become(user);
    for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "TMPDIR"}) {
        unsetenv(name);
    }
    for (const auto& [name, value] : variables) {
        require(setenv(name.c_str(), value.c_str(), 1) == 0, "cannot set " + name);
    }
}

Report::Kind report_kind(Message::Kind kind) {
    switch (kind) {
        case Message::Kind::start: return Report::Kind::started;
        case Message::Kind::stop: return Report::Kind::stopped;
        case Message::Kind::cannot_start: return Report::Kind::cannot_start;
        default: return Report::Kind::exited;
    }
}

}  // namespace

Launcher::Launcher(const Settings& settings) {
    normalise_process();
    const std::optional<Separation> users = check_separation(settings);
    if (!users && settings.app_command.empty()) {
        return;
    }
    Application application{settings.app_command, settings.terminal};
    Variables window_variables;
    if (users) {
        window_variables = application.workspace.emplace(*users, settings.home_template).furnish_window();
    }

    auto ends = open_channel();
    const pid_t window = getpid();
    process_ = fork_to([&] {
        ends.first.reset();
        serve(application, std::move(ends.second), window);
        return true;
    });
    channel_ = std::move(ends.first);
    if (users) {
        become_window_user(users->kiosk, window_variables);
    }
}

Launcher::~Launcher() {
    if (process_ > 0) {
        shutdown(channel_.get(), SHUT_RDWR);
        wait_for_exit(process_, std::chrono::seconds(3));
    }
}

void Launcher::start(const Grant& grant) {
    const Grant::Terms& terms = grant.terms();
    start(HandOver{terms.profile.person.id, terms.profile.person.name, terms.ticket.view()});
}

void Launcher::start(const HandOver& hand_over) {
    if (lost_) {
        eventfd_write(channel_.get(), 1);
    } else if (channel_ && !send_message(channel_, Message::Kind::start, ++serial_, pack(hand_over).view())) {
        give_up();
    }
}

void Launcher::stop() {
    if (channel_ && !lost_ && !send_message(channel_, Message::Kind::stop, ++serial_)) {
        give_up();
    }
}

void Launcher::heartbeat() {
    if (channel_ && !lost_) {
        send_message(channel_, Message::Kind::heartbeat);
    }
}

std::optional<Report> Launcher::next_report() {
    while (channel_ && !lost_) {
        const auto message = receive_message(channel_);
        if (!message) {
            return std::nullopt;
        }
        if (message->kind == Message::Kind::closed) {
            give_up();
        } else if (message->serial == serial_) {
            return Report{report_kind(message->kind), std::string(message->body.view())};
        }
    }
    if (eventfd_t count = 0; lost_ && eventfd_read(channel_.get(), &count) == 0) {
        return Report{Report::Kind::launcher_lost};
    }
    return std::nullopt;
}

// A closed channel would be readable for ever. A counter takes its number, and wakes the window once for the
// loss and once for each later start.
void Launcher::give_up() {
    shutdown(channel_.get(), SHUT_RDWR);
    const Descriptor counter(eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK));
    require(counter && dup3(counter.get(), channel_.get(), O_CLOEXEC) >= 0, "the launcher is lost");
    lost_ = true;
}

}  // namespace aza::launcher
