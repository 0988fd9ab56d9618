#pragma once

#include "app/kiosk/screens/screens.hpp"

namespace aza::kiosk {

/// Owns ImGui and all that lasts from one frame to the next. It needs the window's OpenGL context.
class View {
public:
    explicit View(const Settings& settings);
    View(const View&) = delete;
    View& operator=(const View&) = delete;
    ~View();

    /// Applies one input, and returns the event that it led to. Call `draw` after the model has taken that.
    std::optional<Event> handle(const Model& model, const Environment& environment,
                                const platform::Input& input);
    /// Brings `picture` up to date, unless `handle` just did and `model_changed` is false.
    void draw(const Model& model, const Environment& environment, bool model_changed = true);
    [[nodiscard]] const ImDrawData& picture() const { return *ImGui::GetDrawData(); }

    /// Builds the glyphs that typing and the next screens will need. Worth doing once the first frame is up.
    void prepare_fonts(const Environment& environment);
    /// Wipes what earlier frames left behind. Call `draw` next.
    void forget();

    /// Shows these, and the terminal's own wherever they leave the choice open.
    void prefer(const aza::Preferences& chosen, const Settings& settings);

    [[nodiscard]] Interaction& interaction() { return interaction_; }
    [[nodiscard]] Preferences& preferences() { return preferences_; }
    [[nodiscard]] const FrameOutput& output() const { return output_; }
    /// From now on each frame is recorded there.
    void inspect(Inspection* inspection) { inspection_ = inspection; }

private:
    void apply(const aza::Preferences& chosen);
    std::optional<Event> draw_once(const Model& model, const Environment& environment);

    Preferences preferences_;
    Interaction interaction_;
    Fonts fonts_;
    std::unique_ptr<platform::Texture> white_;
    std::optional<QrCode> qr_code_;
    FrameOutput output_;
    Inspection* inspection_ = nullptr;
    std::optional<unsigned> visit_;
    float scale_ = 0;
    bool outdated_ = true;
};

}  // namespace aza::kiosk
