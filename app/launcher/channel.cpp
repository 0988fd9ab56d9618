#include "app/launcher/channel.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "app/launcher/system.hpp"
#include "core/base/fault.hpp"

namespace aza::launcher {
namespace {

struct Header {
    Message::Kind kind;
    std::uint64_t serial;
};

constexpr std::size_t largest_message = 64 * 1024;
constexpr std::string_view separator{"\0", 1};

}  // namespace

std::pair<Descriptor, Descriptor> open_channel() {
    std::array<int, 2> ends{};
    require(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends.data()) == 0,
            "cannot open the launcher's channel");
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool send_message(const Descriptor& channel, Message::Kind kind, std::uint64_t serial,
                  std::string_view body) {
    Header header{kind, serial};
    std::array<iovec, 2> parts{{{&header, sizeof header}, {const_cast<char*>(body.data()), body.size()}}};
    const msghdr packet{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
    return sendmsg(channel.get(), &packet, MSG_NOSIGNAL) >= 0;
}

std::optional<Message> receive_message(const Descriptor& channel) {
    ssize_t size = 0;
    // A peer that left heartbeats unread shows as one reset, which comes before its last message.
    do {
        size = recv(channel.get(), nullptr, 0, MSG_PEEK | MSG_TRUNC);
    } while (size < 0 && errno == ECONNRESET);
    if (size < 0 && errno == EAGAIN) {
        return std::nullopt;
    }
    if (std::cmp_less(size, sizeof(Header)) || std::cmp_greater(size, largest_message)) {
        return Message{};
    }

    Header header{};
    const std::size_t body_size = static_cast<std::size_t>(size) - sizeof header;
    Secret body = body_size > 0 ? Secret(body_size) : Secret();
    std::array<iovec, 2> parts{{{&header, sizeof header}, {body.data(), body.size()}}};
    msghdr packet{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
    if (recvmsg(channel.get(), &packet, 0) != size) {
        return Message{};
    }
    return Message{header.kind, header.serial, std::move(body)};
}

Secret pack(const HandOver& hand_over) {
    Secret body;
    for (const auto part : {hand_over.user, separator, hand_over.name, separator, hand_over.ticket}) {
        body.append(part);
    }
    return body;
}

HandOver unpack(const Secret& body) {
    const std::string_view text = body.view();
    if (std::count(text.begin(), text.end(), '\0') != 2) {
        throw BadInput("the user's id or name holds a NUL character");
    }
    const std::size_t first = text.find(separator);
    const std::size_t second = text.rfind(separator);
    return {text.substr(0, first), text.substr(first + 1, second - first - 1), text.substr(second + 1)};
}

}  // namespace aza::launcher
