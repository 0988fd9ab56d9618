#include <doctest/doctest.h>

#include <cmath>
#include <set>
#include <sstream>

#include "tests/screens/driven_scene.hpp"

using namespace aza;
using namespace aza::kiosk;

namespace {

bool overlap(const Box& first, const Box& second) {
    return first.x < second.right() && second.x < first.right() && first.y < second.bottom() &&
           second.y < first.bottom();
}

bool within(const Box& inner, const Box& outer) {
    return inner.x >= outer.x && inner.y >= outer.y && inner.right() <= outer.right() &&
           inner.bottom() <= outer.bottom();
}

/// As WCAG 2 defines it.
double contrast(Colour first, Colour second) {
    const auto luminance = [](Colour colour) {
        const auto channel = [&](unsigned shift) {
            const double value = ((static_cast<std::uint32_t>(colour) >> shift) & 0xFFU) / 255.0;
            return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
        };
        return 0.2126 * channel(16) + 0.7152 * channel(8) + 0.0722 * channel(0) + 0.05;
    };
    return std::max(luminance(first), luminance(second)) / std::min(luminance(first), luminance(second));
}

std::string faults_of(const std::vector<Control>& controls, const Inspection& drawn, platform::Size area) {
    const Box screen{0, 0, static_cast<float>(area.width), static_cast<float>(area.height)};
    std::ostringstream faults;
    const auto expect = [&](bool holds, const char* fault, const Box& box, std::string_view id = {}) {
        if (!holds) {
            faults << fault << ' ' << id << " at " << box.x << ',' << box.y << "; ";
        }
    };
    for (const Control& control : controls) {
        expect(within(control.box, screen), "off screen", control.box, control.id);
        expect(control.box.width >= 44 && control.box.height >= 44, "under 44 pixels", control.box,
               control.id);
        for (const Control* other = &control + 1; other != controls.data() + controls.size(); ++other) {
            expect(!overlap(control.box, other->box), "overlapping", control.box, control.id);
            expect(control.id != other->id, "twice", control.box, control.id);
        }
    }
    for (const Inspection::Line& line : drawn.lines) {
        expect(!line.clipped, "clipped text", line.box);
        expect(within(line.box, screen), "text off screen", line.box);
        expect(contrast(line.ink, line.surface) >= 7, "contrast under 7:1", line.box);
        for (const Control& control : controls) {
            expect(!overlap(line.box, control.box) || within(line.box, control.box), "text across", line.box,
                   control.id);
        }
        // Letters may touch; a glyph's box includes its side bearings.
        const Box ink = line.box.inset(line.box.height / 8);
        for (const auto* other = &line + 1; other != drawn.lines.data() + drawn.lines.size(); ++other) {
            expect(!overlap(ink, other->box), "text over text", line.box);
        }
    }
    return faults.str();
}

/// Runs `check` for every size, language and size of text. The two themes differ only in colour, and take
/// turns.
template <class Check>
void for_every_look(View& view, Check check) {
    for (const platform::Size panel : test::panel_sizes) {
        for (const bool large_text : {false, true}) {
            for (const Language language : languages) {
                const Theme theme =
                    language == Language::fr || language == Language::en ? Theme::dark : Theme::light;
                view.preferences() = {language, std::nullopt, theme, large_text};
                check(panel, std::to_string(panel.width) + "x" + std::to_string(panel.height) + " " +
                                 std::string(code_of(language)) + (large_text ? " large" : ""));
            }
        }
    }
}

}  // namespace

TEST_CASE("the scenes cover every screen") {
    std::set<std::string_view> states;
    for (const test::Scene& scene : test::all_scenes()) {
        states.insert(name_of(scene.model.state));
    }
    CHECK(states.size() == std::variant_size_v<State> - 1 + std::variant_size_v<admin::Screen>);
}

