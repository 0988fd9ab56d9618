#include "app/kiosk/runtime/request_handler.hpp"

#include <iostream>

#include "app/common/system_clock.hpp"
#include "app/kiosk/model/badge_reading.hpp"
#include "app/kiosk/runtime/administration_requests.hpp"
#include "app/kiosk/runtime/machine_state.hpp"
#include "app/kiosk/runtime/printer.hpp"
#include "core/base/overloaded.hpp"

namespace aza::kiosk {
namespace {

constexpr std::size_t pin_digits = 6;

Gate::Source source_of(const Typed& typed) {
    return looks_like_badge(typed) ? Gate::Source::maybe_reader : Gate::Source::person;
}

}  // namespace

event::Answer RequestHandler::answer(effect::Ask question) {
    try {
        return {question.serial, carry_out(question.request)};
    } catch (const std::exception& failure) {
        return {question.serial, note(failure)};
    }
}

event::Status RequestHandler::status(bool with_lobby) {
    try {
        // Nothing is created until the first account is, so that `restore` still finds the folder empty.
        if (!site_ && Site::is_blank(settings_)) {
            return {.blank = true, .lobby = Lobby{.never_held_account = true}};
        }
        event::Status status;
        std::exception_ptr lobby_fault;
        try {
            status.lobby = with_lobby ? std::optional(gate().lobby()) : std::nullopt;
        } catch (const Fault& fault) {
            if (fault.is_outage()) {
                throw;
            }
            lobby_fault = std::current_exception();
        }
        // Last, since it may end or lock the session, and then its answer must not be lost to a fault.
        status.standing = gate().watch();
        // A damaged list of tiles must not hide a revocation.
        if (lobby_fault && status.standing.sessions.empty()) {
            std::rethrow_exception(lobby_fault);
        }
        status.clock_offset = status.standing.now - system_time();
        status.memory_short =
            settings_.policy.open_sessions > 1 && !status.standing.sessions.empty() && memory_is_short();
        last_cause_.clear();
        return status;
    } catch (const std::exception& failure) {
        const Fault::Kind fault = note(failure);
        if (fault == Fault::Kind::wrong_key && last_granted_.empty()) {
            // Reads the key again, so that putting the right one in place needs no restart.
            gate_.reset();
            site_.reset();
        }
        // The regular look changes nothing that a person asked for.
        const auto* cause = dynamic_cast<const Fault*>(&failure);
        return {.fault = fault == Fault::Kind::outcome_unknown ? Fault::Kind::unreachable : fault,
                .key_retired = cause != nullptr && cause->is_retired_key()};
    }
}

Gate& RequestHandler::gate() {
    if (!site_) {
        site_.emplace(Site::open(settings_, system_time));
    }
    if (!gate_) {
        gate_.emplace(*site_, settings_.policy, system_time, Gate::Use::window, Gate::Startup{boot_id()});
    }
    return *gate_;
}

RequestHandler::Content RequestHandler::carry_out(Request& request) {
    // A known badge only names a person, wherever the reader typed it, and never costs an attempt.
    const auto unless_badge = [&](const Typed& typed, const auto& check) -> Content {
        if (auto identified = badge_in(typed)) {
            return identified;
        }
        return check();
    };
    // Looking for the badge may just have waited out a silent server, and a second wait would double that.
    const auto sign_in = [&](const Typed& typed, const auto& check) {
        return unless_badge(
            typed, [&]() -> Content { return outage() ? Content{Fault::Kind::unreachable} : check(); });
    };
    const auto if_open = [&](const auto& act) -> Content {
        if (gate_) {
            act(*gate_);
        }
        return std::optional<Identified>();
    };
    Content content = std::visit(
        Overloaded{
            [&](event::FirstAccount& first) -> Content {
                if (!site_ && Site::is_blank(settings_)) {
                    site_.emplace(Site::create(settings_, system_time));
                }
                return gate().first_account(first.person, first.password);
            },
            [&](event::Name& name) -> Content { return badge_in(name.name); },
            [&](event::BadgeTap& tap) -> Content { return badge_in(tap.badge); },
            [&](event::Tile& tile) -> Content { return gate().identify_user(tile.user_id); },
            [&](event::Password& given) {
                return sign_in(given.password, [&] {
                    return gate().password(given.name, given.password.text, source_of(given.password));
                });
            },
            [&](event::Pin& given) {
                // Quick fingers on the number pad have a reader's speed, and a PIN has a badge's shape.
                const auto source =
                    given.pin.text.size() > pin_digits ? source_of(given.pin) : Gate::Source::person;
                const auto check = [&] { return gate().pin(given.user_id, given.pin.text, source); };
                return source == Gate::Source::person ? sign_in(given.pin, check)
                                                      : unless_badge(given.pin, check);
            },
            [&](event::Unlock& given) {
                return unless_badge(given.password, [&] {
                    return gate().unlock(given.user_id, given.password.text, source_of(given.password));
                });
            },
            [&](event::Invitation& given) -> Content { return gate().invitation(given.code); },
            [&](event::Code& given) -> Content { return gate().code(given.code); },
            [&](event::CodesSaved&) -> Content { return gate().confirm_backup_codes_and_offer(); },
            [&](event::DeclineOffer&) -> Content { return gate().decline_offer(); },
            [&](event::ClaimToken& given) -> Content { return gate().claim_token(given.serial, given.code); },
            [&](event::Print& job) -> Content {
                return event::Printed{print(settings_.print_command, job.sheet)};
            },
            [&](event::NewPassword& given) -> Content { return gate().new_password(given.password); },
            [&](event::NewPin& given) -> Content { return gate().new_pin(given.pin); },
            [&](event::Badge& given) -> Content {
                return gate().link_badge(badge_to_link(given.badge), given.badge.text);
            },
            [&](event::ConfirmPassword& given) -> Content {
                return given.change == Change::remove_authenticator
                           ? gate().begin_removal(given.unwanted, given.password)
                           : gate().begin_change(given.change, given.password);
            },
            [&](event::SaveProfile& given) -> Content { return gate().edit_profile(given.person); },
            [&](event::Prefer& given) -> Content { return gate().save_preferences(given.preferences); },
            [&](admin::Request& given) { return administer(given); },
            [&](event::EndWork& work) -> Content { return gate().take_over(work.user_id); },
            [&](EndSession& ended) { return if_open([&](Gate& open) { end_session(open, ended); }); },
            [&](EndAllSessions& ended) {
                return if_open([&](Gate& open) { open.sign_out_all(ended.departure); });
            },
            [&](event::Cancel&) { return if_open([](Gate& open) { open.cancel(); }); },
            [&](event::Lock& lock) { return if_open([&](Gate& open) { open.lock(lock.cause); }); },
            [&](event::SignOut& leave) {
                return if_open([&](Gate& open) { open.sign_out(leave.departure); });
            },
        },
        request);
    if (const auto* grant = std::get_if<Grant>(std::get_if<Reply>(&content))) {
        last_granted_ = grant->terms().profile.person.id;
    }
    return content;
}

RequestHandler::Content RequestHandler::administer(const admin::Request& request) {
    if (const auto* load = std::get_if<admin::Load>(&request)) {
        try {
            return admin::carry_out(gate().administration(), *load, settings_);
        } catch (const Refusal& refusal) {
            return admin::Loaded{load->number, refusal.cause()};
        } catch (const std::exception& failure) {
            return admin::Loaded{load->number, note(failure)};
        }
    }
    if (const auto* command = std::get_if<admin::Command>(&request)) {
        try {
            return admin::carry_out(gate().administration(), *command);
        } catch (const Refusal& refusal) {
            return admin::Answer{refusal.cause()};
        }
    }
    gate().close_administration();
    return std::optional<Identified>();
}

void RequestHandler::end_session(Gate& open, const EndSession& ended) const {
    if (ended.in_front) {
        open.cancel();
    }
    // Only whoever came in last can be unlocked.
    if (ended.in_front && ended.user_id == last_granted_) {
        open.sign_out(ended.departure);
    } else {
        open.dismiss_locked(ended.user_id, ended.departure);
    }
}

std::optional<Identified> RequestHandler::badge_in(const Typed& typed) {
    for (const Secret& reading : badge_readings(typed)) {
        if (auto identified = gate().identify_badge(reading)) {
            return identified;
        }
    }
    return std::nullopt;
}

Fault::Kind RequestHandler::note(const std::exception& failure) {
    if (last_cause_ != failure.what()) {
        last_cause_ = failure.what();
        std::cerr << "aza-kiosk: " << last_cause_ << '\n';
    }
    const auto* fault = dynamic_cast<const Fault*>(&failure);
    return fault == nullptr ? Fault::Kind::storage : fault->kind();
}

}  // namespace aza::kiosk
