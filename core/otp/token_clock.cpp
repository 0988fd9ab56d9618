#include "core/otp/token_clock.hpp"

namespace aza::otp {

Verdict TokenClock::spend(const Authenticator& token, const Secret& typed, Time now) {
    const std::vector<Time> steps = matching_steps(token, typed, now + drift);
    const Verdict verdict = spend_steps(used_steps, steps);
    if (verdict == Verdict::passed) {
        // In seconds, and by no more than the code proves. Moved by whole steps, the window would follow a
        // slow typist, and then miss a quick one.
        drift = std::clamp(now + drift, steps.front(), steps.front() + token.period - Seconds{1}) - now;
        first_code.reset();
    }
    return verdict;
}

bool TokenClock::resynchronise(const Authenticator& token, const Secret& typed, Time now,
                               const std::string& account) {
    std::vector<Time> steps =
        steps_within(token, typed, now + drift, static_cast<int>(resynchronisation_reach / token.period));
    // A token's clock never runs backwards, so earlier codes can only have been noted down.
    if (!used_steps.empty()) {
        const Time latest = *std::max_element(used_steps.begin(), used_steps.end());
        std::erase_if(steps, [latest](Time step) { return step <= latest; });
    }
    if (steps.empty()) {
        return false;
    }
    if (first_code && first_code->account == account &&
        std::chrono::abs(now - first_code->typed) <= second_code_within) {
        const Time second = first_code->step + token.period;
        if (std::find(steps.begin(), steps.end(), second) != steps.end()) {
            spend_steps(used_steps, {first_code->step, second});
            drift = second + token.period / 2 - now;
            first_code.reset();
            return true;
        }
    }
    first_code = {steps.front(), now, account};
    return false;
}

}  // namespace aza::otp
