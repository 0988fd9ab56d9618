#include "app/kiosk/screens/view.hpp"

namespace aza::kiosk {
namespace {

/// A frame is drawn again while it acts on itself or lacks glyphs, which two or three rounds settle.
constexpr int most_rounds = 12;

Metrics metrics_of(const Environment& environment) {
    return Metrics::of(environment.area, environment.pixels_per_millimetre);
}

template <class Element>
void wipe_all(ImVector<Element>& buffer) {
    wipe(buffer.Data, static_cast<std::size_t>(buffer.Capacity) * sizeof(Element));
}

}  // namespace

View::View(const Settings& settings)
    : preferences_{settings.language, settings.keyboard_layout, settings.theme, settings.large_text} {
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    ImGui::GetStyle().AntiAliasedLinesUseTex = false;
    ImGui::GetStyle().CircleTessellationMaxError = 0.15F;
    // ImGui wants a default font, and takes the white texel for shapes from its atlas.
    static constexpr std::array<ImWchar, 3> one_glyph{'?', '?', 0};
    ImFontConfig config;
    config.GlyphRanges = one_glyph.data();
    io.Fonts->Flags = ImFontAtlasFlags_NoMouseCursors | ImFontAtlasFlags_NoBakedLines;
    io.Fonts->AddFontDefault(&config);
    white_ = upload(*io.Fonts);
}

View::~View() {
    fonts_.clear();
    ImGui::DestroyContext();
}

std::optional<Event> View::handle(const Model& model, const Environment& environment,
                                  const platform::Input& input) {
    interaction_.route(input);
    std::optional<Event> event = draw_once(model, environment);
    // At once, since the screen of a kiosk that cannot start has no state machine behind it.
    if (const auto* switched = event ? std::get_if<event::Prefer>(&*event) : nullptr) {
        apply(switched->preferences);
    }
    return event;
}

void View::draw(const Model& model, const Environment& environment, bool model_changed) {
    outdated_ = outdated_ || model_changed;
    for (int round = 0; outdated_ && round < most_rounds; ++round) {
        draw_once(model, environment);
    }
}

void View::prepare_fonts(const Environment& environment) {
    const float scale = metrics_of(environment).scale;
    const std::size_t step_up = preferences_.large_text ? 1 : 0;
    const auto prepare = [&](TextSize size, Weight weight) -> Font& {
        return fonts_.get(weight, text_units.at(static_cast<std::size_t>(size) + step_up) * scale);
    };
    for (const TextSize size : {TextSize::small, TextSize::body, TextSize::heading}) {
        prepare(size, Weight::regular).want_common_glyphs();
    }
    for (const TextSize size : {TextSize::small, TextSize::body, TextSize::large, TextSize::title}) {
        prepare(size, Weight::bold).want_common_glyphs();
    }
    prepare(TextSize::title, Weight::regular).width_of("0123456789ABCDEF");
    prepare(TextSize::heading, Weight::bold).width_of("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    outdated_ = fonts_.build() || outdated_;
}

void View::prefer(const aza::Preferences& chosen, const Settings& settings) {
    apply({settings.language, settings.large_text, settings.theme});
    apply(chosen);
}

void View::apply(const aza::Preferences& chosen) {
    preferences_.language = chosen.language.value_or(preferences_.language);
    preferences_.large_text = chosen.large_text.value_or(preferences_.large_text);
    preferences_.theme = chosen.theme.value_or(preferences_.theme);
}

void View::forget() {
    fonts_.forget_rare_glyphs();
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    wipe_all(list.VtxBuffer);
    outdated_ = true;
}

std::optional<Event> View::draw_once(const Model& model, const Environment& environment) {
    if (visit_ != model.visit) {
        visit_ = model.visit;
        interaction_.start_over();
        qr_code_.reset();
    }
    const Metrics metrics = metrics_of(environment);
    if (metrics.scale != scale_) {
        scale_ = metrics.scale;
        fonts_.clear();
    }

    ImGui::GetIO().DisplaySize = {static_cast<float>(environment.area.width),
                                  static_cast<float>(environment.area.height)};
    ImGui::NewFrame();
    interaction_.begin_frame();
    std::optional<Event> event;
    {
        Canvas canvas(*ImGui::GetBackgroundDrawList(), fonts_, metrics.scale, preferences_.large_text,
                      inspection_);
        Frame frame{canvas,  interaction_, preferences_, palette_of(preferences_.theme),
                    metrics, environment,  qr_code_};
        event = draw_window(frame, model);
        if (model.timeout) {
            frame.redraw_every(std::chrono::milliseconds{500});
        }
        output_ = frame.output;
    }
    ImGui::Render();
    outdated_ = interaction_.end_frame();
    outdated_ = fonts_.build() || outdated_;
    return event;
}

}  // namespace aza::kiosk
