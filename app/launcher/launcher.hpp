// Guarantee: the practice's application, with all its children, never outlives the kiosk or its heartbeat.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>

#include "core/base/descriptor.hpp"
#include "core/config/settings.hpp"
#include "core/signin/reply.hpp"

namespace aza::launcher {

/// News about the application that was started last. One that was stopped reports nothing.
struct Report {
    enum class Kind { exited, cannot_start, launcher_lost };
    Kind kind;
    /// For `cannot_start`: the program and the system's reason.
    std::string cause;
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
    /// Ends the application. Does not wait.
    void stop();
    /// Due every `heartbeat_interval` while an application runs, from the thread that draws.
    void heartbeat();

    /// Readable when a report waits.
    [[nodiscard]] int descriptor() const { return channel_.get(); }
    std::optional<Report> next_report();

private:
    Descriptor channel_;
    pid_t process_ = -1;
};

}  // namespace aza::launcher
