#include "app/sso/journal.hpp"

#include <chrono>
#include <cstdio>
#include <map>
#include <mutex>

#include "core/base/display_text.hpp"

namespace aza::sso {

void log_trouble(const std::string& text) {
    static std::mutex mutex;
    static std::map<std::string, std::chrono::steady_clock::time_point> written;
    const std::lock_guard lock(mutex);
    const auto now = std::chrono::steady_clock::now();
    std::erase_if(written, [now](const auto& line) { return now - line.second >= std::chrono::minutes{1}; });
    if (written.emplace(text, now).second) {
        std::fprintf(stderr, "aza-kiosk-sso: %s\n", harmless_text(text).c_str());
    }
}

}  // namespace aza::sso
