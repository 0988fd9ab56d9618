// Shows any screen in the real window, for pictures. It lists the scenes, then reads lines of
// "SCENE LANGUAGE THEME TEXT", such as "enroll fr dark large", and answers each once it is on screen.
#include <iostream>

#include "app/kiosk/platform/window.hpp"
#include "tests/screens/scenes.hpp"

int main() {
    using namespace aza;
    platform::Window window(false);
    kiosk::View view(test::scene_settings());
    for (const test::Scene& scene : test::all_scenes()) {
        std::cout << scene.name << ' ';
    }
    std::cout << std::endl;
    for (std::string name, language, theme, text; std::cin >> name >> language >> theme >> text;) {
        for (const Language each : kiosk::languages) {
            view.preferences().language =
                kiosk::code_of(each) == language ? each : view.preferences().language;
        }
        view.preferences().theme = theme == "dark" ? Theme::dark : Theme::light;
        view.preferences().large_text = text == "large";
        test::Scene scene = test::scene_named(name);
        const platform::Size panel = window.size();
        window.wait({}, {});
        test::show(view, scene, test::environment_for(scene.model, panel));
        window.present(view.picture());
        std::cout << "shown" << std::endl;
    }
}
