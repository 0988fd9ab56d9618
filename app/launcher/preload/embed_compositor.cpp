// Preloaded into the compositor, which has no option for either of these two things:
// - its windows are created inside AZA_PARENT_WINDOW, so that none is ever a top level on the screen;
// - they ask for no keys, so that each key goes to the kiosk, which decides whether to pass it on.
#include <dlfcn.h>
#include <xcb/xcb.h>
#include <xcb/xinput.h>

#include <cstdlib>
#include <cstring>

namespace {

xcb_window_t parent_window = XCB_NONE;
/// The compositor also talks to its own Xwayland, but opens that connection with another call.
xcb_connection_t* host = nullptr;

template <class Function>
Function* original(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

[[gnu::constructor]] void read_environment() {
    if (const char* value = std::getenv("AZA_PARENT_WINDOW")) {
        parent_window = static_cast<xcb_window_t>(std::strtoul(value, nullptr, 10));
    }
    unsetenv("LD_PRELOAD");
}

}  // namespace

xcb_connection_t* xcb_connect(const char* display, int* screen) {
    xcb_connection_t* connection = original<decltype(xcb_connect)>(__func__)(display, screen);
    host = host == nullptr ? connection : host;
    return connection;
}

xcb_void_cookie_t xcb_create_window(xcb_connection_t* connection, uint8_t depth, xcb_window_t window,
                                    xcb_window_t parent, int16_t x, int16_t y, uint16_t width,
                                    uint16_t height, uint16_t border, uint16_t kind, xcb_visualid_t visual,
                                    uint32_t mask, const void* values) {
    return original<decltype(xcb_create_window)>(__func__)(connection, depth, window,
                                                           connection == host ? parent_window : parent, x, y,
                                                           width, height, border, kind, visual, mask, values);
}

xcb_void_cookie_t xcb_input_xi_select_events(xcb_connection_t* connection, xcb_window_t window,
                                             uint16_t count, const xcb_input_event_mask_t* masks) {
    struct {
        xcb_input_event_mask_t head;
        uint32_t bits;
    } without_keys{};
    if (count == 1 && masks->mask_len == 1) {
        std::memcpy(&without_keys, masks, sizeof without_keys);
        without_keys.bits &=
            ~uint32_t{XCB_INPUT_XI_EVENT_MASK_KEY_PRESS | XCB_INPUT_XI_EVENT_MASK_KEY_RELEASE};
        masks = &without_keys.head;
    }
    return original<decltype(xcb_input_xi_select_events)>(__func__)(connection, window, count, masks);
}
