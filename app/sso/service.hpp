#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace aza::sso {

struct Flags {
    std::optional<std::filesystem::path> data;
    std::optional<std::filesystem::path> config;
    std::string listen;
    std::string tls_certificate;
    std::string tls_key;
};

/// Serves until SIGTERM or SIGINT.
void run_service(const Flags& flags);

}  // namespace aza::sso
