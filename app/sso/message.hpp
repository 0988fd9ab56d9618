#pragma once

#include <map>
#include <string>

namespace aza::sso {

struct Request {
    static constexpr std::size_t longest_target = 8192;
    static constexpr std::size_t longest_body = 8192;

    std::string method;
    /// Path and query, as they were sent.
    std::string target;
    /// By their names in lower case.
    std::multimap<std::string, std::string> headers;
    std::string body;
};

struct Response {
    unsigned status = 200;
    std::map<std::string, std::string> headers;
    std::string body;
};

}  // namespace aza::sso
