#include "app/kiosk/platform/display_loss.hpp"

#include <mutex>
#include <utility>

namespace aza::platform {
namespace {

std::mutex display_loss_mutex;
std::function<void()> display_loss_act;

}  // namespace

DisplayLossWatch::DisplayLossWatch(std::function<void()> last_act) {
    const std::lock_guard lock(display_loss_mutex);
    display_loss_act = std::move(last_act);
}

DisplayLossWatch::~DisplayLossWatch() {
    const std::lock_guard lock(display_loss_mutex);
    display_loss_act = nullptr;
}

void DisplayLossWatch::report() {
    const std::lock_guard lock(display_loss_mutex);
    if (const auto act = std::exchange(display_loss_act, nullptr)) {
        act();
    }
}

}  // namespace aza::platform
