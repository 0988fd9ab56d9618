#pragma once

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>

namespace aza::admin {

/// A percentage on standard error, if that is a terminal and the work lasts. Pass it with std::ref.
class ProgressLine {
public:
    explicit ProgressLine(const char* activity) : activity_(activity) {}
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() { clear(); }

    void operator()(std::int64_t done, std::int64_t total) {
        if (!on_terminal_ || total <= 0) {
            return;
        }
        const double share = std::clamp(static_cast<double>(done) / static_cast<double>(total), 0.0, 1.0);
        const int percent = static_cast<int>(100 * share);
        if (percent != shown_ && std::chrono::steady_clock::now() >= visible_from_) {
            std::fprintf(stderr, "\r%s: %3d %%", activity_, percent);
            shown_ = percent;
        }
    }

    void clear() {
        if (shown_ >= 0) {
            std::fputs("\r\033[K", stderr);
            shown_ = -1;
        }
    }

private:
    const char* activity_;
    bool on_terminal_ = ::isatty(STDERR_FILENO) == 1;
    std::chrono::steady_clock::time_point visible_from_ =
        std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
    int shown_ = -1;
};

}  // namespace aza::admin