TEST_CASE("no screen, in any language, size or theme, has clipped text or a misplaced control") {
    View& view = test::shared_view();
    Inspection drawn;
    view.inspect(&drawn);
    std::vector<test::Scene> scenes = test::all_scenes();
    for_every_look(view, [&](platform::Size panel, const std::string& look) {
        for (test::Scene& scene : scenes) {
            const Environment environment = test::environment_for(scene.model, panel);
            test::show(view, scene, environment);
            REQUIRE(!drawn.lines.empty());
            const std::string faults = faults_of(view.interaction().controls(), drawn, environment.area);
            CHECK_MESSAGE(faults.empty(), scene.name << " " << look << ": " << faults);
        }
    });
    view.inspect(nullptr);
}

TEST_CASE("every text fits where messages stand, and the bar's messages fit the bar") {
    View& view = test::shared_view();
    Inspection drawn;
    view.inspect(&drawn);
    test::Scene page = test::scene_named("link_badge");
    test::Scene bar = test::scene_named("app");
    const auto check = [&](test::Scene& scene, Notice notice, platform::Size panel, const std::string& look) {
        const std::string key(key_of(notice.text));
        scene.model.notice = std::move(notice);
        view.draw(scene.model, test::environment_for(scene.model, panel));
        const bool clipped =
            std::any_of(drawn.lines.begin(), drawn.lines.end(), [](auto& line) { return line.clipped; });
        CHECK_MESSAGE(!clipped, key << " on " << scene.name << " " << look);
    };
    const std::vector<std::string> values{"Dr. med. Anna Šimić-Oberhänsli", "empfang"};
    for_every_look(view, [&](platform::Size panel, const std::string& look) {
        for (std::size_t index = 0; index < text_keys.size(); ++index) {
            const auto text = static_cast<Text>(index);
            // These stand only in rows and paragraphs, which the scenes show.
            const std::string_view key = key_of(text);
            if (key.starts_with("log_") || key.starts_with("concern_") || key.starts_with("advice_") ||
                text == Text::reset_text || text == Text::disable_text || text == Text::promote_text) {
                continue;
            }
            const bool counts_down = text == Text::limited;
            check(page,
                  {text, Notice::Tone::error, values, counts_down ? std::optional(Instant{}) : std::nullopt},
                  panel, look);
        }
        for (const Text text :
             {Text::lock_warning, Text::working_offline, Text::few_backup_codes, Text::renewal_advised,
              Text::sign_out_countdown, Text::app_exited_while_locked, Text::app_failed, Text::app_killed,
              Text::app_out_of_memory, Text::display_lost, Text::kiosk_silent,
              Text::signed_out_by_administrator, Text::administration_closed, Text::person_demoted}) {
            check(bar, {text, Notice::Tone::warning, {"15"}}, panel, look);
        }
    });
    view.inspect(nullptr);
}

TEST_CASE("digit keys are 20 mm or more where the panel has room") {
    for (const platform::Size panel : test::panel_sizes) {
        test::DrivenScene driven("code", panel);
        // An 800 by 480 panel of 96 dots per inch, up to a 24-inch monitor with 3840 by 2160.
        Environment environment = test::environment_for(driven.scene.model, panel);
        environment.pixels_per_millimetre = panel.width >= 3840 ? 7.3F : panel.width == 800 ? 3.8F : 5.F;
        driven.view.draw(driven.scene.model, environment);
        const Box key = driven.box_of("key.5");
        CHECK(std::min(key.width, key.height) / environment.pixels_per_millimetre >= 20);
    }
}

TEST_CASE("Inter has the letters of Latin Extended, Greek and Cyrillic names") {
    test::shared_view();
    Font font(Weight::bold, 24);
    font.width_of("ŠćŞłőřțễΩήЖїё");
    font.build();
    for (const char16_t letter : std::u16string_view(u"ŠćŞłőřțễΩήЖїё")) {
        CHECK(font.face()->FindGlyphNoFallback(letter) != nullptr);
    }
}
