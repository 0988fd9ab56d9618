#include "tests/core/rules/practice.hpp"

#include <sodium.h>

#include <fstream>
#include <sstream>

#include "core/audit/chain.hpp"
#include "core/otp/base32.hpp"

namespace aza::test::rules {

Secret Phone::code(Time time) const {
    return otp::code_at({otp::from_base32(secret).value()}, time);
}

std::vector<std::string> texts(const ShowBackupCodes& shown) {
    std::vector<std::string> codes;
    codes.reserve(shown.codes.size());
    for (const Secret& code : shown.codes) {
        codes.emplace_back(code.view());
    }
    return codes;
}

std::string claims(const Grant& grant) {
    std::string_view text = grant.terms().ticket.view();
    text = text.substr(0, text.rfind('.')).substr(text.find('.') + 1);
    std::string json(text.size(), '\0');
    std::size_t size = 0;
    REQUIRE(sodium_base642bin(reinterpret_cast<unsigned char*>(json.data()), json.size(), text.data(),
                              text.size(), nullptr, &size, nullptr,
                              sodium_base64_VARIANT_URLSAFE_NO_PADDING) == 0);
    return json.substr(0, size);
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

Reply Terminal::sign_in(const Secret& code, const std::string& typed) {
    expect<NeedCode>(password(typed));
    return gate.code(code);
}

Account Practice::account(const std::string& id) {
    return site().read([&](Ledger& ledger) { return records::account(ledger, id).value(); });
}

void Practice::add(const std::string& id) {
    admin().add({id, "Anna Beispiel", "Dermatologie", "Praxis am See"}, Secret(right_password));
}

void Practice::add_enrolled() {
    add();
    Policy required = policy();
    required.two_factor_required = true;
    Terminal office(open(), required, clock());
    expect<Grant>(enroll(office, office.password()));
    advance(30s);
}

void Practice::add_with_pin() {
    add_enrolled();
    Terminal office = terminal();
    sign_in(office);
    expect<NeedNewPin>(authorize(office, Change::pin));
    expect<Changed>(office.gate.new_pin(Secret(right_pin)));
    expect<NeedBadge>(authorize(office, Change::badge));
    expect<Changed>(office.gate.link_badge(Secret(badge_id)));
}

void Practice::scan(Terminal& at, Reply offer) {
    phone.secret = expect<NeedEnrollment>(std::move(offer)).secret.view();
    phone.backup_codes = texts(expect<ShowBackupCodes>(at.gate.code(phone.code(now))));
}

Reply Practice::enroll(Terminal& at, Reply offer) {
    scan(at, std::move(offer));
    return at.gate.confirm_backup_codes();
}

Secret Practice::next_code() {
    advance(30s);
    return phone.code(now);
}

Reply Practice::authorize(Terminal& at, Change change) {
    expect<NeedCode>(at.begin(change));
    return at.gate.code(next_code());
}

std::vector<std::string> Practice::audit() {
    const Secret key = site().key().subkey(SiteKey::Purpose::audit);
    std::vector<std::string> lines;
    std::string previous;
    bool intact = true;
    site().read([&](Ledger& ledger) {
        ledger.transaction().scan_audit({}, [&](const AuditEntry& entry) {
            const AuditEvent& event = entry.event;
            lines.push_back(event.account + " " + event.action + " " + event.method + " " + event.outcome +
                            " " + event.detail);
            intact =
                intact && entry.sequence == std::ssize(lines) && entry.mac == chain_mac(key, previous, entry);
            previous = entry.mac;
        });
    });
    CHECK(intact);
    return lines;
}

int Practice::audited(std::string_view part) {
    const std::vector<std::string> lines = audit();
    return static_cast<int>(std::count_if(lines.begin(), lines.end(),
                                          [&](const std::string& line) { return contains(line, part); }));
}

std::string Practice::everything_stored() {
    std::ostringstream all;
    site().read([&](Ledger& ledger) {
        ledger.transaction().scan("", [&](const Record& record) { all << record.key << record.body; });
    });
    for (const std::string& line : audit()) {
        all << line;
    }
    for (const auto& file : std::filesystem::directory_iterator(data_folder())) {
        if (file.is_regular_file() && file.file_size() > 0) {
            all << std::ifstream(file.path()).rdbuf();
        }
    }
    return all.str();
}

}  // namespace aza::test::rules
