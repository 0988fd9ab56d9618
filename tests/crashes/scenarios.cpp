#include "tests/crashes/scenarios.hpp"

#include <array>

#include "core/audit/verify.hpp"
#include "core/backup/backup.hpp"
#include "core/site/key_file.hpp"
#include "tests/core/rules/legacy_profile.hpp"
#include "tests/crashes/shared.hpp"

namespace aza::test {
namespace {

using namespace rules;

/// What the person had seen on the screen when the program died.
struct Witness {
    std::array<char, 33> secret;
    std::array<char, 9> backup_code;
    int codes_passed;
    bool told_done;
};

void verify_chain(Site& site) {
    CHECK(verify_audit(site).flaw == AuditVerdict::Flaw::none);
}

class AtTerminal : public Scenario, protected Practice {
public:
    void act() final {
        Terminal here = terminal();
        act_at(here);
        seen->told_done = true;
        here.leave();
    }
    void stand_by() final {
        site().read([](Ledger&) {});
    }
    State verify() final {
        verify_chain(site());
        Terminal here = terminal();
        const bool changed = verify_at(here);
        CHECK_MESSAGE((changed || !seen->told_done), "what was confirmed on screen is stored");
        here.leave();
        verify_chain(site());
        CHECK(audited("journal") == 0);
        return changed ? State::after : State::before;
    }

protected:
    virtual void act_at(Terminal& here) = 0;
    /// True for the new state.
    virtual bool verify_at(Terminal& here) = 0;

    /// Tries the code twice more. True if it had been spent.
    static bool passes_once(Terminal& here, const Secret& code, bool seen_to_pass,
                            const std::string& password = right_password) {
        const bool spent = !is<Grant>(here.sign_in(code, password));
        CHECK_MESSAGE((spent || !seen_to_pass), "a code passed twice");
        const Reason refusal = reason(here.sign_in(code, password));
        CHECK((refusal == Reason::wrong_code || refusal == Reason::code_already_used));
        return spent;
    }

    Shared<Witness> seen;
};

class Enrollment final : public AtTerminal {
public:
    Enrollment() {
        rules.two_factor_required = true;
        add();
        close();
    }

private:
    void act_at(Terminal& here) override {
        scan(here, here.password());
        phone.secret.copy(seen->secret.data(), seen->secret.size() - 1);
        phone.backup_codes[0].copy(seen->backup_code.data(), seen->backup_code.size() - 1);
        expect<Grant>(here.gate.confirm_backup_codes());
    }
    bool verify_at(Terminal& here) override {
        const bool active = account().totp_active;
        CHECK(audited("enroll totp done") == (active ? 1 : 0));
        if (active) {
            phone.secret = seen->secret.data();
            passes_once(here, phone.code(now), true);
            CHECK_FALSE(passes_once(here, Secret(seen->backup_code.data()), false));
        } else {
            expect<Grant>(enroll(here, here.password()));
        }
        sign_in(here);
        return active;
    }
};

class PasswordChange final : public AtTerminal {
public:
    PasswordChange() {
        add_enrolled();
        close();
    }

private:
    void act_at(Terminal& here) override {
        expect<Grant>(here.sign_in(phone.code(now)));
        ++seen->codes_passed;
        expect<NeedCode>(here.begin(Change::password));
        expect<NeedNewPassword>(here.code(phone.backup_codes[0]));
        ++seen->codes_passed;
        expect<Changed>(here.gate.new_password(Secret(other_password)));
    }
    bool verify_at(Terminal& here) override {
        const bool changed = is<NeedCode>(here.password(other_password));
        CHECK(is<NeedCode>(here.password(right_password)) != changed);
        CHECK(audited("password_change password+backup_code done") == (changed ? 1 : 0));
        const std::string& password = changed ? other_password : right_password;
        passes_once(here, phone.code(now), seen->codes_passed >= 1, password);
        passes_once(here, Secret(phone.backup_codes[0]), seen->codes_passed >= 2, password);
        expect<Grant>(here.sign_in(next_code(), password));
        return changed;
    }
};

class BackupCodeUse final : public AtTerminal {
public:
    BackupCodeUse() {
        add_enrolled();
        close();
    }

private:
    void act_at(Terminal& here) override { expect<Grant>(here.sign_in(phone.backup_codes[0])); }
    bool verify_at(Terminal& here) override {
        const bool spent = passes_once(here, Secret(phone.backup_codes[0]), seen->told_done);
        CHECK(audited("password+backup_code granted") == 1);
        CHECK(account().backup_codes_left == 7);
        expect<Grant>(here.sign_in(phone.backup_codes[1]));
        sign_in(here);
        return spent;
    }
};

class LegacyUpgrade final : public AtTerminal {
public:
    LegacyUpgrade() {
        import_anna(*this, Plaintext::raw, XorKey::digest_text);
        close();
    }

private:
    void act_at(Terminal& here) override { expect<Grant>(here.sign_in(phone.code(now))); }
    bool verify_at(Terminal& here) override {
        const bool upgraded = !account().legacy();
        CHECK(site().read(records::account_counts).legacy_accounts == (upgraded ? 0 : 1));
        CHECK(reason(here.password(wrong_password)) == Reason::wrong_password);
        CHECK(passes_once(here, phone.code(now), seen->told_done) == upgraded);
        CHECK_FALSE(passes_once(here, Secret(phone.backup_codes[0]), false));
        CHECK_FALSE(account().legacy());
        sign_in(here);
        return upgraded;
    }
};

class Restore final : public Scenario {
public:
    Restore() {
        Practice origin;
        origin.add_enrolled();
        expect<Grant>(origin.terminal().sign_in(origin.phone.backup_codes[0]));
        write_backup(
            origin.site(), [&](std::string_view bytes) { file_ += bytes; }, Secret(other_password),
            ignore_progress, origin.policy().cost);
        phone_ = origin.phone;
        target_.now = origin.now + 1h;
    }

