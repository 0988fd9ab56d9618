#pragma once

#include "app/kiosk/platform/window.hpp"
#include "tests/screens/scenes.hpp"

namespace aza::test {

constexpr std::array<platform::Size, 6> panel_sizes{
    {{800, 480}, {1024, 768}, {1280, 800}, {1920, 1080}, {3840, 2160}, {1080, 1920}}};

/// A view, with the real window that its textures need.
inline kiosk::View& shared_view() {
    static platform::Window window(true);
    static kiosk::View view(scene_settings());
    return view;
}

/// One scene, driven as the loop drives it, but with no worker to answer.
class DrivenScene {
public:
    explicit DrivenScene(const std::string& name, platform::Size panel = {1280, 800})
        : scene(scene_named(name)), panel_(panel) {
        view.preferences() = {};
        view.inspect(nullptr);
        show(view, scene, environment_for(scene.model, panel));
    }

    void give(platform::Input input) {
        input.milliseconds = clock_ += pause;
        event = view.handle(scene.model, environment_for(scene.model, panel_), input);
        redraw();
    }
    void redraw() { view.draw(scene.model, environment_for(scene.model, panel_)); }

    void touch(platform::Input::Kind kind, const kiosk::Box& box, int finger = 1) {
        give({.kind = kind, .pointer = finger, .x = box.middle_x(), .y = box.middle_y()});
    }
    /// `event` is that of the press, if it had one.
    void tap(std::string_view id) {
        const kiosk::Box box = box_of(id);
        touch(platform::Input::Kind::press, box);
        auto on_press = std::move(event);
        touch(platform::Input::Kind::release, box);
        event = on_press ? std::move(on_press) : std::move(event);
    }
    void type(std::u32string_view text) {
        for (const char32_t character : text) {
            give({.kind = platform::Input::Kind::text, .character = character});
        }
    }
    void press(platform::Key key) { give({.kind = platform::Input::Kind::key, .key = key}); }

    [[nodiscard]] kiosk::Box box_of(std::string_view id) const {
        for (const kiosk::Control& control : view.interaction().controls()) {
            if (control.id == id) {
                return control.box;
            }
        }
        throw std::invalid_argument("no control is called " + std::string(id));
    }
    [[nodiscard]] std::string text_of(const std::string& id) const {
        return std::string(view.interaction().entry(id).text());
    }

    kiosk::View& view = shared_view();
    Scene scene;
    /// Of the last input.
    std::optional<kiosk::Event> event;
    /// In milliseconds, before each input.
    std::uint32_t pause = 400;

private:
    platform::Size panel_;
    static inline std::uint32_t clock_ = 0;
};

}  // namespace aza::test
