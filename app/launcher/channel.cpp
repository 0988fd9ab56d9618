#include "app/launcher/channel.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "app/launcher/system.hpp"
#include "core/base/fault.hpp"

namespace aza::launcher {
namespace {

constexpr std::size_t largest_message = 64 * 1024;
constexpr std::size_t most_descriptors = 2;
constexpr std::string_view separator{"\0", 1};

struct alignas(cmsghdr) Attachment {
    std::array<char, CMSG_SPACE(most_descriptors * sizeof(int))> bytes{};
};

std::vector<Descriptor> attached_descriptors(const msghdr& packet) {
    std::vector<Descriptor> descriptors;
    const cmsghdr* attached = CMSG_FIRSTHDR(&packet);
    if (attached != nullptr && attached->cmsg_type == SCM_RIGHTS) {
        for (std::size_t offset = 0; CMSG_LEN(offset) < attached->cmsg_len; offset += sizeof(int)) {
            int number = -1;
            std::memcpy(&number, CMSG_DATA(attached) + offset, sizeof number);
            descriptors.emplace_back(number);
        }
    }
    return descriptors;
}

}  // namespace

std::pair<Descriptor, Descriptor> open_channel() {
    std::array<int, 2> ends{};
    require(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends.data()) == 0,
            "cannot open the launcher's channel");
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool send_message(const Descriptor& channel, Header header, std::string_view body,
                  std::initializer_list<int> descriptors) {
    std::array<iovec, 2> parts{{{&header, sizeof header}, {const_cast<char*>(body.data()), body.size()}}};
    msghdr packet{.msg_iov = parts.data(), .msg_iovlen = parts.size()};
    Attachment attachment;
    if (const std::size_t size = std::min(descriptors.size(), most_descriptors) * sizeof(int); size > 0) {
        packet.msg_control = attachment.bytes.data();
        packet.msg_controllen = CMSG_SPACE(size);
        cmsghdr* attached = CMSG_FIRSTHDR(&packet);
        attached->cmsg_len = CMSG_LEN(size);
        attached->cmsg_level = SOL_SOCKET;
        attached->cmsg_type = SCM_RIGHTS;
        std::memcpy(CMSG_DATA(attached), descriptors.begin(), size);
    }
    return sendmsg(channel.get(), &packet, MSG_NOSIGNAL) >= 0;
}

bool send_report(const Descriptor& channel, const Report& report) {
    const Header header{Header::Kind::report, report.session, static_cast<std::uint64_t>(report.kind),
                        static_cast<std::uint64_t>(report.ending)};
    return report.wayland
               ? send_message(channel, header, report.cause, {report.wayland.get(), report.control.get()})
               : send_message(channel, header, report.cause);
}

std::optional<Message> receive_message(const Descriptor& channel) {
    ssize_t size = 0;
    // A peer that left messages unread shows as one reset, which comes before its last message.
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
    Attachment attachment;
    msghdr packet{.msg_iov = parts.data(),
                  .msg_iovlen = parts.size(),
                  .msg_control = attachment.bytes.data(),
                  .msg_controllen = attachment.bytes.size()};
    if (recvmsg(channel.get(), &packet, MSG_CMSG_CLOEXEC) != size) {
        return Message{};
    }
    return Message{header, std::move(body), attached_descriptors(packet)};
}

Report report_in(Message message) {
    message.descriptors.resize(most_descriptors);
    return {static_cast<Report::Kind>(message.value),
            std::string(message.body.view()),
            message.session,
            static_cast<Ending>(message.ending),
            std::move(message.descriptors[0]),
            std::move(message.descriptors[1])};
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
