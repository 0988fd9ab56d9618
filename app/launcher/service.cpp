#include "app/launcher/service.hpp"

#include <algorithm>
#include <csignal>
#include <map>

#include "app/launcher/channel.hpp"
#include "app/launcher/keeper.hpp"
#include "app/launcher/logind.hpp"
#include "app/launcher/processes.hpp"
#include "app/launcher/sound.hpp"
#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

using Steady = std::chrono::steady_clock;

/// Longer than the grace that a keeper gives. After it the launcher does the keeper's work.
constexpr std::chrono::milliseconds keeper_patience{800};
/// Beside the places: a spare, and those that are still ending.
constexpr std::size_t most_further_displays = 8;

struct Session {
    pid_t keeper = -1;
    Descriptor channel;
    std::optional<Place> place;
    /// Kept until a place is free.
    Secret hand_over;
    /// What the window hears once nothing is left of the session.
    std::optional<Report> last_report;
    Steady::time_point ends_by;
};

std::vector<uid_t> application_users(const Workspace& workspace) {
    std::vector<uid_t> users;
    for (Place place = 0; workspace.separated() && place < workspace.places(); ++place) {
        users.push_back(workspace.application_user(place)->id);
    }
    return users;
}

class Service {
public:
    Service(const Workspace& workspace, Descriptor channel, pid_t window)
        : workspace_(workspace),
          channel_(std::move(channel)),
          window_(window),
          sound_(application_users(workspace)),
          logind_(workspace.separated()) {}

    void run() {
        while (wait() && getppid() == window_ && follow_orders()) {
            while (const auto kind = logind_.next_report()) {
                send_report(channel_, {*kind});
            }
            end_shown_after_silence();
            for (auto each = sessions_.begin(); each != sessions_.end();) {
                const auto present = each++;
                if (!follow_keeper(present->second)) {
                    clear_away(present->first);
                }
            }
            start_those_waiting();
            give_sound_to_shown();
        }
        // Nobody waits for a clean end now, and a closed channel tells window and keepers so.
        channel_.reset();
        for (auto& [id, session] : sessions_) {
            session.channel.reset();
        }
        while (!sessions_.empty()) {
            wait_for_exit(sessions_.begin()->second.keeper, keeper_patience);
            clear_away(sessions_.begin()->first);
        }
    }

private:
    bool wait() {
        std::vector<int> descriptors{channel_.get(), logind_.descriptor()};
        std::optional<std::chrono::milliseconds> limit;
        if (sessions_.contains(shown_)) {
            limit = Launcher::heartbeat_interval;
        }
        for (const auto& [id, session] : sessions_) {
            descriptors.push_back(session.channel.get());
            limit = session.last_report ? keeper_patience / 8 : limit;
        }
        const auto before = Steady::now();
        const bool goes_on = supervisor_.wait(descriptors, limit);
        // Time in which the launcher did not run either, as around a suspend, is not held against the kiosk.
        silence_ += std::min<Steady::duration>(Steady::now() - before, 2 * Launcher::heartbeat_interval);
        return goes_on;
    }

    /// False when the window has gone, or talks nonsense.
    bool follow_orders() {
        while (auto order = receive_message(channel_)) {
            const auto found = sessions_.find(order->session);
            switch (order->kind) {
                case Header::Kind::prepare:
                    if (found != sessions_.end() ||
                        sessions_.size() >= workspace_.places() + most_further_displays) {
                        return false;
                    }
                    start_keeper(order->session, order->value);
                    break;
                // These two may cross the report of the session's end.
                case Header::Kind::start:
                    if (found != sessions_.end() && !found->second.place) {
                        found->second.hand_over = std::move(order->body);
                    }
                    break;
                case Header::Kind::stop:
                    if (found != sessions_.end()) {
                        stop(found->second, {.kind = Report::Kind::stopped, .session = found->first});
                    }
                    break;
                case Header::Kind::heartbeat:
                    shown_ = order->session;
                    silence_ = {};
                    break;
                case Header::Kind::allow_sleep: logind_.allow_sleep(); break;
                case Header::Kind::power_off: logind_.power_off(); break;
                default: return false;
            }
        }
        return true;
    }

