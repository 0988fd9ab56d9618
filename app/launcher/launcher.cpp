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

}  // namespace

HandOver HandOver::of(const Grant& grant) {
    const Grant::Terms& terms = grant.terms();
    return {terms.profile.person.id, terms.profile.person.name, terms.ticket.view()};
}

Launcher::Launcher(const Settings& settings) {
    normalise_process();
    const std::optional<Separation> users = check_separation(settings);
    if (!users && settings.app_command.empty()) {
        return;
    }
    const Workspace workspace(settings, users);
    const Variables window_variables = users ? workspace.create_window_folder() : Variables{};

    auto ends = open_channel();
    const pid_t window = getpid();
    process_ = fork_to([&] {
        ends.first.reset();
        serve(workspace, std::move(ends.second), window);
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

SessionId Launcher::prepare(unsigned long parent_window) {
    order({Header::Kind::prepare, ++last_id_, parent_window});
    return last_id_;
}

void Launcher::start(SessionId session, const HandOver& hand_over) {
    if (lost_) {
        eventfd_write(channel_.get(), 1);
    }
    order({Header::Kind::start, session}, pack(hand_over).view());
}

void Launcher::start(const HandOver& hand_over) {
    stop();
    only_ = prepare(0);
    start(only_, hand_over);
}

void Launcher::stop(SessionId session) {
    order({Header::Kind::stop, session});
}

void Launcher::heartbeat(SessionId shown) {
    // A launcher that is held up misses nothing, as the next heartbeat says the same.
    if (channel_ && !lost_) {
        send_message(channel_, {Header::Kind::heartbeat, shown});
    }
}

void Launcher::allow_sleep() {
    order({Header::Kind::allow_sleep});
}

void Launcher::power_off() {
    order({Header::Kind::power_off});
}

std::optional<Report> Launcher::next_report() {
    while (channel_ && !lost_) {
        auto message = receive_message(channel_);
        if (!message) {
            return std::nullopt;
        }
        if (message->kind != Header::Kind::report) {
            give_up();
        } else if (message->session == 0 || message->session >= only_) {
            return report_in(std::move(*message));
        }
    }
    if (eventfd_t count = 0; lost_ && eventfd_read(channel_.get(), &count) == 0) {
        return Report{Report::Kind::launcher_lost};
    }
    return std::nullopt;
}

void Launcher::order(const Header& header, std::string_view body) {
    if (channel_ && !lost_ && !send_message(channel_, header, body)) {
        give_up();
    }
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