    void act() override {
        const auto source = [&](std::uint64_t offset, std::size_t size) {
            return file_.substr(offset, size);
        };
        CheckedBackup(source, std::ssize(file_), "backup", Secret(other_password))
            .restore(target_.settings(), target_.clock());
        seen_->told_done = true;
    }
    void stand_by() override {}
    void verify_tidy() override { CHECK_FALSE(exists(target_.data_folder())); }

    State verify() override {
        const bool complete = !fault_of([&] { reopened().read([](Ledger&) {}); });
        CHECK((complete || !seen_->told_done));
        if (!complete) {
            act();
        }
        for (const auto& file : std::filesystem::directory_iterator(target_.data_folder())) {
            CHECK_MESSAGE(!file.path().filename().string().starts_with('.'), "a stray copy of the site key");
        }
        Terminal here(target_.open(), target_.policy(), target_.clock());
        CHECK(reason(here.sign_in(phone_.backup_codes[0])) == Reason::wrong_code);
        expect<Grant>(here.sign_in(phone_.backup_codes[1]));
        expect<Grant>(here.sign_in(phone_.code(target_.now)));
        verify_chain(here.site);
        return complete ? State::after : State::before;
    }

private:
    Site reopened() { return Site::open(target_.settings(), target_.clock()); }

    TestSite target_{TestSite::Start::blank};
    std::string file_;
    Phone phone_;
    Shared<Witness> seen_;
};

/// The second one, so that both the records and the key file start out in their rotated form.
class KeyRotation final : public Scenario, Practice {
public:
    KeyRotation() {
        add_with_pin();
        site().rotate_key();
        close();
    }

    void act() override {
        Site rotating = open();
        rotating.rotate_key();
        seen_->told_done = true;
    }
    void stand_by() override {
        site().read([](Ledger&) {});
    }

    State verify() override {
        Terminal here = terminal();
        CHECK(here.gate.identify_badge(Secret(badge_id)).has_value());
        expect<Grant>(here.pin());
        sign_in(here);
        verify_chain(here.site);
        const bool rotated = here.site.key().rotations() == 2;
        CHECK((rotated || !seen_->told_done));
        CHECK_MESSAGE(read_key(key_file(data_folder())).value().same_as(here.site.key()),
                      "site.key is the one to copy");

        CHECK(site().rotate_key().damaged_records == 0);
        expect<Grant>(here.sign_in(phone.backup_codes[0]));
        verify_chain(here.site);
        for (const auto& file : std::filesystem::directory_iterator(data_folder())) {
            const std::string name = file.path().filename();
            CHECK_MESSAGE(!(name.starts_with('.') || name.starts_with("site.key.")), "a stray key");
        }
        return rotated ? State::after : State::before;
    }

private:
    Shared<Witness> seen_;
};

template <class Kind>
std::unique_ptr<Scenario> prepared() {
    return std::make_unique<Kind>();
}

}  // namespace

const std::vector<NamedScenario>& scenarios() {
    static const std::vector<NamedScenario> all{
        {"enrollment", prepared<Enrollment>},     {"password change", prepared<PasswordChange>},
        {"backup code", prepared<BackupCodeUse>}, {"legacy upgrade", prepared<LegacyUpgrade>},
        {"restore", prepared<Restore>},           {"key rotation", prepared<KeyRotation>}};
    return all;
}

}  // namespace aza::test