    void start_keeper(SessionId id, unsigned long parent_window) {
        if (workspace_.settings().app_command.empty()) {
            return;
        }
        try {
            auto ends = open_channel();
            const pid_t keeper = fork_to([&] {
                // Held here, the other channels would hide the launcher's death from window and keepers.
                close_descriptors_except({ends.second.get(), workspace_.lock()});
                for (auto& [other, session] : sessions_) {
                    session.hand_over.clear();
                }
                keep(workspace_, id, parent_window, ends.second);
                return true;
            });
            sessions_[id] = {keeper, std::move(ends.first)};
        } catch (const std::exception& error) {
            send_report(channel_, {Report::Kind::cannot_start, error.what(), id});
        }
    }

    void start_those_waiting() {
        for (auto& [id, session] : sessions_) {
            if (!session.hand_over.empty() && !session.last_report && (session.place = free_place())) {
                send_message(session.channel, {Header::Kind::start, id, *session.place},
                             session.hand_over.view());
                session.hand_over.clear();
            }
        }
    }

    [[nodiscard]] std::optional<Place> free_place() const {
        for (Place place = 0; place < workspace_.places(); ++place) {
            if (std::none_of(sessions_.begin(), sessions_.end(),
                             [place](const auto& entry) { return entry.second.place == place; })) {
                return place;
            }
        }
        return std::nullopt;
    }

    static void stop(Session& session, Report last_report) {
        if (!session.last_report) {
            send_message(session.channel, {Header::Kind::stop});
            session.last_report = std::move(last_report);
            session.ends_by = Steady::now() + keeper_patience;
        }
    }

    /// A hidden application stays hidden whatever the kiosk does, so only the one on the screen is at stake.
    void end_shown_after_silence() {
        if (const auto shown = sessions_.find(shown_);
            shown != sessions_.end() && silence_ > Launcher::longest_silence) {
            stop(shown->second, {Report::Kind::exited,
                                 "the kiosk did not answer for " +
                                     std::to_string(Launcher::longest_silence.count()) + " seconds",
                                 shown_, Ending::kiosk_silent});
        }
    }

    /// False when the keeper has gone, or takes too long to go.
    bool follow_keeper(Session& session) {
        while (auto message = receive_message(session.channel)) {
            if (message->kind != Header::Kind::report) {
                wait_for_exit(session.keeper, keeper_patience);
                return false;
            }
            Report report = report_in(std::move(*message));
            if (report.kind == Report::Kind::exited || report.kind == Report::Kind::cannot_start) {
                stop(session, std::move(report));
            } else if (!session.last_report) {
                send_report(channel_, report);
            }
        }
        return !session.last_report || Steady::now() < session.ends_by;
    }

    /// If something is left, this throws and the launcher ends: nobody is handed another's leftovers.
    void clear_away(SessionId id) {
        Session session = std::move(sessions_.extract(id).mapped());
        std::set<pid_t> other_keepers;
        for (const auto& [other, running] : sessions_) {
            other_keepers.insert(running.keeper);
        }
        if (session.place) {
            workspace_.kill_application_user(*session.place);
        }
        kill_descendants(other_keepers);
        workspace_.remove_session(id, session.place);
        send_report(channel_, session.last_report ? std::move(*session.last_report)
                                                  : Report{Report::Kind::exited, "aza-keeper was killed", id,
                                                           Ending::killed});
    }

    void give_sound_to_shown() {
        const auto shown = sessions_.find(shown_);
        const std::optional<User> user = shown != sessions_.end() && shown->second.place
                                             ? workspace_.application_user(*shown->second.place)
                                             : std::nullopt;
        sound_.give_to(user ? std::optional(user->id) : std::nullopt);
    }

    const Supervisor supervisor_{"aza-launcher"};
    const Workspace& workspace_;
    Descriptor channel_;
    pid_t window_;
    SoundAccess sound_;
    Logind logind_;
    std::map<SessionId, Session> sessions_;
    SessionId shown_ = 0;
    Steady::duration silence_{};
};

}  // namespace

void serve(const Workspace& workspace, Descriptor channel, pid_t window) {
    protect_process_memory();
    Service(workspace, std::move(channel), window).run();
    workspace.remove_all();
}

}  // namespace aza::launcher
