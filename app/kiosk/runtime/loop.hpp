#pragma once

#include "app/kiosk/cards/card_readers.hpp"
#include "app/kiosk/model/app_input.hpp"
#include "app/kiosk/model/input_filter.hpp"
#include "app/kiosk/platform/display_loss.hpp"
#include "app/kiosk/platform/window.hpp"
#include "app/kiosk/runtime/applications.hpp"
#include "app/kiosk/runtime/description.hpp"
#include "app/kiosk/runtime/typing_reader.hpp"
#include "app/kiosk/runtime/worker.hpp"
#include "app/kiosk/screens/view.hpp"
#include "app/launcher/launcher.hpp"

namespace aza::kiosk {

/// Joins the parts: events go into the model, effects go out, and a frame is drawn when something changed.
class Loop {
public:
    Loop(const Settings& settings, bool windowed, launcher::Launcher& launcher,
         std::optional<Description> description);

    /// Until the window is closed, or `stop` becomes readable. Throws when the launcher is lost.
    void run(int stop);

private:
    static Instant steady_now() { return std::chrono::steady_clock::now(); }
    void dispatch(Event event);
    /// For an event that nobody at the terminal caused, and that may change the screen under their hands.
    void impose(Event event);
    void drop_type_ahead();
    void perform(Effect& effect);
    void take_reports();
    void follow_suspend();
    void take_cards();
    void take_inputs();
    void take_input(const platform::Input& input);
    void route_beside_application(const platform::Input& input);
    void give_to_view(const platform::Input& input);
    [[nodiscard]] bool admits(const platform::Input& input);
    void tick();
    void keep_time();
    /// Brings the application into line with the model and the last frame.
    void place_application();
    /// Where the application has the whole room below the bar.
    [[nodiscard]] std::vector<platform::Area> full_app_areas() const;
    void show();
    [[nodiscard]] Environment environment() const;
    /// As --describe means it.
    [[nodiscard]] bool busy() const;
    [[nodiscard]] std::chrono::milliseconds time_to_sleep() const;

    Model model_;
    launcher::Launcher& launcher_;
    std::optional<Description> description_;
    /// Before the window, so that the store opens while OpenGL loads.
    Worker worker_;
    platform::DisplayLossWatch display_loss_;
    platform::Window window_;
    View view_;
    Applications applications_;
    InputFilter filter_;
    AppInput app_input_;
    TypingReader typing_reader_;
    /// Only where badges are of use.
    std::optional<cards::CardReaders> card_readers_;

    /// As the last frame left it.
    platform::Area app_area_;
    bool suspending_ = false;
    bool shutting_down_ = false;
    bool described_as_busy_ = false;
    bool needs_drawing_ = true;
    bool needs_showing_ = true;
    bool needs_forgetting_ = false;
    bool fonts_prepared_ = false;
    Instant last_presence_;
    Seconds asleep_;
    Instant next_frame_;
    std::optional<Instant> waiting_since_;
    std::optional<Instant> dark_since_;
    std::optional<Instant> copy_expires_;
};

}  // namespace aza::kiosk
