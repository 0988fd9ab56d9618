#include "app/kiosk/display/virtual_keyboard.hpp"

#include <fcntl.h>
#include <keyboard_protocols.h>
#include <linux/input-event-codes.h>
#include <poll.h>
#include <sys/mman.h>

#include <chrono>
#include <set>
#include <stdexcept>
#include <utility>
#include <vector>

namespace aza::display {
namespace {

/// X11 numbers keys from 8, Wayland as the kernel does.
constexpr std::uint32_t x11_key_offset = 8;
/// The key that the "pc" symbols give to the third level, and the two modifiers' bits.
constexpr std::uint32_t third_level_key = 84;
constexpr std::uint32_t shift_bit = 1U << 0U;
constexpr std::uint32_t third_level_bit = 1U << 7U;

std::optional<std::uint32_t> key_code(platform::Key key) {
    using platform::Key;
    switch (key) {
        case Key::enter: return KEY_ENTER;
        case Key::escape: return KEY_ESC;
        case Key::tab: return KEY_TAB;
        case Key::backspace: return KEY_BACKSPACE;
        case Key::left: return KEY_LEFT;
        case Key::right: return KEY_RIGHT;
        case Key::up: return KEY_UP;
        case Key::down: return KEY_DOWN;
        default: return std::nullopt;
    }
}

bool send_keymap(zwp_virtual_keyboard_v1* keyboard, const std::string& text) {
    const Descriptor file(memfd_create("keymap", MFD_CLOEXEC));
    const std::size_t size = text.size() + 1;
    if (!file || write(file.get(), text.c_str(), size) != static_cast<ssize_t>(size)) {
        return false;
    }
    zwp_virtual_keyboard_v1_keymap(keyboard, WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1, file.get(),
                                   static_cast<std::uint32_t>(size));
    return true;
}

void send_key(zwp_virtual_keyboard_v1* keyboard, std::uint32_t key, bool pressed) {
    const auto now = std::chrono::steady_clock::now().time_since_epoch() / std::chrono::milliseconds(1);
    zwp_virtual_keyboard_v1_key(keyboard, static_cast<std::uint32_t>(now), key, pressed ? 1 : 0);
}

}  // namespace

struct VirtualKeyboard::Parts {
    template <class Proxy>
    Proxy* own(Proxy* proxy) {
        proxies.push_back(reinterpret_cast<wl_proxy*>(proxy));
        return proxy;
    }

    template <class Proxy>
    void bind(Proxy*& proxy, const wl_interface& interface, std::uint32_t name, std::string_view offered) {
        if (proxy == nullptr && offered == interface.name) {
            proxy = own(static_cast<Proxy*>(wl_registry_bind(registry, name, &interface, 1)));
        }
    }

    void take_global(std::uint32_t name, std::string_view interface) {
        bind(seat, wl_seat_interface, name, interface);
        bind(keyboards, zwp_virtual_keyboard_manager_v1_interface, name, interface);
        bind(input_methods, zwp_input_method_manager_v2_interface, name, interface);
        if (physical != nullptr || seat == nullptr || keyboards == nullptr || input_methods == nullptr) {
            return;
        }
        on_screen = own(zwp_virtual_keyboard_manager_v1_create_virtual_keyboard(keyboards, seat));
        physical = own(zwp_virtual_keyboard_manager_v1_create_virtual_keyboard(keyboards, seat));
        if (!send_keymap(on_screen, characters.text())) {
            on_screen = nullptr;
        }
        // The field's text comes along too, and is not looked at.
        static constexpr zwp_input_method_v2_listener listener{
            .activate = [](void* self, auto*) { static_cast<Parts*>(self)->in_text_field = true; },
            .deactivate = [](void* self, auto*) { static_cast<Parts*>(self)->in_text_field = false; },
            .surrounding_text = [](auto...) {},
            .text_change_cause = [](auto...) {},
            .content_type = [](auto...) {},
            .done = [](auto...) {},
            .unavailable = [](auto...) {}};
        zwp_input_method_v2_add_listener(
            own(zwp_input_method_manager_v2_get_input_method(input_methods, seat)), &listener, this);
    }

    /// False while the compositor does not read: more requests would overflow the buffer and end the
    /// connection.
    [[nodiscard]] bool flush() const { return wl_display_flush(connection) >= 0; }

    void set_modifiers(const platform::Modifiers& wanted) {
        if (std::exchange(modifiers, wanted) != wanted) {
            zwp_virtual_keyboard_v1_modifiers(physical, wanted.depressed, wanted.latched, wanted.locked,
                                              wanted.group);
        }
    }

