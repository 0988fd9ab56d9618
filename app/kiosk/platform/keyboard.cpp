#include "app/kiosk/platform/keyboard.hpp"

#include <X11/XF86keysym.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>

#include <stdexcept>
#include <utility>

#include "app/kiosk/platform/key_places.hpp"

namespace aza::platform {
namespace {

constexpr unsigned num_lock_mask = Mod2Mask;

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
        case XK_Page_Up:
        case XK_KP_Page_Up: return Key::page_up;
        case XK_Page_Down:
        case XK_KP_Page_Down: return Key::page_down;
        case XK_Home:
        case XK_KP_Home: return Key::home;
        case XK_End:
        case XK_KP_End: return Key::end;
        default: return Key::none;
    }
}

Key key_for(KeySym symbol, KeySym letter, int modifiers) {
    if (symbol == XF86XK_PowerOff) {
        return Key::power;
    }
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
    constexpr unsigned states = XkbModifierLockMask | XkbGroupStateMask;
    XkbSelectEventDetails(display, XkbUseCoreKbd, XkbStateNotify, states, states);
    load_layout();
    if (!layout_) {
        throw std::runtime_error("the X server gave no keyboard layout");
    }
    XkbStateRec state{};
    XkbGetState(display, XkbUseCoreKbd, &state);
    caps_lock_ = (state.locked_mods & LockMask) != 0;
    group_ = state.group;
}

bool Keyboard::handle(const XEvent& event) {
    if (event.type != event_type_) {
        return false;
    }
    const auto& news = reinterpret_cast<const XkbEvent&>(event);
    if (news.any.xkb_type == XkbStateNotify) {
        caps_lock_ = (news.state.locked_mods & LockMask) != 0;
        group_ = static_cast<std::size_t>(news.state.group);
    } else if (news.any.device == layout_->device_spec) {
        load_layout();
    }
    return true;
}

void Keyboard::switch_num_lock_on() {
    XkbLockModifiers(display_, XkbUseCoreKbd, num_lock_mask, num_lock_mask);
}

std::string Keyboard::layout_name() const {
    const std::lock_guard lock(names_mutex_);
    const std::size_t group = group_;
    return group < layout_names_.size() ? layout_names_[group] : std::string();
}

Input Keyboard::translate(const XIDeviceEvent& press) {
    const KeySym symbol = symbol_of(press);
    const int modifiers = press.mods.effective;
    Input input{.key = key_for(symbol, letter_of(press.detail, symbol), modifiers),
                .shift = (modifiers & ShiftMask) != 0,
                .repeated = (press.flags & XIKeyRepeat) != 0,
                .milliseconds = static_cast<std::uint32_t>(press.time)};
    if (input.key != Key::none) {
        input.kind = Input::Kind::key;
        dead_key_place_ = 0;
        if (composition_) {
            xkb_compose_state_reset(composition_.get());
        }
    } else if ((modifiers & (ControlMask | Mod1Mask | Mod4Mask)) == 0) {
        input.character = compose(symbol);
        input.kind = is_printable(input.character) ? Input::Kind::text : Input::Kind::none;
        const char place = us_character(press.detail);
        if (input.kind == Input::Kind::text) {
            // Space and the number pad are the same in every layout.
            const char own = input.character < 0x80 ? static_cast<char>(input.character) : '\0';
            input.places = {std::exchange(dead_key_place_, '\0'), place != 0 ? place : own};
        } else if (starts_composition(symbol)) {
            dead_key_place_ = place;
        }
    }
    return input;
}

void Keyboard::load_layout() {
    if (XkbDescPtr layout = XkbGetMap(display_, XkbKeyTypesMask | XkbKeySymsMask, XkbUseCoreKbd)) {
        layout_.reset(layout);
        std::vector<std::string> names = read_layout_names();
        const std::lock_guard lock(names_mutex_);
        layout_names_ = std::move(names);
    }
}

std::vector<std::string> Keyboard::read_layout_names() const {
    int groups = 0;
    for (int code = layout_->min_key_code; code <= layout_->max_key_code; ++code) {
        groups = std::max<int>(groups, XkbKeyNumGroups(layout_, code));
    }
    std::vector<std::string> names;
    if (groups > 1 && XkbGetNames(display_, XkbGroupNamesMask, layout_.get()) == Success) {
        for (int group = 0; group < std::min(groups, XkbNumKbdGroups); ++group) {
            const Atom atom = layout_->names->groups[group];
            const Owned<char> name(atom == None ? nullptr : XGetAtomName(display_, atom));
            names.emplace_back(name ? name.get() : "");
        }
    }
    return names;
}

KeySym Keyboard::symbol_at(int code, unsigned modifiers, int group) const {
    const unsigned state = XkbBuildCoreState(modifiers, group);
    unsigned consumed = 0;
    KeySym symbol = NoSymbol;
    XkbTranslateKeyCode(layout_.get(), static_cast<KeyCode>(code), state, &consumed, &symbol);
    // Swiss keyboards reach Ä, Ö and Ü only in this way.
    return (state & ~consumed & LockMask) != 0 ? xkb_keysym_to_upper(symbol) : symbol;
}

KeySym Keyboard::letter_of(int code, KeySym symbol) const {
    constexpr char32_t first_beyond_latin = 0x370;
    if (xkb_keysym_to_utf32(symbol) < first_beyond_latin) {
        return xkb_keysym_to_lower(symbol);
    }
    for (int group = 0; group < XkbNumKbdGroups; ++group) {
        if (const KeySym other = symbol_at(code, 0, group); other >= XK_a && other <= XK_z) {
            return other;
        }
    }
    return static_cast<KeySym>(us_character(code));
}

KeySym Keyboard::symbol_of(const XIDeviceEvent& press) const {
    const auto modifiers = static_cast<unsigned>(press.mods.effective);
    const KeySym symbol = symbol_at(press.detail, modifiers, press.group.effective);
    // The number pad types digits whatever Num Lock says: in a masked field nobody would see them missing.
    const bool moves_cursor = symbol >= XK_KP_Home && symbol <= XK_KP_Delete;
    return moves_cursor && (modifiers & ShiftMask) == 0
               ? symbol_at(press.detail, num_lock_mask, press.group.effective)
               : symbol;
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
