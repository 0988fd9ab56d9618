#include "app/kiosk/model/administration/administration.hpp"

namespace aza::kiosk::admin {
namespace {

Text success_of(Command::Kind kind) {
    using Kind = Command::Kind;
    switch (kind) {
        case Kind::add: return Text::person_added;
        case Kind::edit: break;
        case Kind::reinvite: return Text::person_reinvited;
        case Kind::reset: return Text::person_reset;
        case Kind::disable: return Text::person_disabled;
        case Kind::enable: return Text::person_enabled;
        case Kind::unlock: return Text::person_unlocked;
        case Kind::promote: return Text::person_promoted;
        case Kind::demote: return Text::person_demoted;
        case Kind::sign_out: return Text::person_signed_out;
    }
    return Text::saved;
}

Notice notice_of(const AuditVerdict& verdict) {
    const std::vector<std::string> place{std::to_string(verdict.sequence)};
    switch (verdict.flaw) {
        case AuditVerdict::Flaw::none: break;
        case AuditVerdict::Flaw::edited:
        case AuditVerdict::Flaw::reordered: return {Text::verdict_changed, Notice::Tone::error, place};
        case AuditVerdict::Flaw::removed:
        case AuditVerdict::Flaw::cut_off: return {Text::verdict_missing, Notice::Tone::error, place};
    }
    const Text text = verdict.restored_at   ? Text::verdict_restored
                      : verdict.end_checked ? Text::verdict_sound
                                            : Text::verdict_end_unchecked;
    return {text,
            text == Text::verdict_sound ? Notice::Tone::success : Notice::Tone::information,
            {std::to_string(verdict.sound_entries)}};
}

}  // namespace

Notice notice_for(Refusal::Cause cause) {
    using Cause = Refusal::Cause;
    switch (cause) {
        case Cause::closed: return {Text::administration_closed, Notice::Tone::warning};
        case Cause::unknown_user: return {Text::refused_unknown_user};
        case Cause::id_taken: return {Text::refused_id_taken};
        case Cause::id_retired: return {Text::refused_id_retired};
        case Cause::invalid_id: return {Text::invalid_user_id};
        case Cause::invalid_name:
        case Cause::invalid_specialty:
        case Cause::invalid_clinic: return {Text::invalid_name};
        case Cause::invalid_email: return {Text::refused_email};
        case Cause::invalid_groups: return {Text::refused_groups};
        case Cause::has_password: return {Text::refused_has_password};
        case Cause::disabled: return {Text::refused_disabled};
        case Cause::own_account: return {Text::refused_own_account};
        case Cause::last_administrator: return {Text::refused_last_administrator};
        case Cause::invalid_statement: break;
    }
    return {Text::not_allowed};
}

Notice notice_for(const Done& done) {
    if (done.invitation && done.invitation->account_disabled) {
        return notice_about(done.person, Text::invitation_needs_enabling, Notice::Tone::warning);
    }
    return notice_about(done.person, success_of(done.kind), Notice::Tone::success);
}

std::optional<Notice> hint_for(const state::Administration& administration) {
    const auto hint = [](Text text) { return Notice{text, Notice::Tone::information}; };
    if (administration.shows<Log>()) {
        return administration.verdict ? notice_of(*administration.verdict) : hint(Text::verdict_pending);
    }
    if (const auto* list = std::get_if<People>(&administration.place.screen)) {
        return hint(list->for_log ? Text::choose_for_log_hint : Text::people_hint);
    }
    if (administration.shows<SignIns>()) {
        return hint(Text::sign_ins_hint);
    }
    return administration.shows<Details>() ? std::optional(hint(Text::details_hint)) : std::nullopt;
}

}  // namespace aza::kiosk::admin
