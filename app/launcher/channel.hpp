// The messages between window, launcher and keeper. None of them can say what to run, or as whom.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "app/launcher/launcher.hpp"
#include "core/base/descriptor.hpp"
#include "core/crypto/secret.hpp"

namespace aza::launcher {

struct Message {
    /// `closed` is never sent: it stands for the end of the channel, and for anything malformed.
    /// The launcher sends `start` and `stop` back once it has carried them out.
    enum class Kind : std::uint64_t { closed, start, stop, heartbeat, exited, cannot_start };
    Kind kind = Kind::closed;
    std::uint64_t serial = 0;
    /// A packed HandOver for `start`, the cause for `cannot_start`.
    Secret body;
};

/// Both ends. Neither blocks, and neither survives an exec.
std::pair<Descriptor, Descriptor> open_channel();

/// False when the other side is gone or has stopped reading.
bool send_message(const Descriptor& channel, Message::Kind kind, std::uint64_t serial = 0,
                  std::string_view body = {});

/// Nothing when no message waits.
std::optional<Message> receive_message(const Descriptor& channel);

Secret pack(const HandOver& hand_over);
/// The result points into `body`. Throws BadInput unless there are exactly three fields.
HandOver unpack(const Secret& body);

}  // namespace aza::launcher
