#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {

Drawn draw(Frame& frame, const Model& model, const Tokens& screen) {
    Box card = full_page(frame, model);
    const Box navigation = cut_navigation(frame, card);
    title(frame, card, frame.say(Text::tokens_title));
    Drawn event;
    if (screen.stock) {
        const std::vector<TokenSummary>& tokens = screen.stock->tokens;
        const auto row_at = [&](std::size_t index) {
            const TokenSummary& token = tokens[index];
            const std::string use =
                token.last_used ? frame.say(Text::last_used, {date_and_time_of(*token.last_used)}) : "";
            return Row{.id = "token." + token.serial,
                       .icon = Icon::token,
                       .sentence = dotted({token.serial, token.holder ? shown_name(*token.holder) : ""}),
                       .detail = dotted({use, token.model}),
                       .tag = token.holder ? "" : frame.say(Text::token_free),
                       .opens = token.holder.has_value()};
        };
        event = draw_list(
            frame, card, model,
            {.count = tokens.size(), .row_height = sentence_row_height(frame.metrics), .row_at = row_at},
            Text::no_tokens, [&](std::size_t index) { return Account{tokens[index].holder.value()}; });
    }
    Drawn chosen = draw_navigation(frame, navigation, model);
    return chosen ? std::move(chosen) : std::move(event);
}

}  // namespace aza::kiosk::admin
