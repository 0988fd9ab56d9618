#include "app/kiosk/display/control_socket.hpp"

#include <sys/socket.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace aza::display {
namespace {

constexpr std::string_view magic = "i3-ipc";
struct Preamble {
    std::uint32_t size;
    ControlSocket::Type type;
};
constexpr std::size_t preamble_end = magic.size() + sizeof(Preamble);
constexpr std::size_t largest_payload = std::size_t{8} << 20U;

}  // namespace

void ControlSocket::send(Type type, std::string_view payload) {
    const Preamble preamble{static_cast<std::uint32_t>(payload.size()), type};
    unsent_.append(magic).append(reinterpret_cast<const char*>(&preamble), sizeof preamble).append(payload);
    flush();
}

std::optional<ControlSocket::Message> ControlSocket::receive() {
    flush();
    while (socket_) {
        if (Preamble preamble{}; received_.size() >= preamble_end) {
            std::memcpy(&preamble, received_.data() + magic.size(), sizeof preamble);
            if (!received_.starts_with(magic) || preamble.size > largest_payload) {
                break;
            }
            if (received_.size() >= preamble_end + preamble.size) {
                Message message{preamble.type, received_.substr(preamble_end, preamble.size)};
                received_.erase(0, preamble_end + preamble.size);
                return message;
            }
        }
        std::array<char, 16384> buffer;
        const ssize_t size = recv(socket_.get(), buffer.data(), buffer.size(), MSG_DONTWAIT);
        if (size < 0 && errno == EAGAIN) {
            return std::nullopt;
        }
        if (size <= 0) {
            break;
        }
        received_.append(buffer.data(), static_cast<std::size_t>(size));
    }
    socket_.reset();
    return std::nullopt;
}

void ControlSocket::flush() {
    if (!socket_) {
        unsent_.clear();
    } else if (!unsent_.empty()) {
        const ssize_t size =
            ::send(socket_.get(), unsent_.data(), unsent_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        unsent_.erase(0, size > 0 ? static_cast<std::size_t>(size) : 0);
    }
}

}  // namespace aza::display
