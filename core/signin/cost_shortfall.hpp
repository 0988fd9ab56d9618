#pragma once

#include <algorithm>
#include <optional>

#include "core/crypto/primitives.hpp"

namespace aza {

/// An Argon2id that fills as many blocks as `done` lacks of `wanted`. Nothing when it lacks none.
constexpr std::optional<crypto::Cost> cost_shortfall(crypto::Cost done, crypto::Cost wanted) {
    constexpr std::uint64_t least_memory_kib = 8;
    const std::uint64_t covered_kib = std::uint64_t{done.passes} * done.memory_kib / wanted.passes;
    if (covered_kib >= wanted.memory_kib) {
        return std::nullopt;
    }
    return crypto::Cost{wanted.passes, static_cast<std::uint32_t>(
                                           std::max(wanted.memory_kib - covered_kib, least_memory_kib))};
}

}  // namespace aza
