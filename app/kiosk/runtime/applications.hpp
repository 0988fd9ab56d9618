// Guarantee: an application is on the screen only while `show` names its owner, and no key stays down in one
// that is hidden.
#pragma once

#include <list>
#include <optional>
#include <string>
#include <vector>

#include "app/kiosk/display/virtual_keyboard.hpp"
#include "app/kiosk/display/window_manager.hpp"
#include "app/kiosk/model/event.hpp"
#include "app/kiosk/model/notice.hpp"
#include "app/kiosk/platform/viewports.hpp"
#include "app/launcher/launcher.hpp"

namespace aza::kiosk {

/// Joins what each person's application consists of: a session of the launcher, a viewport in the window, and
/// the two connections to its compositor.
class Applications {
public:
    Applications(launcher::Launcher& launcher, platform::Viewports& viewports);

    /// Starts a display ahead of the next sign-in, unless one is ready or the last one failed.
    void keep_spare(const std::vector<platform::Area>& areas);
    void start(const Grant& grant, const std::vector<platform::Area>& areas);
    void stop(const std::string& user_id);
    /// Returns once they are gone, or after some seconds.
    void stop_all();

    /// Takes the reports that are about an application, and passes over the others.
    std::optional<Event> take_report(launcher::Report& report);
    /// Reads from the compositors, and returns what has changed about the windows.
    std::vector<Event> update();
    [[nodiscard]] std::vector<int> descriptors() const;
    /// `update` has work that no descriptor will announce.
    [[nodiscard]] bool pending() const {
        return front_ != nullptr && front_->window_manager && front_->window_manager->pending();
    }

    /// Fits that person's display into the areas, and shows it once it has a window. Call it at least every
    /// Launcher::heartbeat_interval.
    void show(const std::string& user_id, const std::vector<platform::Area>& areas);
    void hide();

    /// Null unless an application is in front, and its display is ready.
    [[nodiscard]] display::VirtualKeyboard* keyboard();
    [[nodiscard]] display::WindowManager* window_manager();

private:
    struct Entry {
        launcher::SessionId session = 0;
        platform::ViewportId viewport = 0;
        /// Empty for the spare.
        std::string user_id;
        std::size_t monitors = 1;
        std::optional<display::WindowManager> window_manager;
        std::optional<display::VirtualKeyboard> keyboard;
        std::vector<display::AppWindow> windows;
        bool appeared = false;
    };
    using Entries = std::list<Entry>;

    Entries::iterator find(const std::string& user_id);
    Entry& spare(const std::vector<platform::Area>& areas);
    void lay_out(Entry& entry, const std::vector<platform::Area>& areas);
    void remove(Entries::iterator entry);

    launcher::Launcher& launcher_;
    platform::Viewports& viewports_;
    std::optional<display::CharacterKeymap> characters_;
    Entries entries_;
    Entry* front_ = nullptr;
    Instant next_heartbeat_;
    bool spare_failed_ = false;
};

}  // namespace aza::kiosk
