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
    if (!signed_in()) {
        return false;
    }
    const Policy& policy = settings.policy;
    const Profile& profile = session->profile;
    const bool second_factor = policy.two_factor_enabled && profile.totp_active;
    const bool quick_return = policy.quick_return.count() > 0;
    switch (change) {
        case Change::password: return true;
        case Change::enable_2fa: return policy.two_factor_enabled && !profile.totp_active;
        case Change::disable_2fa: return second_factor && !policy.two_factor_required;
        case Change::new_phone:
        case Change::new_backup_codes: return second_factor;
        case Change::pin: return second_factor && quick_return;
        case Change::badge: return quick_return;
        case Change::remove_badge: return profile.has_badge;
    }
    return false;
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
        return Notice{Text::take_over_warning, Notice::Tone::warning, {session->profile.person.name}};
    }
    if (clock_wrong && !in<state::App>()) {
        return Notice{Text::terminal_clock_wrong, Notice::Tone::warning};
    }
    if (in<state::Home, state::Profile, state::App>()) {
        return advice_on(*this);
    }
    return std::nullopt;
}

}  // namespace aza::kiosk
