#pragma once

#include <cstdint>
#include <functional>

namespace aza {

/// Told how far a long job has come, in any unit. It is called often, so it must be cheap.
using Progress = std::function<void(std::int64_t done, std::int64_t total)>;

inline void ignore_progress(std::int64_t /*done*/, std::int64_t /*total*/) {}

}  // namespace aza
