#pragma once

#include <array>

#include "core/site/ledger.hpp"

namespace aza::sso {

/// Writes refusals to the audit log. Anyone on the network can cause one, and the log is never cut, so beyond
/// a number each minute they are only counted. Those that name an account have a number of their own, so
/// that a stranger's flood does not hide them.
class RefusalLog {
public:
    static constexpr int entries_a_minute = 30;

    void record(Ledger& ledger, AuditEvent event);
    /// Some were only counted, and the log does not say so yet.
    [[nodiscard]] bool has_count() const { return counted_ > 0; }
    [[nodiscard]] bool minute_is_over(Time now) const;
    void record_count(Ledger& ledger);

private:
    Time minute_began_;
    /// Without an account, and with one.
    std::array<int, 2> written_{};
    std::int64_t counted_ = 0;
};

}  // namespace aza::sso
