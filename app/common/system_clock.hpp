#pragma once

#include "core/base/time.hpp"

namespace aza {

/// The clock that the programs pass to core.
inline Time system_time() {
    return std::chrono::floor<Seconds>(std::chrono::system_clock::now());
}

}  // namespace aza
