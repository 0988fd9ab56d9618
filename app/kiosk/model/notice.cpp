#include "app/kiosk/model/notice.hpp"

namespace aza::kiosk {
namespace {

Text text_for_denial(const Denial& denial) {
    switch (denial.reason) {
        case Reason::wrong_password: return Text::wrong_password;
        case Reason::wrong_code: return Text::wrong_code;
        case Reason::code_already_used: return Text::code_already_used;
        case Reason::limited: return Text::limited;
        case Reason::account_locked: return Text::account_locked;
        case Reason::terminal_clock_wrong: return Text::terminal_clock_wrong;
        case Reason::phone_clock_wrong:
            return denial.clock_offset > Seconds{0} ? Text::phone_clock_ahead : Text::phone_clock_behind;
        case Reason::account_changed: return Text::account_changed;
        case Reason::not_allowed: return Text::not_allowed;
        case Reason::session_expired: return Text::session_expired;
        case Reason::password_too_short: return Text::password_too_short;
        case Reason::password_too_long: return Text::password_too_long;
        case Reason::password_common: return Text::password_common;
        case Reason::password_personal: return Text::password_personal;
        case Reason::password_pattern: return Text::password_pattern;
        case Reason::invalid_user_id: return Text::invalid_user_id;
        case Reason::invalid_name: return Text::invalid_name;
        case Reason::wrong_invitation: return Text::wrong_invitation;
        case Reason::wrong_pin: return denial.tries_left > 0 ? Text::wrong_pin : Text::quick_return_ended;
        case Reason::quick_return_ended: return Text::quick_return_ended;
        case Reason::pin_trivial: return Text::pin_trivial;
        case Reason::badge_invalid: return Text::badge_invalid;
        case Reason::badge_taken: return Text::badge_taken;
        case Reason::badge_not_linked: return Text::badge_not_linked;
        case Reason::no_place: return Text::no_place;
        case Reason::token_unknown: return Text::token_unknown;
        case Reason::token_taken: return Text::token_taken;
    }
    return Text::not_allowed;
}

}  // namespace

Notice notice_for(const Denial& denial, Instant now) {
    Notice notice{.text = text_for_denial(denial)};
    if (denial.reason == Reason::phone_clock_wrong) {
        notice.values = {minutes_and_seconds(std::chrono::abs(denial.clock_offset))};
    } else if (denial.reason == Reason::wrong_pin) {
        notice.values = {std::to_string(denial.tries_left)};
    }
    if (denial.wait > Seconds{0}) {
        notice.until = now + denial.wait;
    }
    return notice;
}

Text text_for(Fault::Kind fault) {
    switch (fault) {
        case Fault::Kind::storage: return Text::storage_fault;
        case Fault::Kind::unreachable: return Text::server_unreachable;
        case Fault::Kind::missing_key: return Text::missing_key;
        case Fault::Kind::wrong_key: return Text::wrong_key;
        case Fault::Kind::missing_store: return Text::missing_store;
        case Fault::Kind::newer_store: return Text::newer_store;
        case Fault::Kind::damaged_record: return Text::damaged_record;
        case Fault::Kind::out_of_memory: return Text::out_of_memory;
        case Fault::Kind::outcome_unknown: return Text::outcome_unknown;
    }
    return Text::storage_fault;
}

Notice notice_for(Gate::Departure departure) {
    switch (departure) {
        case Gate::Departure::app_failed: return {Text::app_failed};
        case Gate::Departure::app_killed: return {Text::app_killed};
        case Gate::Departure::out_of_memory: return {Text::app_out_of_memory};
        case Gate::Departure::display_lost: return {Text::display_lost};
        case Gate::Departure::kiosk_silent: return {Text::kiosk_silent};
        default: return {Text::app_exited, Notice::Tone::information};
    }
}

std::string minutes_and_seconds(Seconds span) {
    const auto seconds = span.count() % 60;
    return std::to_string(span.count() / 60) + (seconds < 10 ? ":0" : ":") + std::to_string(seconds);
}

}  // namespace aza::kiosk
