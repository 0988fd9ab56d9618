#include "app/kiosk/platform/clipboard.hpp"

#include <X11/Xatom.h>
#include <poll.h>
#include <utf8proc.h>

#include <chrono>
#include <string>

namespace aza::platform {
namespace {

constexpr long most_pasted_bytes = 4096;
/// Clipboard managers that know this target keep no history of the text.
constexpr const char* secrecy_hint = "x-kde-passwordManagerHint";

void write_bytes(Display* display, WindowId window, Atom property, Atom type, std::string_view bytes) {
    XChangeProperty(display, window, property, type, 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(bytes.data()), static_cast<int>(bytes.size()));
}

/// A byte that is no UTF-8 counts as Latin-1, which is what older programs offer.
WipedVector<Input> as_inputs(const Secret& text) {
    WipedVector<Input> inputs;
    for (std::size_t position = 0; position < text.size();) {
        utf8proc_int32_t decoded = 0;
        const auto length = utf8proc_iterate(text.data() + position,
                                             static_cast<utf8proc_ssize_t>(text.size() - position), &decoded);
        const char32_t character = length > 0 ? decoded : text.data()[position];
        position += length > 0 ? length : 1;
        if (is_printable(character)) {
            inputs.push_back({.kind = Input::Kind::text, .character = character});
        }
    }
    return inputs;
}

}  // namespace

Clipboard::Clipboard(Display* display)
    : display_(display),
      window_(XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0)),
      clipboard_(atom(display, "CLIPBOARD")),
      utf8_(atom(display, "UTF8_STRING")) {}

WipedVector<Input> Clipboard::paste() {
    const WindowId owner = XGetSelectionOwner(display_, clipboard_);
    if (owner == None || owner == window_) {
        return owner == None ? WipedVector<Input>() : as_inputs(offered_);
    }
    const Secret text = fetch(utf8_);
    return text.empty() ? as_inputs(fetch(XA_STRING)) : as_inputs(text);
}

void Clipboard::copy(Secret text) {
    offered_ = std::move(text);
    XSetSelectionOwner(display_, clipboard_, window_, CurrentTime);
    XSync(display_, False);
}

void Clipboard::withdraw() {
    if (!offered_.empty() && XGetSelectionOwner(display_, clipboard_) == window_) {
        XSetSelectionOwner(display_, clipboard_, None, CurrentTime);
        XSync(display_, False);
    }
    offered_.clear();
}

void Clipboard::handle(const XEvent& event) {
    if (event.type == SelectionClear && XGetSelectionOwner(display_, clipboard_) != window_) {
        offered_.clear();
    } else if (event.type == SelectionNotify) {
        // An answer that came too late.
        XDeleteProperty(display_, window_, clipboard_);
    } else if (event.type == SelectionRequest) {
        const XSelectionRequestEvent& request = event.xselectionrequest;
        const Atom property = request.property == None ? request.target : request.property;
        XEvent reply{.xselection = {.type = SelectionNotify,
                                    .requestor = request.requestor,
                                    .selection = request.selection,
                                    .target = request.target,
                                    .property = answer(request, property) ? property : None,
                                    .time = request.time}};
        XSendEvent(display_, request.requestor, False, NoEventMask, &reply);
    }
}

Secret Clipboard::fetch(Atom target) {
    XConvertSelection(display_, clipboard_, target, clipboard_, window_, CurrentTime);
    // Waits here, or an Enter typed after the paste would overtake it.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(250);
    XEvent reply;
    while (XCheckTypedWindowEvent(display_, window_, SelectionNotify, &reply) == False) {
        if (std::chrono::steady_clock::now() > deadline) {
            return {};
        }
        pollfd connection{ConnectionNumber(display_), POLLIN};
        poll(&connection, 1, 10);
    }
    Secret text = take_property();
    overwrite_buffers(text.size());
    return text;
}

Secret Clipboard::take_property() {
    Atom type = None;
    int format = 0;
    unsigned long size = 0;
    unsigned long left_over = 0;
    unsigned char* bytes = nullptr;
    XGetWindowProperty(display_, window_, clipboard_, 0, most_pasted_bytes / 4, False, AnyPropertyType, &type,
                       &format, &size, &left_over, &bytes);
    XDeleteProperty(display_, window_, clipboard_);
    const Owned<char> received(reinterpret_cast<char*>(bytes));
    if (!received || format != 8) {
        return {};
    }
    Secret text = left_over == 0 ? Secret(std::string_view(received.get(), size)) : Secret();
    wipe(received.get(), size);
    return text;
}

bool Clipboard::answer(const XSelectionRequestEvent& request, Atom property) {
    const Atom hint = atom(display_, secrecy_hint);
    if (offered_.empty()) {
        return false;
    }
    if (request.target == atom(display_, "TARGETS")) {
        const std::vector<Atom> targets{request.target, utf8_, XA_STRING, hint};
        XChangeProperty(display_, request.requestor, property, XA_ATOM, 32, PropModeReplace,
                        reinterpret_cast<const unsigned char*>(targets.data()),
                        static_cast<int>(targets.size()));
    } else if (request.target == hint) {
        write_bytes(display_, request.requestor, property, XA_STRING, "secret");
    } else if (request.target == utf8_ || request.target == XA_STRING) {
        XFlush(display_);
        write_bytes(display_, request.requestor, property, request.target, offered_.view());
        overwrite_buffers(offered_.size());
    } else {
        return false;
    }
    return true;
}

/// Xlib and XCB never wipe their buffers, but reuse them: as many blanks, sent and read back, take the text's
/// place.
void Clipboard::overwrite_buffers(std::size_t size) {
    constexpr std::size_t room_for_other_messages = 512;
    for (const std::size_t count : {size, size + room_for_other_messages}) {
        XFlush(display_);
        write_bytes(display_, window_, clipboard_, XA_STRING, std::string(count, ' '));
        take_property();
    }
}

}  // namespace aza::platform
