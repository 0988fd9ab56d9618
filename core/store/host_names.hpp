// Name look-ups that nobody has to wait for twice: one that comes too late for a connection serves the next.
#pragma once

#include <future>
#include <optional>
#include <string>
#include <vector>

namespace aza {

using HostAddresses = std::vector<std::string>;

struct HostLookup {
    /// Empty when the name is unknown.
    std::future<HostAddresses> answer;
    /// The last addresses that this process found. Nothing when it never asked for this name.
    std::optional<HostAddresses> earlier;
};

/// Returns at once.
HostLookup look_up_host(const std::string& name);

}  // namespace aza
