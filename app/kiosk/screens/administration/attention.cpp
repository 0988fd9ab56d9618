#include "app/kiosk/screens/administration/screens.hpp"

namespace aza::kiosk::admin {
namespace {

struct Concern {
    Row row;
    /// Whose page the row leads to. Without one it leads to the log of `day`, or nowhere.
    std::optional<Person> person;
    std::optional<Day> day;
};

std::optional<Text> wording_of(Finding::Code code) {
    using Code = Finding::Code;
    switch (code) {
        case Code::none: break;
        case Code::second_factor_off: return Text::administration_switched_off;
        case Code::second_factor_optional: return Text::concern_factor_optional;
        case Code::clock_unsynchronised: return Text::concern_clock;
        case Code::program_missing: return Text::start_missing_program;
        case Code::application_address_refused: return Text::start_address;
        case Code::database_password_in_settings:
        case Code::database_server_unverified: return Text::concern_database;
        case Code::wrong_owner:
        case Code::open_to_others:
        case Code::read_only: return Text::concern_permissions;
        case Code::network_share: return Text::concern_network_share;
        case Code::disk_nearly_full: return Text::concern_disk;
    }
    return std::nullopt;
}

class ConcernList {
public:
    explicit ConcernList(const Frame& frame) : frame_(frame) {}

    Concern& add(const std::string& id, Icon icon, std::string sentence, Text advice, bool alarming) {
        return concerns.emplace_back(Concern{{.id = "concern." + id,
                                              .icon = icon,
                                              .sentence = std::move(sentence),
                                              .detail = frame_.say(advice),
                                              .alarming = alarming,
                                              .opens = false}});
    }

    void add_people(const std::string& id, const Attention::People& people, Icon icon, Text text,
                    Text advice) {
        for (const Person& person : people.first) {
            Concern& concern = add(id + "." + person.id, icon, frame_.say(text, {shown_name(person)}), advice,
                                   text == Text::concern_locked);
            concern.person = person;
            concern.row.opens = true;
        }
        if (people.count > people.first.size()) {
            add(id, icon,
                frame_.say(Text::concern_more, {std::to_string(people.count - people.first.size())}), advice,
                false);
        }
    }

    std::vector<Concern> concerns;

private:
    const Frame& frame_;
};

/// The most urgent first.
std::vector<Concern> list_of(const Frame& frame, const Concerns& concerns) {
    const Attention& practice = concerns.practice;
    ConcernList list(frame);
    for (const Attention::Burst& burst : practice.bursts) {
        Concern& concern =
            list.add("burst." + std::to_string(list.concerns.size()), Icon::warning,
                     frame.say(Text::concern_burst, {std::to_string(burst.failures), burst.terminal}),
                     Text::advice_read_log, true);
        concern.row.detail = dotted({date_and_time_of(burst.from), concern.row.detail});
        concern.day = Day{local_midnight(burst.from, 0), local_midnight(burst.from, 1)};
        concern.row.opens = true;
    }
    if (practice.damaged_accounts > 0) {
        list.add("damaged", Icon::error,
                 frame.say(Text::concern_damaged, {std::to_string(practice.damaged_accounts)}),
                 Text::advice_doctor, true);
    }
    list.add_people("locked", practice.locked, Icon::lock, Text::concern_locked, Text::advice_unlock);
    if (practice.backup_overdue) {
        list.add("backup", Icon::clock,
                 practice.last_backup
                     ? frame.say(Text::concern_old_backup, {local_time(*practice.last_backup, "%d.%m.%Y")})
                     : frame.say(Text::concern_no_backup),
                 Text::advice_backup, true);
    }
    for (std::size_t index = 0; index < concerns.terminal.size(); ++index) {
        const Finding& finding = concerns.terminal[index];
        const std::optional<Text> text = wording_of(finding.code);
        list.add("terminal." + std::to_string(index), Icon::monitors,
                 text ? frame.say(*text, {finding.subject}) : finding.message, Text::advice_doctor,
                 finding.level != Finding::Level::warning);
    }
    if (practice.usable_administrators == 1) {
        list.add("administrators", Icon::person, frame.say(Text::concern_one_administrator),
                 Text::advice_second_administrator, false);
    }
    list.add_people("codes", practice.low_on_backup_codes, Icon::list, Text::concern_few_codes,
                    Text::advice_profile);
    list.add_people("factor", practice.without_second_factor, Icon::shield, Text::concern_no_factor,
                    Text::advice_profile);
    return std::move(list.concerns);
}

}  // namespace

std::size_t count_of(const Concerns& concerns) {
    const Attention& practice = concerns.practice;
    return practice.bursts.size() + practice.locked.count + practice.low_on_backup_codes.count +
           practice.without_second_factor.count + concerns.terminal.size() +
           (practice.damaged_accounts > 0 ? 1 : 0) + (practice.backup_overdue ? 1 : 0) +
           (practice.usable_administrators == 1 ? 1 : 0);
}

Drawn draw(Frame& frame, const Model& model, const NeedsAttention& /*screen*/) {
    Box card = full_page(frame, model);
    const Box navigation = cut_navigation(frame, card);
    title(frame, card, frame.say(Text::attention_title));
    Drawn event;
    if (const std::optional<Concerns>& loaded = shown_in(model).concerns) {
        const std::vector<Concern> concerns = list_of(frame, *loaded);
        event = draw_list(frame, card, model,
                          {.count = concerns.size(),
                           .row_height = sentence_row_height(frame.metrics),
                           .row_at = [&](std::size_t index) { return concerns[index].row; }},
                          Text::nothing_needs_attention, [&](std::size_t index) {
                              const Concern& concern = concerns[index];
                              return concern.person ? Screen{Account{*concern.person}}
                                                    : Screen{Log{.day = concern.day}};
                          });
    }
    Drawn chosen = draw_navigation(frame, navigation, model);
    return chosen ? std::move(chosen) : std::move(event);
}

}  // namespace aza::kiosk::admin
