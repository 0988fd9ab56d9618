#include "core/store/host_names.hpp"

#include <netdb.h>

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <thread>

namespace aza {
namespace {

struct KnownHosts {
    std::mutex mutex;
    std::map<std::string, HostAddresses> addresses;
};

HostAddresses addresses_of_host(const std::string& name) {
    addrinfo wanted{};
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    HostAddresses addresses;
    if (::getaddrinfo(name.c_str(), nullptr, &wanted, &found) == 0) {
        for (const addrinfo* item = found; item != nullptr; item = item->ai_next) {
            std::array<char, NI_MAXHOST> text{};
            if (::getnameinfo(item->ai_addr, item->ai_addrlen, text.data(), text.size(), nullptr, 0,
                              NI_NUMERICHOST) == 0) {
                addresses.emplace_back(text.data());
            }
        }
        ::freeaddrinfo(found);
    }
    return addresses;
}

}  // namespace

HostLookup look_up_host(const std::string& name) {
    static const auto known_hosts = std::make_shared<KnownHosts>();
    // A look-up cannot be cancelled, so its thread owns all that it uses.
    std::packaged_task<HostAddresses()> task([name, known = known_hosts] {
        HostAddresses addresses = addresses_of_host(name);
        if (!addresses.empty()) {
            const std::lock_guard lock(known->mutex);
            known->addresses[name] = addresses;
        }
        return addresses;
    });
    HostLookup lookup{task.get_future(), std::nullopt};
    const std::lock_guard lock(known_hosts->mutex);
    if (const auto [entry, first] = known_hosts->addresses.try_emplace(name); !first) {
        lookup.earlier = entry->second;
    }
    std::thread(std::move(task)).detach();
    return lookup;
}

}  // namespace aza
