#include "app/kiosk/screens/account_summary.hpp"
#include "app/kiosk/screens/administration/screens.hpp"
#include "app/kiosk/screens/changes.hpp"
#include "app/kiosk/screens/menu.hpp"

namespace aza::kiosk::admin {
namespace {

std::vector<SummaryLine> facts_of(const Frame& frame, const AccountSummary& account) {
    using State = AccountSummary::State;
    const bool barred = account.state == State::locked || account.state == State::disabled ||
                        account.state == State::needs_invitation;
    const bool invited = account.state == State::invited && account.invitation_expires;
    std::vector<std::string> credentials{
        frame.say(account.has_password ? Text::password : Text::log_no_password),
        account.has_pin ? frame.say(Text::pin) : "", account.has_badge ? frame.say(Text::badge) : ""};
    for (const AuthenticatorInfo& each : account.authenticators) {
        credentials.push_back(name_of(frame, each));
    }
    std::vector<SummaryLine> facts{
        {barred ? Icon::warning : Icon::person,
         dotted({invited ? frame.say(Text::invited_until, {date_and_time_of(*account.invitation_expires)})
                         : frame.say(text_of(account.state)),
                 account.role == Role::admin ? frame.say(Text::role_admin) : ""}),
         barred},
        {Icon::shield, account.totp_active
                           ? frame.say(Text::two_factor_is_on, {std::to_string(account.backup_codes_left)})
                           : frame.say(Text::no_second_factor)},
        {Icon::key, dotted(credentials)},
        {Icon::clock,
         account.last_sign_in
             ? frame.say(Text::last_sign_in, {date_and_time_of(*account.last_sign_in), account.last_terminal})
             : frame.say(Text::never_signed_in)},
    };
    std::vector<std::string> reach = account.person.groups;
    reach.insert(reach.begin(), account.person.email);
    if (std::string text = dotted(reach); !text.empty()) {
        facts.push_back({Icon::badge, std::move(text)});
    }
    return facts;
}

void draw_facts(Frame& frame, Box box, const std::vector<SummaryLine>& facts) {
    const float height = std::min(62.F, box.height / static_cast<float>(facts.size()));
    for (const SummaryLine& fact : facts) {
        const Box line = box.cut_top(height).inset(0, 2);
        if (fact.alarming) {
            frame.canvas.fill(line, frame.palette.warning.surface, Metrics::radius);
        }
        icon_line(frame, line.inset(12, 0), fact.icon, fact.text,
                  {.colour = fact.alarming ? frame.palette.warning.ink : frame.palette.muted_text,
                   .size = TextSize::small,
                   .may_shorten = true});
    }
}

/// What most people come for, across the whole width.
Drawn draw_way_back_in(Frame& frame, const Box& box, const AccountSummary& account, bool own) {
    if (own) {
        frame.canvas.text(box, frame.say(Text::refused_own_account),
                          {.colour = frame.palette.muted_text, .size = TextSize::small});
        return {};
    }
    Menu menu(frame);
    if (account.has_password) {
        menu.add("reset", Text::reset_account, Icon::key, act(Show{Reset{account.person}}),
                 Button::Look::primary);
    } else {
        menu.add("reinvite", Text::new_invitation, Icon::key,
                 act(Command{Command::Kind::reinvite, account.person}), Button::Look::primary);
    }
    return menu.draw(box, 1, 1, Align::start);
}

Drawn draw_actions(Frame& frame, const Box& box, const AccountSummary& account) {
    using Kind = Command::Kind;
    const Person& person = account.person;
    const auto confirm = [&](Kind kind) { return act(Show{Confirm{{kind, person}}}); };
    Menu menu(frame);
    menu.add("unlock", Text::lift_block, Icon::lock, act(Command{Kind::unlock, person}),
             account.locked ? Button::Look::primary : Button::Look::secondary);
    menu.add("edit", Text::edit_details, Icon::pencil, act(Show{Details{person}}));
    if (account.disabled) {
        menu.add("enable", Text::enable, Icon::check, act(Command{Kind::enable, person}),
                 Button::Look::primary);
    } else {
        menu.add("disable", Text::disable, Icon::cross, confirm(Kind::disable));
    }
    if (account.role == Role::admin) {
        menu.add("demote", Text::demote, Icon::shield, confirm(Kind::demote));
    } else {
        menu.add("promote", Text::promote, Icon::shield, confirm(Kind::promote));
    }
    menu.add("audit_log", Text::audit_log, Icon::list, act(Show{Log{person}}));
    // The smallest panel has room for four rows.
    return menu.draw(box, 2, std::max<std::size_t>(3, (menu.size() + 1) / 2), Align::start);
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const Account& screen) {
    const float gap = frame.metrics.gap;
    Box lead = card_page(frame, model, 440, 860);
    Box body = frame.metrics.portrait ? lead.cut_bottom(440, 16) : lead.cut_right(lead.width * 0.52F, 32);
    const Person& person = screen.person;
    person_heading(frame, lead, person, dotted({person.id, person.specialty, person.clinic}));
    frame.canvas.fill(lead.cut_top(1.5, gap), frame.palette.hairline);
    const Box back = body.cut_bottom(64, gap);
    Drawn event;
    if (screen.summary) {
        draw_facts(frame, lead, facts_of(frame, *screen.summary));
        event =
            draw_way_back_in(frame, body.cut_top(84, gap), *screen.summary, person.id == model.session->id());
        if (Drawn chosen = draw_actions(frame, body, *screen.summary)) {
            event = std::move(chosen);
        }
    }
    const bool leaves =
        button(frame, back, {"back", frame.say(Text::back), Button::Look::secondary, Icon::left});
    return leaves ? Drawn{event::Cancel{}} : std::move(event);
}

}  // namespace aza::kiosk::admin