    void strike(CharacterKeymap::Stroke stroke) const {
        if (on_screen == nullptr || !flush()) {
            return;
        }
        // Wayland programs go by the stated modifiers, and Xwayland by the modifier keys.
        const auto hold_modifiers = [&](bool pressed) {
            if (stroke.shift) {
                send_key(on_screen, KEY_LEFTSHIFT, pressed);
            }
            if (stroke.third_level) {
                send_key(on_screen, third_level_key, pressed);
            }
            const std::uint32_t bits =
                (stroke.shift ? shift_bit : 0) | (stroke.third_level ? third_level_bit : 0);
            zwp_virtual_keyboard_v1_modifiers(on_screen, pressed ? bits : 0, 0, 0, 0);
        };
        hold_modifiers(true);
        send_key(on_screen, stroke.key, true);
        send_key(on_screen, stroke.key, false);
        hold_modifiers(false);
        wl_display_flush(connection);
    }

    const CharacterKeymap& characters;
    wl_display* connection = nullptr;
    std::vector<wl_proxy*> proxies;
    wl_registry* registry = nullptr;
    wl_seat* seat = nullptr;
    zwp_virtual_keyboard_manager_v1* keyboards = nullptr;
    zwp_input_method_manager_v2* input_methods = nullptr;
    zwp_virtual_keyboard_v1* physical = nullptr;
    zwp_virtual_keyboard_v1* on_screen = nullptr;

    std::shared_ptr<const std::string> layout;
    platform::Modifiers modifiers;
    std::set<std::uint32_t> held;
    bool in_text_field = false;
};

VirtualKeyboard::VirtualKeyboard(Descriptor wayland, const CharacterKeymap& characters)
    : parts_(new Parts{characters, wl_display_connect_to_fd(fcntl(wayland.get(), F_DUPFD_CLOEXEC, 0))}) {
    if (parts_->connection == nullptr) {
        throw std::runtime_error("cannot connect to the compositor");
    }
    static constexpr wl_registry_listener listener{
        .global = [](void* self, wl_registry*, std::uint32_t name, const char* interface,
                     std::uint32_t) { static_cast<Parts*>(self)->take_global(name, interface); },
        .global_remove = [](auto...) {}};
    parts_->registry = parts_->own(wl_display_get_registry(parts_->connection));
    wl_registry_add_listener(parts_->registry, &listener, parts_.get());
    wl_display_flush(parts_->connection);
}

VirtualKeyboard::~VirtualKeyboard() {
    for (wl_proxy* proxy : parts_->proxies) {
        wl_proxy_destroy(proxy);
    }
    wl_display_disconnect(parts_->connection);
}

int VirtualKeyboard::descriptor() const {
    return wl_display_get_error(parts_->connection) == 0 ? wl_display_get_fd(parts_->connection) : -1;
}

void VirtualKeyboard::update() {
    pollfd watched{descriptor(), POLLIN};
    if (poll(&watched, 1, 0) > 0 && wl_display_prepare_read(parts_->connection) == 0) {
        wl_display_read_events(parts_->connection);
    }
    wl_display_dispatch_pending(parts_->connection);
    wl_display_flush(parts_->connection);
}

bool VirtualKeyboard::in_text_field() const {
    return parts_->in_text_field;
}

void VirtualKeyboard::pass_on(const platform::RawKey& key, const std::shared_ptr<const std::string>& layout) {
    using Kind = platform::RawKey::Kind;
    Parts& parts = *parts_;
    const std::uint32_t code = key.code - x11_key_offset;
    if (parts.physical == nullptr || !layout || (key.kind != Kind::release && !parts.flush())) {
        return;
    }
    if (parts.layout != layout) {
        if (!send_keymap(parts.physical, *layout)) {
            return;
        }
        // A new keymap starts from no modifiers.
        parts.layout = layout;
        parts.modifiers = {};
    }
    parts.set_modifiers(key.modifiers);
    if (key.kind == Kind::press ? parts.held.insert(code).second
                                : key.kind == Kind::release && parts.held.erase(code) > 0) {
        send_key(parts.physical, code, key.kind == Kind::press);
    }
    wl_display_flush(parts.connection);
}

void VirtualKeyboard::release_all() {
    Parts& parts = *parts_;
    if (parts.layout) {
        for (const std::uint32_t code : std::exchange(parts.held, {})) {
            send_key(parts.physical, code, false);
        }
        parts.set_modifiers({.locked = parts.modifiers.locked, .group = parts.modifiers.group});
        wl_display_flush(parts.connection);
    }
}

void VirtualKeyboard::type(char32_t character) {
    if (const auto stroke = parts_->characters.stroke_for(character)) {
        parts_->strike(*stroke);
    }
}

void VirtualKeyboard::press(platform::Key key, bool shift) {
    if (const auto code = key_code(key)) {
        parts_->strike({*code, shift});
    }
}

}  // namespace aza::display
