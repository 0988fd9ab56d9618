// The messages between window, launcher and keeper. None of them can say what to run, or as whom.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "app/launcher/launcher.hpp"
#include "core/base/descriptor.hpp"
#include "core/crypto/secret.hpp"

namespace aza::launcher {

struct Header {
    /// `closed` is never sent: it stands for the end of the channel, and for anything malformed.
    enum class Kind : std::uint64_t {
        closed,
        prepare,
        start,
        stop,
        heartbeat,
        allow_sleep,
        power_off,
        report
    };
    Kind kind = Kind::closed;
    SessionId session = 0;
    /// The parent window for `prepare`, the place for a keeper's `start`, and the Report::Kind of a report.
    std::uint64_t value = 0;
    std::uint64_t ending = 0;
};

struct Message : Header {
    /// A packed HandOver for `start`, the cause in a report.
    Secret body;
    std::vector<Descriptor> descriptors;
};

/// Both ends. Neither blocks, and neither survives an exec.
std::pair<Descriptor, Descriptor> open_channel();

/// These are false when the other side is gone or has stopped reading.
bool send_message(const Descriptor& channel, Header header, std::string_view body = {},
                  std::initializer_list<int> descriptors = {});
bool send_report(const Descriptor& channel, const Report& report);

/// Nothing when no message waits.
std::optional<Message> receive_message(const Descriptor& channel);
Report report_in(Message message);

Secret pack(const HandOver& hand_over);
/// The result points into `body`. Throws BadInput unless there are exactly three fields.
HandOver unpack(const Secret& body);

}  // namespace aza::launcher
