#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/crypto/secret.hpp"

namespace aza::platform {

/// For containers of keys and vertices, which would otherwise leave copies behind as they grow.
template <class Value>
struct WipingAllocator {
    using value_type = Value;

    WipingAllocator() = default;
    template <class Other>
    explicit WipingAllocator(const WipingAllocator<Other>& /*other*/) {}
    bool operator==(const WipingAllocator&) const = default;

    Value* allocate(std::size_t count) { return std::allocator<Value>().allocate(count); }
    void deallocate(Value* values, std::size_t count) {
        wipe(values,
             count * sizeof(Value));  // NOLINT(bugprone-sizeof-expression): a deque also keeps pointers
        std::allocator<Value>().deallocate(values, count);
    }
};

template <class Value>
using WipedVector = std::vector<Value, WipingAllocator<Value>>;

}  // namespace aza::platform
