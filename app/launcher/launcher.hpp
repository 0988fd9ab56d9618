// Guarantee: the practice's application, with all its children, never outlives the kiosk or its heartbeat.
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

/// News about the last `start` or `stop`.
struct Report {
    /// `started` and `stopped` say that nothing is left of the application before.
    enum class Kind { exited, cannot_start, launcher_lost, started, stopped };
    Kind kind;
    /// For `cannot_start`: the program and the system's reason.
    std::string cause;
};

/// What the application learns about the person.
struct HandOver {
    std::string_view user;
    std::string_view name;
    std::string_view ticket;
};

/// The kiosk's handle on the process that owns the application.
class Launcher {
public:
    static constexpr std::chrono::milliseconds heartbeat_interval{250};

    /// Forks the launcher, so call it before any thread, graphics or key. As root with `kiosk_user` and
    /// `app_user` set, the caller goes on as `kiosk_user`. Throws BadInput when that set-up is unsafe.
    explicit Launcher(const Settings& settings);
    /// Ends the application and the launcher.
    ~Launcher();

    /// Ends the application that runs, then starts `app_command` for this grant. Does not wait.
    void start(const Grant& grant);
    void start(const HandOver& hand_over);
    /// Ends the application. Does not wait.
    void stop();
    /// Due every `heartbeat_interval` while an application runs, from the thread that draws.
    void heartbeat();

    /// Readable when a report waits. It never changes, and is -1 when the settings need no launcher.
    [[nodiscard]] int descriptor() const { return channel_.get(); }
    std::optional<Report> next_report();

private:
    void give_up();

    Descriptor channel_;
    pid_t process_ = -1;
    /// Counts starts and stops, so that a report on an earlier application can be told apart.
    std::uint64_t serial_ = 0;
    bool lost_ = false;
};

}  // namespace aza::launcher
