#include "core/sso/refusal_log.hpp"

#include <utility>

#include "core/signin/clock_check.hpp"

namespace aza::sso {

void RefusalLog::record(Ledger& ledger, AuditEvent event) {
    if (minute_is_over(ledger.now())) {
        record_count(ledger);
        minute_began_ = ledger.now();
        written_ = {};
    }
    int& written = written_.at(event.account.empty() ? 0 : 1);
    if (written < entries_a_minute) {
        ++written;
        ledger.audit(std::move(event));
    } else {
        ++counted_;
    }
}

void RefusalLog::record_count(Ledger& ledger) {
    if (counted_ > 0) {
        ledger.audit({"", "sso_login", "", "not_listed",
                      "further refusals in one minute: " + std::to_string(std::exchange(counted_, 0))});
    }
}

bool RefusalLog::minute_is_over(Time now) const {
    return !within(minute_began_, std::chrono::minutes{1}, now);
}

}  // namespace aza::sso
