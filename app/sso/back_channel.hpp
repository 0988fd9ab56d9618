// Posts logout tokens with libcurl, many at once.
#pragma once

#include <chrono>
#include <stop_token>

#include "core/sso/logout_queue.hpp"

namespace aza::sso {

/// Short enough for a second try within ten seconds of the sign-out.
constexpr std::chrono::seconds logout_request_timeout{4};

/// Before any thread starts.
void start_back_channel();
/// Runs until it is stopped, and outlasts a store that fails.
void send_logouts(LogoutQueue& queue, const std::stop_token& stop);

}  // namespace aza::sso
