#include "app/kiosk/screens/changes.hpp"

namespace aza::kiosk {
namespace {

/// True when its button was used.
bool draw_authenticator(Frame& frame, Box row, const AuthenticatorInfo& each, bool removable) {
    const Palette& palette = frame.palette;
    const std::string id = (each.is_token() ? "remove.token." : "remove.phone.") + each.name;
    const bool chosen =
        removable && button(frame, row.cut_right(140, frame.metrics.gap), {id, frame.say(Text::remove)});
    frame.canvas.outline(row, palette.hairline, Metrics::radius, 1.5);
    row = row.inset(14, 0).centred(row.width - 28, 56);
    draw_icon(frame.canvas, row.cut_left(28, 14), each.is_token() ? Icon::token : Icon::phone,
              palette.muted_text);
    frame.canvas.text(row.cut_top(30), name_of(frame, each),
                      {.colour = palette.text, .weight = Weight::bold, .may_shorten = true});
    frame.canvas.text(row,
                      each.last_used
                          ? frame.say(Text::last_used, {local_time(*each.last_used, "%d.%m.%Y %H:%M")})
                          : frame.say(Text::last_use_unknown),
                      {.colour = palette.muted_text, .size = TextSize::small, .may_shorten = true});
    return chosen;
}

}  // namespace

Drawn draw(Frame& frame, const Model& model, const state::Authenticators& /*screen*/) {
    const float gap = frame.metrics.gap;
    Box lead = card_page(frame, model, 440, 860);
    const Box list =
        frame.metrics.portrait ? lead.cut_bottom(400, 20) : lead.cut_right(lead.width * 0.56F, 28);
    const Box buttons = lead.cut_bottom(3 * Metrics::target + 2 * gap, gap);
    const std::vector<AuthenticatorInfo>& all = model.session->profile.authenticators;
    const bool removable = model.offers(Change::remove_authenticator);
    title(frame, lead, frame.say(Text::authenticators));
    paragraph(frame, lead,
              frame.say(all.size() >= most_authenticators ? Text::authenticators_full
                        : all.size() == 1 && !removable   ? Text::authenticators_last
                                                          : Text::authenticators_text));
    Drawn event;
    for (const Change change : {Change::add_phone, Change::add_token}) {
        const ChangeLook& look = look_of(change);
        if (model.offers(change) &&
            button(frame, buttons.row(change == Change::add_phone ? 0 : 1, 3, gap),
                   {look.id, frame.say(look.label), Button::Look::secondary, look.icon, Align::start})) {
            event = event::OpenChange{change};
        }
    }
    for (std::size_t index = 0; index < all.size(); ++index) {
        if (draw_authenticator(frame, list.cell(index, 1, most_authenticators, gap), all[index], removable)) {
            event = event::OpenChange{Change::remove_authenticator, all[index]};
        }
    }
    return main_button(frame, buttons.row(2, 3, gap), Text::back, "back") ? Drawn{event::Cancel{}}
                                                                          : std::move(event);
}

}  // namespace aza::kiosk
