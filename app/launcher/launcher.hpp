// Guarantee: no application, with all its children, outlives the kiosk, and none stays on the screen of a
// kiosk that has stopped answering.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/descriptor.hpp"
#include "core/config/settings.hpp"
#include "core/signin/reply.hpp"

namespace aza::launcher {

/// Names one display and the application on it. Never used twice, and 0 is none.
using SessionId = std::uint64_t;

/// Why an application ended without being told to.
enum class Ending : std::uint8_t {
    closed,
    /// An exit status other than 0, or a crash.
    failed,
    killed,
    out_of_memory,
    display_lost,
    kiosk_silent,
};

struct Report {
    enum class Kind {
        /// This, `cannot_start` and `stopped` say that nothing is left of the session.
        exited,
        cannot_start,
        launcher_lost,
        started,
        stopped,
        display_ready,
        /// The application has opened an X11 window of a kind that the compositor does not list.
        unmanaged_window,
        /// The machine waits for `allow_sleep`.
        suspending,
        shutting_down,
    };
    Kind kind;
    /// For `exited` and `cannot_start`: the program and the system's reason.
    std::string cause;
    SessionId session = 0;
    Ending ending = Ending::closed;
    /// For `display_ready`: connections to the compositor.
    Descriptor wayland;
    Descriptor control;
};

/// What the application learns about the person.
struct HandOver {
    std::string_view user;
    std::string_view name;
    std::string_view ticket;

    static HandOver of(const Grant& grant);
};

/// The kiosk's handle on the process that owns the displays and applications. No call waits.
class Launcher {
public:
    static constexpr std::chrono::milliseconds heartbeat_interval{1000};
    static constexpr std::chrono::seconds longest_silence{30};

    /// Forks the launcher, so call it before any thread, graphics or key. As root with `kiosk_user` and
    /// `app_user` set, the caller goes on as `kiosk_user`. Throws BadInput when that set-up is unsafe.
    explicit Launcher(const Settings& settings);
    /// Ends all applications and the launcher.
    ~Launcher();

    /// Starts a display whose windows appear inside this X window.
    SessionId prepare(unsigned long parent_window);
    /// Starts `app_command` on that display, once a place of `open_sessions` is free.
    void start(SessionId session, const HandOver& hand_over);
    void stop(SessionId session);
    /// Due before an application is shown, after it is hidden, and every `heartbeat_interval` in between,
    /// from the thread that draws.
    void heartbeat(SessionId shown);

    // The same for one application at a time that needs no display: each start ends the one before, and only
    // the last is reported on.
    void start(const Grant& grant) { start(HandOver::of(grant)); }
    void start(const HandOver& hand_over);
    void stop() { stop(only_); }
    void heartbeat() { heartbeat(only_); }

    /// Answers `suspending`.
    void allow_sleep();
    void power_off();

    /// Readable when a report waits. It never changes, and is -1 when the settings need no launcher.
    [[nodiscard]] int descriptor() const { return channel_.get(); }
    std::optional<Report> next_report();

private:
    void order(const struct Header& header, std::string_view body = {});
    void give_up();

    Descriptor channel_;
    pid_t process_ = -1;
    SessionId last_id_ = 0;
    SessionId only_ = 0;
    bool lost_ = false;
};

}  // namespace aza::launcher
