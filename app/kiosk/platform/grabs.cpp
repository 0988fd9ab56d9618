#include "app/kiosk/platform/grabs.hpp"

#include "app/kiosk/platform/devices.hpp"
#include "app/kiosk/platform/key_places.hpp"

namespace aza::platform {
namespace {

/// Maps the window without asking the window manager, which never learnt that its frame was hidden.
void show_again(Display* display, WindowId window) {
    const bool overrides = attributes_of(display, window).override_redirect != False;
    set_override_redirect(display, window, true);
    XMapWindow(display, window);
    set_override_redirect(display, window, overrides);
}

}  // namespace

bool Grabs::take_all(WindowId window) {
    if (take_masters(window)) {
        return true;
    }
    // A grab cannot be stolen, but ends when its window is hidden. With the server held, the owner cannot
    // grab again in between, and all windows are back, under the cover, before anyone could miss them.
    XGrabServer(display_);
    std::vector<WindowId> others = viewable_top_levels(display_);
    std::erase(others, window);
    for (const WindowId other : others) {
        XUnmapWindow(display_, other);
    }
    const bool taken = take_masters(window);
    for (const WindowId other : others) {
        show_again(display_, other);
    }
    XRaiseWindow(display_, window);
    XUngrabServer(display_);
    return taken;
}

void Grabs::take_keyboard(int device, WindowId window) {
    take(device, window);
}

void Grabs::take_shortcuts() {
    // Caps Lock and Num Lock count as modifiers too.
    std::array<XIGrabModifiers, 4> modifiers{
        {{Mod4Mask}, {Mod4Mask | LockMask}, {Mod4Mask | Mod2Mask}, {Mod4Mask | LockMask | Mod2Mask}}};
    EventMask mask(XIAllMasterDevices, {XI_KeyPress, XI_KeyRelease});
    for (const char letter : {'l', 'k'}) {
        const KeyCode code = XKeysymToKeycode(display_, static_cast<KeySym>(letter));
        auto scratch = modifiers;
        XIGrabKeycode(display_, XIAllMasterDevices, code != 0 ? code : us_key_code(letter),
                      DefaultRootWindow(display_), XIGrabModeAsync, XIGrabModeAsync, False, mask.get(),
                      static_cast<int>(scratch.size()), scratch.data());
    }
}

void Grabs::release_devices() {
    for (const XIDeviceInfo& device : Devices(display_, XIAllMasterDevices)) {
        XIUngrabDevice(display_, device.deviceid, CurrentTime);
    }
}

void Grabs::release_shortcuts() {
    XIGrabModifiers any{static_cast<int>(XIAnyModifier)};
    XIUngrabKeycode(display_, XIAllMasterDevices, XIAnyKeycode, DefaultRootWindow(display_), 1, &any);
}

bool Grabs::take(int device, WindowId window) {
    return XIGrabDevice(display_, device, window, CurrentTime, None, XIGrabModeAsync, XIGrabModeAsync, False,
                        EventMask::of_inputs(device).get()) == GrabSuccess;
}

bool Grabs::take_masters(WindowId window) {
    int taken = 0;
    int masters = 0;
    for (const XIDeviceInfo& device : Devices(display_, XIAllMasterDevices)) {
        ++masters;
        taken += take(device.deviceid, window) ? 1 : 0;
    }
    return masters > 0 && taken == masters;
}

}  // namespace aza::platform
