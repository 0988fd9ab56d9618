#include "core/signin/password_step.hpp"

#include "core/accounts/legacy_secret.hpp"
#include "core/accounts/records.hpp"
#include "core/crypto/bcrypt.hpp"
#include "core/signin/cost_shortfall.hpp"
#include "core/signin/flow.hpp"

namespace aza::signin {
namespace {

/// 24 bits: too few to confirm a guess at a password that was typed as a name.
constexpr std::size_t unknown_name_digits = 6;

/// One line given as a password, from its charge to its answer.
class PasswordAttempt {
public:
    PasswordAttempt(TerminalState& state, Claim claim, std::string name_hash, const Secret& password,
                    Gate::Source source)
        : state_(state),
          claim_(std::move(claim)),
          name_hash_(std::move(name_hash)),
          password_(password),
          source_(source) {}

    Reply run() {
        if (const auto refusal = state_.store.charge([this](Ledger& ledger) { return charge(ledger); })) {
            state_.store.write([&](Ledger& ledger) { record_refusal(ledger, *refusal); });
            return *refusal;
        }
        std::optional<PasswordProof> proof = check_or_refund();
        if (!proof) {
            return answer_wrong_password();
        }
        return update_account(state_, {claim_, std::make_shared<PasswordProof>(std::move(*proof))},
                              [this](AccountUpdate& update, Authentication& authentication) {
                                  PasswordLimits{}.save(update.account.password_attempts,
                                                        state_.site.terminal());
                                  return after_password(update, authentication);
                              });
    }

private:
    std::optional<Account> claimed_account(Ledger& ledger) const {
        return claim_.person.id.empty() ? std::nullopt : records::account(ledger, claim_.person.id);
    }

    /// Changes and saves the limits, which lie in the account or, for an unknown name, in the terminal's
    /// record.
    void change_limits(Ledger& ledger, std::optional<Account>& account, const std::function<void()>& change) {
        const auto change_in = [&](PasswordLimits::Stored& stored, const std::string& key) {
            limits_ = PasswordLimits::load(stored, key);
            change();
            limits_.save(stored, key);
        };
        const std::string& here = state_.site.terminal();
        if (account && !account->removed) {
            change_in(account->password_attempts, here);
            records::save(ledger, *account);
        } else {
            TerminalRecord terminal = records::terminal(ledger, here);
            terminal.expire_unknown_names(ledger.now());
            change_in(terminal.unknown_names, name_hash_.substr(0, unknown_name_digits));
            records::save(ledger, here, terminal);
        }
    }

    std::optional<Reason> owner_refusal(const std::optional<Account>& account) {
        Session& session = *state_.sessions.find(claim_.person.id);
        if (!session.holds_for(account)) {
            session.revoked = true;
            return Reason::account_changed;
        }
        session.follow(*account, state_.site.terminal());
        if (claim_.is<goal::Unlock>() && session.expired(time_)) {
            return Reason::session_expired;
        }
        if (claim_.is<Change>() &&
            !change_allowed(state_.policy, account->profile(), std::get<Change>(claim_.goal))) {
            return Reason::not_allowed;
        }
        return std::nullopt;
    }

    /// Nothing when the password may be checked.
    std::optional<Denial> charge(Ledger& ledger) {
        time_ = ledger.now();
        const bool owner = !claim_.is<goal::SignIn>();
        std::optional<Account> account =
            owner ? claimed_account(ledger) : records::follow(ledger, records::by_name, name_hash_);
        if (const auto reason = owner ? owner_refusal(account) : std::nullopt) {
            return Denial{*reason};
        }
        if (account && !account->removed) {
            claim_.bind(*account);
            vault_ = account->usable() ? account->vault : std::nullopt;
        }
        const bool known_wrong =
            source_ == Gate::Source::maybe_reader && state_.wrong_lines.contains(fingerprint(), time_);
        std::optional<Denial> refusal;
        change_limits(ledger, account, [&] { refusal = limits_.charge(source_, known_wrong, time_); });
        return refusal;
    }

    [[nodiscard]] std::string fingerprint() const {
        return state_.wrong_lines.fingerprint(name_hash_, vault_ ? vault_->lock.salt : "none", password_);
    }

