#pragma once

#include <chrono>
#include <functional>

namespace aza {

using Seconds = std::chrono::seconds;
using Time = std::chrono::sys_seconds;

/// Core never reads the time itself: a program passes its clock in.
using Clock = std::function<Time()>;

}  // namespace aza
