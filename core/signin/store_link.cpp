#include "core/signin/store_link.hpp"

#include <system_error>

#include "core/accounts/records.hpp"
#include "core/base/files.hpp"
#include "core/signin/audit_details.hpp"

namespace aza::signin {
namespace {

constexpr std::size_t largest_journal = std::size_t{16} << 20U;
/// A note's time is an estimate of the store's.
constexpr Seconds note_time_tolerance{5};

void apply_to_account(Ledger& ledger, const std::string& terminal, const AuditEvent& event, Time time) {
    const bool ends_shift = event.detail == audit_detail::end_of_shift;
    if (!ends_shift && event.detail != audit_detail::outage) {
        return;
    }
    std::optional<Account> account = records::account_unless_damaged(ledger, event.account);
    if (!account || account->removed) {
        return;
    }
    if (ends_shift) {
        // A full sign-in elsewhere, after the shift ended, began a new one.
        const std::optional<Time> since = account->quick_return.since;
        if (since && (*since <= time + note_time_tolerance || *since > ledger.now())) {
            account->quick_return = {};
        }
    } else if (event.outcome == "granted") {
        PasswordLimits{}.save(account->password_attempts, terminal);
    }
    for (const Gate::Source source : {Gate::Source::person, Gate::Source::maybe_reader}) {
        if (event.outcome == wrong_line_outcome(source)) {
            PasswordLimits limits = PasswordLimits::load(account->password_attempts, terminal);
            limits.of(source).times.push_back(time);
            limits.of(source).expire(ledger.now());
            limits.save(account->password_attempts, terminal);
            ++account->recap.failed_attempts;
        }
    }
    records::save(ledger, *account);
}

void apply_to_sign_in(Ledger& ledger, const SignInRegistry& registry, const JournalRecord::Note& note) {
    const AuditEvent& event = note.event;
    if (event.action == "sign_out") {
        registry.remove(ledger, note.sign_in_id);
    } else if (event.action == "lock" || event.outcome == "granted") {
        registry.set_locked(ledger, note.sign_in_id, event.action == "lock");
    }
}

}  // namespace

StoreLink::StoreLink(Site& site, Clock local_clock, Gate::Use use, const Gate::Startup& startup,
                     const SessionList& sessions)
    : site_(site), local_clock_(std::move(local_clock)), registry_(site, use, startup, sessions) {
    if (use == Gate::Use::window) {
        // Terminals may share a folder, and their names need not suit a file.
        const Secret key = site.key().subkey(SiteKey::Purpose::local_file);
        file_ = site.data_folder() /
                ("journal-" +
                 crypto::to_hex(crypto::keyed_hash(key, {"journal", site.terminal()})).substr(0, 16));
        load_journal();
    }
}

void StoreLink::note(AuditEvent event, std::string sign_in_id) {
    append_note(std::move(event), std::move(sign_in_id));
    if (outage_) {
        save_journal();
        return;
    }
    try {
        deliver_notes(true);
    } catch (const std::exception&) {
        save_journal();
    }
}

void StoreLink::note_locally(AuditEvent event, std::string sign_in_id) {
    append_note(std::move(event), std::move(sign_in_id));
    save_journal();
}

void StoreLink::amend_last_note(std::string outcome) {
    journal_.notes.back().event.outcome = std::move(outcome);
    save_journal();
}

void StoreLink::catch_up() {
    deliver_notes(false);
    if (!registry_.in_doubt()) {
        return;
    }
    if (read([this](Ledger& ledger) { return registry_.has_abandoned(ledger); })) {
        transact([](Ledger&) {}, Site::Flush::now);
    }
    registry_.settle();
}

bool StoreLink::never_held_account(Ledger& ledger) const {
    return !journal_.store_held_account && !records::ever_held_account(ledger);
}

void StoreLink::remember_held_account() {
    if (!journal_.store_held_account) {
        journal_.store_held_account = true;
        save_journal();
    }
}

void StoreLink::transact(const std::function<void(Ledger&)>& work, Site::Flush flush) {
    // The notes come first: they know the true end of a session that the store still lists.
    deliver_notes(false);
    const auto all = [&](Ledger& ledger) {
        if (registry_.in_doubt()) {
            registry_.end_abandoned(ledger);
        }
        work(ledger);
    };
    try {
        observe([&] { site_.write(timed(all), flush); });
    } catch (const Fault&) {
        registry_.doubt();
        throw;
    }
    registry_.settle();
}

void StoreLink::append_note(AuditEvent event, std::string sign_in_id) {
    journal_.notes.push_back(
        {crypto::to_hex(crypto::random_bytes(12)), now(), std::move(event), std::move(sign_in_id)});
}

void StoreLink::deliver_notes(bool last_is_fresh) {
    const auto& notes = journal_.notes;
    if (notes.empty()) {
        return;
    }
    const auto work = [&](Ledger& ledger) {
        // An earlier delivery may have been stored although its answer was lost.
        TerminalRecord terminal = records::terminal(ledger, site_.terminal());
        const auto delivered = std::find_if(
            notes.begin(), notes.end(), [&](const auto& note) { return note.id == terminal.delivered_note; });
        for (auto note = delivered == notes.end() ? notes.begin() : delivered + 1; note != notes.end();
             ++note) {
            const Time time = last_is_fresh && note + 1 == notes.end() ? ledger.now() : note->time;
            ledger.audit(note->event, time);
            apply_to_account(ledger, site_.terminal(), note->event, time);
            apply_to_sign_in(ledger, registry_, *note);
        }
        terminal.delivered_note = notes.back().id;
        records::save(ledger, site_.terminal(), terminal);
    };
    observe([&] { site_.write(work); });
    journal_.notes.clear();
    if (file_holds_notes_) {
        save_journal();
    }
}

void StoreLink::load_journal() {
    try {
        const std::optional<std::string> sealed = read_file(file_, largest_journal);
        if (sealed) {
            const std::optional<Secret> text =
                crypto::unseal(site_.key().subkey(SiteKey::Purpose::local_file), *sealed);
            journal_ = parse_document<JournalRecord>(text ? text->view() : std::string_view());
        }
    } catch (const std::runtime_error&) {
        append_note({{}, "journal", {}, "unreadable", "events from an outage may be missing"}, {});
    }
    file_holds_notes_ = !journal_.notes.empty();
}

void StoreLink::save_journal() {
    if (file_.empty()) {
        return;
    }
    try {
        write_file(file_, crypto::seal(site_.key().subkey(SiteKey::Purpose::local_file),
                                       Secret(format_document(journal_))));
        file_holds_notes_ = !journal_.notes.empty();
    } catch (const std::system_error&) {
        // The notes stay in memory. Killing the process to be rid of them also ends the session they guard.
    }
}

}  // namespace aza::signin
