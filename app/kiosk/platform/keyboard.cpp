#include "app/kiosk/platform/keyboard.hpp"

#include <X11/Xutil.h>
#include <X11/keysym.h>

#include <stdexcept>

namespace aza::platform {
namespace {

Key named_key(KeySym symbol) {
    switch (symbol) {
        case XK_Return:
        case XK_Linefeed:
        case XK_KP_Enter: return Key::enter;
        case XK_Escape: return Key::escape;
        case XK_Tab:
        case XK_ISO_Left_Tab: return Key::tab;
        case XK_BackSpace: return Key::backspace;
        case XK_Delete:
        case XK_KP_Delete: return Key::erase;
        case XK_Left:
        case XK_KP_Left: return Key::left;
        case XK_Right:
        case XK_KP_Right: return Key::right;
        case XK_Up:
        case XK_KP_Up: return Key::up;
        case XK_Down:
        case XK_KP_Down: return Key::down;
        case XK_Home:
        case XK_KP_Home: return Key::home;
        case XK_End:
        case XK_KP_End: return Key::end;
        default: return Key::none;
    }
}

Key key_for(KeySym symbol, int modifiers) {
    const KeySym letter = xkb_keysym_to_lower(symbol);
    if ((modifiers & Mod4Mask) != 0) {
        return letter == XK_l ? Key::lock : letter == XK_k ? Key::tab : Key::none;
    }
    if ((modifiers & Mod1Mask) != 0) {
        return Key::none;
    }
    if ((modifiers & ControlMask) != 0 && (letter == XK_v || letter == XK_u)) {
        return letter == XK_v ? Key::paste : Key::clear_line;
    }
    if ((modifiers & ShiftMask) != 0 && (symbol == XK_Insert || symbol == XK_KP_Insert)) {
        return Key::paste;
    }
    return named_key(symbol);
}

bool starts_composition(KeySym symbol) {
    return symbol == XK_Multi_key || (symbol >= XK_dead_grave && symbol <= XK_dead_greek);
}

xkb_compose_state* new_composition() {
    const Owned<xkb_context, xkb_context_unref> context(xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES));
    if (!context) {
        return nullptr;
    }
    // Names X11's general table, which needs no installed locale; the C locale's own table is Latin-1.
    const Owned<xkb_compose_table, xkb_compose_table_unref> table(
        xkb_compose_table_new_from_locale(context.get(), "en_US.UTF-8", XKB_COMPOSE_COMPILE_NO_FLAGS));
    return table ? xkb_compose_state_new(table.get(), XKB_COMPOSE_STATE_NO_FLAGS) : nullptr;
}

}  // namespace

Keyboard::Keyboard(Display* display) : display_(display) {
    if (XkbQueryExtension(display, nullptr, &event_type_, nullptr, nullptr, nullptr) == False) {
        throw std::runtime_error("the X server lacks the XKEYBOARD extension");
    }
    constexpr unsigned layout_events = XkbNewKeyboardNotifyMask | XkbMapNotifyMask;
    XkbSelectEvents(display, XkbUseCoreKbd, layout_events, layout_events);
    XkbSelectEventDetails(display, XkbUseCoreKbd, XkbStateNotify, XkbModifierLockMask, XkbModifierLockMask);
    load_layout();
    if (!layout_) {
        throw std::runtime_error("the X server gave no keyboard layout");
    }
    XkbStateRec state{};
    XkbGetState(display, XkbUseCoreKbd, &state);
    caps_lock_ = (state.locked_mods & LockMask) != 0;
}

void Keyboard::handle(const XEvent& event) {
    if (event.type != event_type_) {
        return;
    }
    const auto& news = reinterpret_cast<const XkbEvent&>(event);
    if (news.any.xkb_type == XkbStateNotify) {
        caps_lock_ = (news.state.locked_mods & LockMask) != 0;
    } else if (news.any.device == layout_->device_spec) {
        load_layout();
    }
}

Input Keyboard::translate(const XIDeviceEvent& press) {
    const KeySym symbol = symbol_of(press);
    const int modifiers = press.mods.effective;
    Input input{.key = key_for(symbol, modifiers),
                .shift = (modifiers & ShiftMask) != 0,
                .repeated = (press.flags & XIKeyRepeat) != 0,
                .milliseconds = static_cast<std::uint32_t>(press.time)};
    if (input.key != Key::none) {
        input.kind = Input::Kind::key;
        if (composition_) {
            xkb_compose_state_reset(composition_.get());
        }
    } else if ((modifiers & (ControlMask | Mod1Mask | Mod4Mask)) == 0) {
        input.character = compose(symbol);
        input.kind = is_printable(input.character) ? Input::Kind::text : Input::Kind::none;
    }
    return input;
}

void Keyboard::load_layout() {
    if (XkbDescPtr layout = XkbGetMap(display_, XkbKeyTypesMask | XkbKeySymsMask, XkbUseCoreKbd)) {
        layout_.reset(layout);
    }
}

KeySym Keyboard::symbol_of(const XIDeviceEvent& press) const {
    const unsigned state = XkbBuildCoreState(press.mods.effective, press.group.effective);
    unsigned consumed = 0;
    KeySym symbol = NoSymbol;
    XkbTranslateKeyCode(layout_.get(), static_cast<KeyCode>(press.detail), state, &consumed, &symbol);
    // Swiss keyboards reach Ä, Ö and Ü only in this way.
    return (state & ~consumed & LockMask) != 0 ? xkb_keysym_to_upper(symbol) : symbol;
}

char32_t Keyboard::compose(KeySym symbol) {
    // The table takes milliseconds to read, and most sign-ins never need it.
    if (!composition_ && starts_composition(symbol)) {
        composition_.reset(new_composition());
    }
    xkb_compose_state* state = composition_.get();
    if (state != nullptr && xkb_compose_state_feed(state, symbol) == XKB_COMPOSE_FEED_ACCEPTED) {
        const xkb_compose_status status = xkb_compose_state_get_status(state);
        if (status == XKB_COMPOSE_COMPOSING) {
            return 0;
        }
        if (status == XKB_COMPOSE_COMPOSED) {
            symbol = xkb_compose_state_get_one_sym(state);
        }
        xkb_compose_state_reset(state);
    }
    return xkb_keysym_to_utf32(symbol);
}

}  // namespace aza::platform
