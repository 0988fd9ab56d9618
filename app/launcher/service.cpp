#include "app/launcher/service.hpp"

#include "app/launcher/channel.hpp"
#include "app/launcher/keeper.hpp"
#include "app/launcher/processes.hpp"
#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

/// Longer than the grace that the keeper gives, and well under a second.
constexpr std::chrono::milliseconds keeper_patience{500};

class Service {
public:
    Service(const Application& application, Descriptor channel, pid_t window)
        : application_(application), channel_(std::move(channel)), window_(window) {}

    void run() {
        while (guard_.wait({channel_.get(), leash_.get()}, is_running()) && getppid() == window_ &&
               follow_orders()) {
            if (is_running()) {
                look_after_application();
            }
        }
        // No cover hides the application any more, so it gets no time to end by itself.
        drop_leash();
    }

private:
    [[nodiscard]] bool is_running() const { return static_cast<bool>(leash_); }

    /// False when the window has gone, or talks nonsense.
    bool follow_orders() {
        while (auto order = receive_message(channel_)) {
            switch (order->kind) {
                case Message::Kind::start: start_application(*order); break;
                case Message::Kind::stop:
                    end_application();
                    send_message(channel_, order->kind, order->serial);
                    break;
                case Message::Kind::heartbeat: send_message(leash_, Message::Kind::heartbeat); break;
                default: return false;
            }
        }
        return true;
    }

    void start_application(Message& order) {
        end_application();
        serial_ = order.serial;
        if (application_.command.empty()) {
            return;
        }
        try {
            auto ends = open_channel();
            keeper_ = fork_to([&] {
                // Held here, they would hide the launcher's death from window and keeper.
                channel_.reset();
                ends.first.reset();
                keep(application_, std::move(order.body), ends.second);
                return true;
            });
            leash_ = std::move(ends.first);
            send_message(channel_, order.kind, serial_);
        } catch (const std::exception& error) {
            send_message(channel_, Message::Kind::cannot_start, serial_,
                         application_.command.front() + ": " + error.what());
        }
    }

    void look_after_application() {
        const auto news = receive_message(leash_);
        if (!news && !is_stopped(window_) && !is_stopped(keeper_)) {
            return;
        }
        end_application();
        if (news && news->kind == Message::Kind::cannot_start) {
            send_message(channel_, news->kind, serial_, news->body.view());
        } else {
            send_message(channel_, Message::Kind::exited, serial_);
        }
    }

    void end_application() {
        if (is_running()) {
            send_message(leash_, Message::Kind::stop);
        }
        drop_leash();
    }

    /// If something is left, this throws and the launcher ends: nobody is handed another's leftovers.
    void drop_leash() {
        if (is_running()) {
            leash_.reset();
            wait_for_exit(keeper_, keeper_patience);
            application_.sweep();
        }
    }

    const Guard guard_{"aza-launcher"};
    const Application& application_;
    Descriptor channel_;
    pid_t window_;
    Descriptor leash_;
    pid_t keeper_ = -1;
    std::uint64_t serial_ = 0;
};

}  // namespace

void serve(const Application& application, Descriptor channel, pid_t window) {
    protect_process_memory();
    Service service(application, std::move(channel), window);
    service.run();
    if (application.workspace) {
        application.workspace->remove_all();
    }
}

}  // namespace aza::launcher
