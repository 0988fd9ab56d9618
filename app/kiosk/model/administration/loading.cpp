// Fetches what a screen lacks, a page at a time, while input goes on.
#include <algorithm>
#include <iterator>
#include <utility>

#include "app/kiosk/model/administration/administration.hpp"
#include "core/base/overloaded.hpp"

namespace aza::kiosk::admin {
namespace {

constexpr std::size_t page_rows = 4 * most_rows;
constexpr Seconds refresh_interval{2};

std::optional<Query> people_query(const People& list, std::size_t first_row) {
    // With rows to spare on both sides, so that the next page is there before the finger is.
    const auto rows_before = [&](std::size_t rows) { return first_row - std::min(first_row, rows); };
    if (list.matches && list.matches->query.text == list.text) {
        const query::People& loaded = list.matches->query;
        const std::size_t needed = std::min(first_row + 3 * most_rows / 2, list.matches->page.total);
        if (loaded.offset <= rows_before(most_rows / 2) && loaded.offset + loaded.count >= needed) {
            return std::nullopt;
        }
    }
    return query::People{list.text, rows_before(3 * most_rows / 2), page_rows};
}

std::optional<Query> log_query(const Log& log, std::size_t first_row) {
    if (log.entries && (!log.entries->older || first_row + 2 * most_rows <= log.entries->lines.size())) {
        return std::nullopt;
    }
    AuditQuery query{.before = log.entries ? log.entries->older : std::nullopt, .count = page_rows};
    if (log.person) {
        query.account = log.person->id;
    }
    if (log.day) {
        query.since = log.day->since;
        query.until = log.day->until;
    }
    return query;
}

void start_load(Machine& machine, Query query) {
    state::Administration& administration = state_of(machine);
    administration.awaited = ++machine.model.loads;
    administration.last_load = machine.now;
    machine.cause(effect::Ask{0, Request{Load{machine.model.loads, std::move(query)}}});
}

void append_entries(Log& log, AuditPage page) {
    AuditPage& entries = log.entries ? *log.entries : log.entries.emplace();
    std::move(page.lines.begin(), page.lines.end(), std::back_inserter(entries.lines));
    entries.older = page.older;
}

}  // namespace

std::optional<Query> next_query(const state::Administration& administration) {
    using Next = std::optional<Query>;
    const std::size_t first_row = administration.place.first_row;
    const auto concerns = [&] { return administration.concerns ? Next{} : query::Concerns{}; };
    return std::visit(Overloaded{
                          [&](const People& list) {
                              const Next page = people_query(list, first_row);
                              // The navigation shows their number, but a search must not wait for that.
                              return page || !list.text.empty() ? page : concerns();
                          },
                          [](const SignIns& list) { return list.sign_ins ? Next{} : query::SignIns{}; },
                          [](const Tokens& list) { return list.stock ? Next{} : query::Tokens{}; },
                          [&](const Log& log) {
                              const Next page = log_query(log, first_row);
                              return page || administration.verdict ? page : query::Verdict{};
                          },
                          [&](const NeedsAttention&) { return concerns(); },
                          [](const Account& account) {
                              return account.summary ? Next{} : query::Account{account.person.id};
                          },
                          [](const auto&) { return Next{}; },
                      },
                      administration.place.screen);
}

void load(Machine& machine) {
    const state::Administration& administration = state_of(machine);
    if (std::optional<Query> query = next_query(administration); query && !administration.awaited) {
        start_load(machine, std::move(*query));
    }
}

void take_loaded(Machine& machine, Loaded loaded) {
    state::Administration& administration = state_of(machine);
    if (administration.awaited != loaded.number) {
        return;
    }
    administration.awaited.reset();
    machine.outcome.changed = true;
    if (std::exchange(administration.load_failed, false)) {
        machine.model.notice.reset();
    }
    Screen& screen = administration.place.screen;
    std::visit(Overloaded{
                   [&](Matches& matches) { std::get<People>(screen).matches = std::move(matches); },
                   [&](AccountSummary& summary) {
                       screen = Account{summary.person, summary};
                   },
                   [&](std::vector<SignInSummary>& sign_ins) { screen = SignIns{std::move(sign_ins)}; },
                   [&](TokenStock& stock) { screen = Tokens{std::move(stock)}; },
                   [&](AuditPage& page) { append_entries(std::get<Log>(screen), std::move(page)); },
                   [&](AuditVerdict& verdict) { administration.verdict = verdict; },
                   [&](Concerns& concerns) { administration.concerns = std::move(concerns); },
                   [&](Refusal::Cause cause) {
                       administration.load_failed = true;
                       take_refusal(machine, cause);
                   },
                   [&](Fault::Kind fault) {
                       administration.load_failed = true;
                       machine.notify({text_for(fault)});
                   },
               },
               loaded.content);
    if (machine.model.in<state::Administration>() && !state_of(machine).load_failed) {
        open_only_match(machine);
        load(machine);
    }
}

void refresh(Machine& machine) {
    const state::Administration& administration = state_of(machine);
    if (administration.awaited || machine.model.fault ||
        machine.now - administration.last_load < refresh_interval) {
        return;
    }
    if (administration.shows<SignIns>()) {
        start_load(machine, query::SignIns{});
    } else {
        load(machine);
    }
}

void open_only_match(Machine& machine) {
    auto* list = std::get_if<People>(&state_of(machine).place.screen);
    if (list == nullptr || !list->matches || list->matches->query.text != list->text) {
        return;
    }
    const PeoplePage& page = list->matches->page;
    if (std::exchange(list->open_match, false) && page.total == 1 && !page.people.empty()) {
        go_to(machine, screen_for(*list, page.people.front().person));
    }
}

}  // namespace aza::kiosk::admin
