#include "app/kiosk/screens/account_summary.hpp"

#include "app/kiosk/ui/system_fonts.hpp"

namespace aza::kiosk {
namespace {

constexpr const char* date_and_time = "%d.%m.%Y %H:%M";

Text text_of(Recap::AdminAction::Kind kind) {
    using Kind = Recap::AdminAction::Kind;
    switch (kind) {
        case Kind::disabled: return Text::admin_disabled;
        case Kind::enabled: return Text::admin_enabled;
        case Kind::unlocked: return Text::admin_unlocked;
        case Kind::reset: break;
    }
    return Text::admin_reset;
}

std::string workplace_of(const Person& person) {
    std::string workplace;
    for (const std::string& part : {person.specialty, person.clinic}) {
        if (!part.empty() && can_draw(part)) {
            workplace += (workplace.empty() ? "" : " · ") + part;
        }
    }
    return workplace;
}

}  // namespace

std::vector<SummaryLine> recap_lines(const Frame& frame, const Recap& recap) {
    std::vector<SummaryLine> lines;
    if (recap.failed_attempts > 0) {
        lines.push_back(
            {Icon::warning, frame.say(Text::failed_attempts, {std::to_string(recap.failed_attempts)}), true});
    }
    if (!recap.admin_actions.empty()) {
        // Each kind once, with its latest date, so that no number of other actions can hide a reset.
        std::map<Text, Time> latest;
        for (const Recap::AdminAction& action : recap.admin_actions) {
            Time& time = latest[text_of(action.kind)];
            time = std::max(time, action.time);
        }
        std::string actions;
        for (const auto& [text, time] : latest) {
            actions += (actions.empty() ? "" : ", ") + frame.say(text) + " " + local_time(time, "%d.%m.%y");
        }
        lines.push_back({Icon::warning, frame.say(Text::admin_actions, {actions}), true});
    }
    lines.push_back(
        {Icon::clock, recap.last_sign_in
                          ? frame.say(Text::last_sign_in,
                                      {local_time(*recap.last_sign_in, date_and_time), recap.last_terminal})
                          : frame.say(Text::first_sign_in)});
    return lines;
}

Box account_page(Frame& frame, const Model& model, float body_share, float upright_body_height) {
    const Profile& profile = model.session->profile;
    Box lead = card_page(frame, model, 440, upright_body_height + 400);
    const Box body = frame.metrics.portrait ? lead.cut_bottom(upright_body_height, 16)
                                            : lead.cut_right(lead.width * body_share, 32);
    person_heading(frame, lead, profile.person, workplace_of(profile.person));
    frame.canvas.fill(lead.cut_top(1.5, frame.metrics.gap), frame.palette.hairline);

    std::vector<SummaryLine> lines = recap_lines(frame, model.session->recap);
    if (model.settings.policy.two_factor_enabled) {
        lines.push_back({Icon::shield,
                         profile.totp_active
                             ? frame.say(Text::two_factor_is_on, {std::to_string(profile.backup_codes_left)})
                             : frame.say(Text::two_factor_is_off)});
    }
    const float height = std::min(76.F, lead.height / static_cast<float>(lines.size()));
    for (const SummaryLine& line : lines) {
        Box box = lead.cut_top(height).inset(0, 2);
        if (line.alarming) {
            frame.canvas.fill(box, frame.palette.warning.surface, Metrics::radius);
        }
        icon_line(frame, box.inset(12, 0), line.icon, line.text,
                  {.colour = line.alarming ? frame.palette.warning.ink : frame.palette.muted_text,
                   .size = TextSize::small,
                   .may_shorten = line.icon == Icon::clock});
    }
    return body;
}

}  // namespace aza::kiosk
