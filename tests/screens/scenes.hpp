// Every screen, in each of its faces, filled with demanding content.
#pragma once

#include <string>
#include <vector>

#include "app/kiosk/screens/view.hpp"

namespace aza::test {

constexpr const char* scene_uri =
    "otpauth://totp/Praxis%20M%C3%BCller:anna.simic?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
    "&issuer=Praxis%20M%C3%BCller&algorithm=SHA1&digits=6&period=30";

struct Scene {
    std::string name;
    kiosk::Model model;
    /// The screen's own switch that is on, if any.
    std::string option;
};

Settings scene_settings();
std::vector<Scene> all_scenes();
/// The part of `all_scenes` in which the owner of `home` administers these people.
std::vector<Scene> administration_scenes(const std::vector<Person>& people, kiosk::Model (*home)());
Scene scene_named(const std::string& name);

/// A panel of 96 dots per inch, or for the bar a strip of it.
kiosk::Environment environment_for(const kiosk::Model& model, platform::Size panel);
/// Draws the scene as a fresh screen.
void show(kiosk::View& view, Scene& scene, const kiosk::Environment& environment);

}  // namespace aza::test
