#include "app/kiosk/runtime/machine_state.hpp"

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <fstream>
#include <limits>
#include <optional>

namespace aza::kiosk {
namespace {

constexpr std::int64_t room_for_a_browser = std::int64_t{512} << 20U;

/// The number after this word at the start of a line, or the file's first where the word is empty.
std::optional<std::int64_t> number_in(const std::string& file, std::string_view word = {}) {
    std::ifstream lines(file);
    for (std::string first; !word.empty() && lines >> first && first != word;) {
        lines.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
    }
    std::int64_t number = 0;
    return lines >> number ? std::optional(number) : std::nullopt;
}

std::optional<std::int64_t> room_in_control_group() {
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::string folder = "/sys/fs/cgroup" + line.substr(std::min<std::size_t>(3, line.size()));
        if (const auto limit = line.starts_with("0::") ? number_in(folder + "/memory.max") : std::nullopt) {
            // The rest of what the group holds is cache, which gives way.
            const std::string statistics = folder + "/memory.stat";
            return *limit - number_in(statistics, "anon").value_or(0) -
                   number_in(statistics, "shmem").value_or(0);
        }
    }
    return std::nullopt;
}

}  // namespace

Seconds time_asleep() {
    timespec since_boot{};
    timespec awake{};
    clock_gettime(CLOCK_BOOTTIME, &since_boot);
    clock_gettime(CLOCK_MONOTONIC, &awake);
    return Seconds{since_boot.tv_sec - awake.tv_sec};
}

std::string boot_id() {
    std::string id;
    std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
    return id;
}

bool memory_is_short() {
    const auto available_kib = number_in("/proc/meminfo", "MemAvailable:");
    return (available_kib && *available_kib * 1024 < room_for_a_browser) ||
           room_in_control_group().value_or(room_for_a_browser) < room_for_a_browser;
}

}  // namespace aza::kiosk
