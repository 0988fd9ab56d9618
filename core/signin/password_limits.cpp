#include "core/signin/password_limits.hpp"

#include "core/signin/clock_check.hpp"

namespace aza::signin {
namespace {

/// Both budgets lie in one map, so whatever lifts the limits lifts both. No terminal's name has a line break.
std::string reader_key(const std::string& key) {
    return key + "\nreader";
}

}  // namespace

PasswordLimits PasswordLimits::load(const Stored& stored, const std::string& key) {
    const auto attempts = [&](const std::string& name) {
        const auto found = stored.find(name);
        return found == stored.end() ? Attempts{} : found->second;
    };
    return {attempts(key), attempts(reader_key(key))};
}

void PasswordLimits::save(Stored& stored, const std::string& key) const {
    stored[key] = person;
    stored[reader_key(key)] = reader;
    std::erase_if(stored, [](const auto& entry) { return entry.second.times.empty(); });
}

std::optional<Denial> PasswordLimits::charge(Gate::Source source, bool known_wrong, Time now) {
    person.expire(now);
    if (const Seconds wait = person.wait(now); wait > Seconds{0}) {
        return Denial{Reason::limited, wait};
    }
    if ((source == Gate::Source::maybe_reader && known_wrong) || !of(source).charge(now)) {
        return Denial{Reason::badge_not_linked};
    }
    return std::nullopt;
}

void PasswordLimits::refund(Gate::Source source) {
    if (!of(source).times.empty()) {
        of(source).times.pop_back();
    }
}

Denial PasswordLimits::wrong(Gate::Source source, Time now) const {
    return source == Gate::Source::person ? Denial{Reason::wrong_password, person.wait(now)}
                                          : Denial{Reason::badge_not_linked};
}

const char* wrong_line_outcome(Gate::Source source) {
    return source == Gate::Source::person ? "wrong_password" : "badge_not_linked";
}

const char* unchecked_line_outcome(const Denial& denial) {
    return denial.reason == Reason::limited ? "limited" : "badge_ignored";
}

std::string WrongLines::fingerprint(std::string_view name, std::string_view salt, const Secret& line) const {
    return std::string(crypto::keyed_secret(key_, {name, salt, line.view()}).view().substr(0, 3));
}

bool WrongLines::contains(const std::string& fingerprint, Time now) const {
    const auto found = seen_.find(fingerprint);
    return found != seen_.end() && within(found->second, Attempts::window, now);
}

void WrongLines::add(std::string fingerprint, Time now) {
    expire(now);
    seen_[std::move(fingerprint)] = now;
}

void WrongLines::expire(Time now) {
    std::erase_if(seen_, [now](const auto& entry) { return !within(entry.second, Attempts::window, now); });
}

}  // namespace aza::signin
