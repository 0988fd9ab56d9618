#include "app/kiosk/model/model.hpp"

namespace aza::kiosk {
namespace {

constexpr int few_backup_codes = 2;

std::optional<Notice> advice_on(const Model& model) {
    const Profile& profile = model.session->profile;
    if (!model.settings.policy.two_factor_enabled || !profile.totp_active) {
        return std::nullopt;
    }
    if (profile.backup_codes_left <= few_backup_codes) {
        return Notice{
            Text::few_backup_codes, Notice::Tone::warning, {std::to_string(profile.backup_codes_left)}};
    }
    if (profile.renewal_advised) {
        return Notice{Text::renewal_advised, Notice::Tone::information};
    }
    return std::nullopt;
}

}  // namespace

bool Model::offers(Change change) const {
    return signed_in() && change_allowed(settings.policy, session->profile, change);
}

std::optional<Notice> Model::message(Instant now) const {
    if (timeout) {
        const auto left = std::max(std::chrono::ceil<Seconds>(*timeout - now), Seconds{0});
        const Text text = !signed_in()    ? Text::timeout_warning
                          : app_running() ? Text::lock_warning
                                          : Text::sign_out_warning;
        return Notice{text, Notice::Tone::warning, {std::to_string(left.count())}};
    }
    if (notice) {
        return notice;
    }
    if (fault) {
        const bool can_carry_on = *fault == Fault::Kind::unreachable && in<state::App, state::Locked>();
        return can_carry_on ? Notice{Text::working_offline, Notice::Tone::warning} : Notice{text_for(*fault)};
    }
    if (locked() && in<state::SignIn, state::Pin, state::Invitation>()) {
        return notice_about(session->profile.person, Text::take_over_warning, Notice::Tone::warning);
    }
    if (clock_wrong && !in<state::App>()) {
        return Notice{Text::terminal_clock_wrong, Notice::Tone::warning};
    }
    if (in<state::Home, state::Profile, state::App>()) {
        return advice_on(*this);
    }
    return std::nullopt;
}

std::optional<Notice> Model::hint() const {
    using OldEntry = NeedEnrollment::OldEntry;
    const auto* screen = std::get_if<state::Enroll>(&state);
    if (screen == nullptr || screen->enrollment.old_entry == OldEntry::none) {
        return std::nullopt;
    }
    const bool needed = screen->enrollment.old_entry == OldEntry::still_needed;
    return Notice{needed ? Text::keep_old_entry : Text::delete_old_entry,
                  Notice::Tone::information,
                  {screen->enrollment.label}};
}

}  // namespace aza::kiosk
