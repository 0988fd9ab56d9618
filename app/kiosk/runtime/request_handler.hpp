#pragma once

#include <memory>
#include <optional>
#include <string>

#include "app/kiosk/model/event.hpp"
#include "core/site/site.hpp"

namespace aza::kiosk {

/// Carries the window's requests to the gate. Its calls block, so it lives on the worker's thread.
class RequestHandler {
public:
    explicit RequestHandler(Settings settings) : settings_(std::move(settings)) {}

    /// Turns every failure into a fault in the answer.
    event::Answer answer(effect::Ask question);
    event::Status status(bool with_lobby);
    /// The last call found the server unreachable.
    [[nodiscard]] bool outage() const { return gate_ && gate_->outage(); }

private:
    using Content = decltype(event::Answer::content);

    Gate& gate();
    Content carry_out(Request& request);
    Content administer(const admin::Request& request);
    void end_session(Gate& open, const EndSession& ended) const;
    std::optional<Identified> badge_in(const Typed& typed);
    /// The administrator's copy of a fault, once for each new cause.
    Fault::Kind note(const std::exception& failure);

    Settings settings_;
    std::optional<Site> site_;
    std::optional<Gate> gate_;
    std::string last_granted_;
    std::string last_cause_;
};

}  // namespace aza::kiosk