    /// Counts a failure for the owner's next sign-in, and returns the account.
    std::optional<Account> count_failure(Ledger& ledger) {
        std::optional<Account> account = claimed_account(ledger);
        if (account) {
            ++account->recap.failed_attempts;
        }
        change_limits(ledger, account, [] {});
        return account;
    }

    void record_refusal(Ledger& ledger, const Denial& refusal) {
        if (refusal.reason == Reason::limited) {
            count_failure(ledger);
        }
        const bool by_limits =
            refusal.reason == Reason::limited || refusal.reason == Reason::badge_not_linked;
        ledger.audit(claim_.event(by_limits ? unchecked_line_outcome(refusal)
                                  : refusal.reason == Reason::session_expired ? "session_expired"
                                                                              : "not_allowed"));
    }

    /// One Argon2id, whoever was named. Where its memory is lacking nothing was learnt, so nothing is
    /// counted.
    std::optional<PasswordProof> check_or_refund() {
        try {
            if (vault_) {
                return PasswordProof::check(state_.site.key(), claim_.person.id, *vault_, password_,
                                            state_.policy.cost);
            }
            VaultKey::fresh(state_.site.key(), password_, state_.policy.cost);
            return std::nullopt;
        } catch (const Fault& fault) {
            if (fault.kind() == Fault::Kind::out_of_memory) {
                state_.store.write([this](Ledger& ledger) {
                    std::optional<Account> account = claimed_account(ledger);
                    change_limits(ledger, account, [this] { limits_.refund(source_); });
                    ledger.audit(claim_.event("out_of_memory"));
                });
            }
            throw;
        }
    }

    /// Every failure costs Argon2id as the setting has it, and bcrypt too while an imported account needs
    /// that.
    Denial answer_wrong_password() {
        const bool ran_bcrypt = vault_ && vault_->lock.legacy();
        if (const auto rest = vault_ && !ran_bcrypt ? cost_shortfall(vault_->lock.cost, state_.policy.cost)
                                                    : std::nullopt) {
            // The setting has risen since this person last signed in, and a quicker answer would give them
            // away.
            VaultKey::fresh_if_memory_allows(state_.site.key(), password_, *rest);
        }
        const AccountCounts counts = state_.store.write([this](Ledger& ledger) {
            const std::optional<Account> account = count_failure(ledger);
            AuditEvent event = claim_.event(wrong_line_outcome(source_));
            event.detail = !account            ? "unknown_user"
                           : account->disabled ? "disabled"
                           : account->vault    ? ""
                                               : "no_password";
            ledger.audit(std::move(event));
            return records::account_counts(ledger);
        });
        if (counts.legacy_accounts > 0 && !ran_bcrypt && claim_.is<goal::SignIn>()) {
            for (std::size_t left = password_spellings(password_).size(); left > 0; --left) {
                crypto::imitate_bcrypt(counts.bcrypt_cost);
            }
        }
        if (Session* session = state_.sessions.find(claim_.person.id)) {
            session->limits = limits_;
        }
        if (source_ == Gate::Source::maybe_reader) {
            state_.wrong_lines.add(fingerprint(), time_);
        }
        return limits_.wrong(source_, time_);
    }

    TerminalState& state_;
    Claim claim_;
    std::string name_hash_;
    const Secret& password_;
    Gate::Source source_;

    // What the charge found.
    Time time_;
    PasswordLimits limits_;
    /// Nothing when there is no password to compare with.
    std::optional<SealedVault> vault_;
};

}  // namespace

Reply take_password(TerminalState& state, const Secret& name, const Secret& password, Gate::Source source) {
    return PasswordAttempt(state, {goal::SignIn{}}, records::name_hash(state.site.key(), name.view()),
                           password, source)
        .run();
}

Reply take_owners_password(TerminalState& state, Claim claim, const Secret& password, Gate::Source source) {
    std::string name_hash = records::name_hash(state.site.key(), claim.person.id);
    return PasswordAttempt(state, std::move(claim), std::move(name_hash), password, source).run();
}

}  // namespace aza::signin
