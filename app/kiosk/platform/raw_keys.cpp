#include "app/kiosk/platform/raw_keys.hpp"

#include <X11/Xlib-xcb.h>
#include <xkbcommon/xkbcommon-x11.h>

#include <cstdlib>

namespace aza::platform {
namespace {

/// Keys wait in the queue while the layout changes again, as it does for each letter that a typing tool
/// borrows.
constexpr unsigned layouts_kept = 16;

std::string read_keymap_text(Display* display) {
    xcb_connection_t* connection = XGetXCBConnection(display);
    const Owned<xkb_context, xkb_context_unref> context(xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES));
    const int device = xkb_x11_get_core_keyboard_device_id(connection);
    if (!context || device < 0) {
        return {};
    }
    const Owned<xkb_keymap, xkb_keymap_unref> keymap(
        xkb_x11_keymap_new_from_device(context.get(), connection, device, XKB_KEYMAP_COMPILE_NO_FLAGS));
    const Owned<char, std::free> text(
        keymap ? xkb_keymap_get_as_string(keymap.get(), XKB_KEYMAP_FORMAT_TEXT_V1) : nullptr);
    return text ? text.get() : "";
}

template <class Number>
Modifiers modifiers_of(Number depressed, Number latched, Number locked, int group) {
    return {static_cast<std::uint32_t>(depressed), static_cast<std::uint32_t>(latched),
            static_cast<std::uint32_t>(locked), static_cast<std::uint32_t>(group)};
}

}  // namespace

RawKeys::RawKeys(Display* display) : display_(display) {
    XkbQueryExtension(display, nullptr, &event_type_, nullptr, nullptr, nullptr);
}

void RawKeys::switch_on(bool on) {
    on_ = on;
    constexpr unsigned held = XkbModifierBaseMask | XkbModifierLatchMask;
    XkbSelectEventDetails(display_, XkbUseCoreKbd, XkbStateNotify, held, on ? held : 0);
}

RawKey RawKeys::press(const XIDeviceEvent& event) {
    if (!on_ || (event.flags & XIKeyRepeat) != 0) {
        return {};
    }
    if (layout_is_stale_) {
        read_layout();
    }
    modifiers_ = modifiers_of(event.mods.base, event.mods.latched, event.mods.locked, event.group.effective);
    return {RawKey::Kind::press, static_cast<std::uint32_t>(event.detail), modifiers_, layout_number_};
}

RawKey RawKeys::release(int code) {
    return on_ ? RawKey{RawKey::Kind::release, static_cast<std::uint32_t>(code), modifiers_, layout_number_}
               : RawKey{};
}

RawKey RawKeys::handle(const XEvent& event) {
    if (event.type != event_type_) {
        return {};
    }
    const auto& news = reinterpret_cast<const XkbEvent&>(event);
    if (news.any.xkb_type != XkbStateNotify) {
        layout_is_stale_ = true;
        return {};
    }
    modifiers_ =
        modifiers_of(news.state.base_mods, news.state.latched_mods, news.state.locked_mods, news.state.group);
    return on_ ? RawKey{RawKey::Kind::modifiers, 0, modifiers_, layout_number_} : RawKey{};
}

std::shared_ptr<const std::string> RawKeys::layout(unsigned number) const {
    const std::lock_guard lock(mutex_);
    const auto found = layouts_.find(number);
    return found == layouts_.end() ? nullptr : found->second;
}

void RawKeys::read_layout() {
    std::string text = read_keymap_text(display_);
    layout_is_stale_ = text.empty();
    if (const auto present = layout(layout_number_); !text.empty() && (!present || *present != text)) {
        const std::lock_guard lock(mutex_);
        layouts_[++layout_number_] = std::make_shared<const std::string>(std::move(text));
        layouts_.erase(layout_number_ - layouts_kept);
    }
}

}  // namespace aza::platform
