#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/descriptor.hpp"

namespace aza::display {

/// The framing of sway's control socket, as sway-ipc(7) has it. Nothing here waits, so that a compositor that
/// hangs cannot hold up the kiosk.
class ControlSocket {
public:
    enum class Type : std::uint32_t { command = 0, subscribe = 2, tree = 4, window_event = 0x80000003 };
    struct Message {
        Type type;
        std::string payload;
    };

    explicit ControlSocket(Descriptor socket) : socket_(std::move(socket)) {}

    /// -1 once the compositor has gone.
    [[nodiscard]] int descriptor() const { return socket_.get(); }
    void send(Type type, std::string_view payload = {});
    std::optional<Message> receive();

private:
    void flush();

    Descriptor socket_;
    std::string unsent_;
    std::string received_;
};

}  // namespace aza::display
