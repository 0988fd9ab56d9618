// The screens inside state::Administration, and what a person does on them.
#pragma once

#include <string_view>

#include "app/kiosk/model/administration/requests.hpp"
#include "app/kiosk/model/notice.hpp"

namespace aza::kiosk::admin {

/// No list shows more rows at once, so a page that reaches this far past the first row fills any panel.
constexpr std::size_t most_rows = 20;

/// From one local midnight to the next.
struct Day {
    Time since;
    Time until;
};

// The sections, which the navigation leads to. What is optional has not been loaded yet.

struct People {
    static constexpr std::string_view name = "admin_people";
    /// A row leads to that person's audit entries instead of their page.
    bool for_log = false;
    std::string text;
    /// Enter was pressed, which opens the match if there is only one.
    bool open_match = false;
    std::optional<Matches> matches;
};
struct SignIns {
    static constexpr std::string_view name = "admin_sign_ins";
    std::optional<std::vector<SignInSummary>> sign_ins;
};
struct Tokens {
    static constexpr std::string_view name = "admin_tokens";
    std::optional<TokenStock> stock;
};
struct Log {
    static constexpr std::string_view name = "admin_log";
    std::optional<Person> person;
    std::optional<Day> day;
    /// From the newest entry to a little past those that were scrolled to.
    std::optional<AuditPage> entries;
};
struct NeedsAttention {
    static constexpr std::string_view name = "admin_attention";
};

// The screens about one person.

struct Account {
    static constexpr std::string_view name = "admin_person";
    Person person;
    std::optional<AccountSummary> summary;
};
struct Details {
    static constexpr std::string_view name = "admin_details";
    /// Nobody, for a new person.
    std::optional<Person> person;
};
struct Reset {
    static constexpr std::string_view name = "admin_reset";
    Person person;
};
struct Confirm {
    static constexpr std::string_view name = "admin_confirm";
    Command command;
};
struct NewInvitation {
    static constexpr std::string_view name = "admin_invitation";
    aza::Invitation invitation;
};

using Screen = std::variant<People, SignIns, Tokens, Log, NeedsAttention, Account, Details, Reset, Confirm,
                            NewInvitation>;

struct Place {
    Screen screen;
    /// The row at the top of the screen's list.
    std::size_t first_row = 0;
};

/// Asks for password and code, or says why that would be of no use.
struct Open {};
/// From the navigation.
struct ShowSection {
    Screen screen;
};
/// Cancel leads back from it.
struct Show {
    Screen screen;
};
struct Search {
    std::string text;
};
struct OpenMatch {};
struct Scroll {
    std::size_t first_row = 0;
};
struct ChooseDay {
    std::optional<Day> day;
};

using Action = std::variant<Open, Close, ShowSection, Show, Search, OpenMatch, Scroll, ChooseDay, Command>;

}  // namespace aza::kiosk::admin

namespace aza::kiosk::state {

/// It holds all that was loaded, so whatever leaves this state drops that too.
struct Administration {
    admin::Place place;
    /// The places that Cancel leads back to, the nearest last.
    std::vector<admin::Place> trail;
    /// Each of these two reads much of the store, and so outlasts a screen.
    std::optional<AuditVerdict> verdict;
    std::optional<admin::Concerns> concerns;

    /// The number of the load under way. There is one at a time, so quick typing never piles them up.
    std::optional<unsigned> awaited;
    Instant last_load;
    bool load_failed = false;

    template <class... Screens>
    [[nodiscard]] bool shows() const {
        return (std::holds_alternative<Screens>(place.screen) || ...);
    }
};

}  // namespace aza::kiosk::state
