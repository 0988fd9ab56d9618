// HTTP in front of the provider. Guarantee: what a request supplied comes back only percent-encoded, or as a
// string inside a token.
#pragma once

#include <functional>

#include "app/sso/message.hpp"
#include "core/config/web_address.hpp"
#include "core/sso/provider.hpp"

namespace aza::sso {

class Routes {
public:
    /// `on_fault` hears why a request was answered with 503.
    Routes(Provider& provider, Language language, Clock clock, std::function<void(const Fault&)> on_fault);

    Response answer(const Request& request);

private:
    Response dispatch(const Request& request, std::string_view endpoint, std::string_view query);
    Response ticket(const Request& request, std::string_view query);
    Response authorize(const Request& request, std::string_view query);
    Response token(const Request& request);
    Response userinfo(const Request& request);
    [[nodiscard]] std::string cookie_name() const;

    Provider& provider_;
    WebAddress address_;
    Language language_;
    Clock clock_;
    std::function<void(const Fault&)> on_fault_;
};

}  // namespace aza::sso
