#pragma once

#include <string>

#include "core/base/descriptor.hpp"

namespace aza::sso {

/// Takes HOST:PORT, with an IPv6 address in brackets. Without TLS only loopback is allowed. Throws BadInput,
/// or std::system_error when the port is not to be had.
Descriptor listen_on(const std::string& place, bool with_tls);

}  // namespace aza::sso
