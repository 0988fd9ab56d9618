#include "core/signin/session.hpp"

#include <algorithm>

#include "core/signin/clock_check.hpp"

namespace aza::signin {

bool Session::holds_for(const std::optional<Account>& account) const {
    return !revoked && account && account->person.id == user_id() && account->usable() &&
           account->revocations == revocations && !account->was_signed_out(sign_in.id);
}

bool Session::signed_out_of(const std::optional<Account>& account) const {
    return account && account->revocations == revocations && account->was_signed_out(sign_in.id);
}

bool Session::expired(Time now) const {
    return !within(sign_in.full_sign_in, lifetime, now);
}

void Session::follow(const Account& account, const std::string& terminal) {
    profile = account.profile();
    vault = account.vault.value();
    badge = account.badge;
    limits = PasswordLimits::load(account.password_attempts, terminal);
}

void Session::lock() {
    sign_in.locked = true;
    // Whoever unlocks has shown one factor, and need not be the one who held the backup code.
    backup_code_used.reset();
    administration.reset();
}

void Session::unlock(FirstFactor first, SecondFactor second) {
    sign_in.locked = false;
    administration.reset();
    first_factor = first;
    second_factor = second;
}

Session* SessionList::unlocked() {
    return has_current_ && !sessions_.back().locked() ? &sessions_.back() : nullptr;
}

std::size_t SessionList::position(std::string_view user_id) const {
    const auto found = std::find_if(sessions_.begin(), sessions_.end(),
                                    [&](const Session& session) { return session.user_id() == user_id; });
    return static_cast<std::size_t>(found - sessions_.begin());
}

Session* SessionList::find(std::string_view user_id) {
    const std::size_t index = position(user_id);
    return index < sessions_.size() ? &sessions_[index] : nullptr;
}

const Session* SessionList::find(std::string_view user_id) const {
    const std::size_t index = position(user_id);
    return index < sessions_.size() ? &sessions_[index] : nullptr;
}

void SessionList::make_current(Session session) {
    std::erase_if(sessions_, [&](const Session& other) { return other.user_id() == session.user_id(); });
    sessions_.push_back(std::move(session));
    has_current_ = true;
}

Session SessionList::remove(std::string_view user_id) {
    const std::size_t index = position(user_id);
    Session removed = std::move(sessions_.at(index));
    sessions_.erase(sessions_.begin() + static_cast<std::ptrdiff_t>(index));
    has_current_ = has_current_ && index < sessions_.size();
    return removed;
}

}  // namespace aza::signin
