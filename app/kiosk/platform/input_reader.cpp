#include "app/kiosk/platform/input_reader.hpp"

#include <poll.h>
#include <sys/eventfd.h>

#include <csignal>
#include <stdexcept>

namespace aza::platform {
namespace {

Display* open_input_connection() {
    Display* display = XOpenDisplay(nullptr);
    if (display == nullptr) {
        throw std::runtime_error("the X server refused a second connection");
    }
    return display;
}

int require_touch_extension(Display* display) {
    int opcode = 0;
    int unused = 0;
    int major = 2;
    int minor = 2;
    if (XQueryExtension(display, "XInputExtension", &opcode, &unused, &unused) == False ||
        XIQueryVersion(display, &major, &minor) != Success || (major == 2 && minor < 2)) {
        throw std::runtime_error("the X server lacks XInput 2.2");
    }
    return opcode;
}

}  // namespace

InputReader::InputReader(WindowId window, InputQueue& queue, std::string badge_reader)
    : display_(open_input_connection()),
      extension_(require_touch_extension(display_.get())),
      window_(window),
      queue_(queue),
      keyboard_(display_.get()),
      pointers_(display_.get(), window, queue),
      raw_keys_(display_.get()),
      taps_(display_.get()),
      presence_(display_.get()),
      screen_saver_(display_.get()),
      badge_reader_name_(std::move(badge_reader)),
      stop_(eventfd(0, EFD_CLOEXEC)) {
    if (!stop_) {
        throw std::runtime_error("no descriptor is left for the input thread");
    }
    Display* display = display_.get();
    XISelectEvents(display, window, EventMask::of_inputs(XIAllMasterDevices).get(), 1);
    XSelectInput(display, window, StructureNotifyMask);
    XISelectEvents(display, DefaultRootWindow(display), EventMask(XIAllDevices, {XI_HierarchyChanged}).get(),
                   1);
    XSync(display, False);
    find_badge_readers();

    // The thread inherits this mask, so that signals interrupt the main loop instead.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    thread_ = std::thread([this] { run(); });
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

InputReader::~InputReader() {
    eventfd_write(stop_.get(), 1);
    thread_.join();
}

template <class Action>
void InputReader::exclusively(Action action) {
    const std::lock_guard lock(mutex_);
    read_events();
    action();
    XSync(display_.get(), False);
    // Waiting for replies moves events into Xlib's queue, where the thread's poll would not see them.
    read_events();
}

void InputReader::grab_keyboards() {
    exclusively([this] {
        bool all_taken = true;
        for (const XIDeviceInfo& device : Devices(display_.get(), XIAllMasterDevices)) {
            if (device.use == XIMasterKeyboard &&
                XIGrabDevice(display_.get(), device.deviceid, window_, CurrentTime, None, XIGrabModeAsync,
                             XIGrabModeAsync, False,
                             EventMask(device.deviceid, {XI_KeyPress}).get()) != GrabSuccess) {
                all_taken = false;
            }
        }
        holds_keyboards_ = all_taken;
    });
}

void InputReader::watch_application_input(bool watched) {
    exclusively([this, watched] { raw_keys_.switch_on(watched); });
}

void InputReader::start_over(Point corner) {
    exclusively([this, corner] { pointers_.start_over(corner); });
}

void InputReader::switch_num_lock_on() {
    exclusively([this] { keyboard_.switch_num_lock_on(); });
}

template <class Question>
auto InputReader::ask(Question question) {
    const std::lock_guard lock(mutex_);
    read_events();
    const auto answer = question();
    read_events();
    return answer;
}

std::chrono::milliseconds InputReader::idle_time() {
    return ask([this] { return presence_.idle_time(); });
}

std::optional<std::chrono::milliseconds> InputReader::take_sign_of_presence() {
    return ask([this] { return presence_.take_sign(); });
}

void InputReader::run() {
    std::array<pollfd, 2> watched{{{ConnectionNumber(display_.get()), POLLIN}, {stop_.get(), POLLIN}}};
    while (watched[1].revents == 0) {
        {
            const std::lock_guard lock(mutex_);
            read_events();
        }
        poll(watched.data(), watched.size(), -1);
    }
}

void InputReader::read_events() {
    Display* display = display_.get();
    bool keyboard_changed = false;
    const bool held_before = holds_keyboards_;
    while (XPending(display) > 0) {
        XEvent event;
        XNextEvent(display, &event);
        if (event.type == GenericEvent && event.xcookie.extension == extension_ &&
            XGetEventData(display, &event.xcookie) != False) {
            handle(event.xcookie);
            XFreeEventData(display, &event.xcookie);
        } else if (event.type == UnmapNotify && event.xunmap.window == window_) {
            holds_keyboards_ = false;
        } else {
            keyboard_changed = keyboard_.handle(event) || keyboard_changed;
            screen_saver_.handle(event);
            push(raw_keys_.handle(event));
        }
    }
    if (keyboard_changed || holds_keyboards_ != held_before) {
        queue_.announce();
    }
}

void InputReader::handle(const XGenericEventCookie& cookie) {
    auto* event = static_cast<XIDeviceEvent*>(cookie.data);
    switch (cookie.evtype) {
        case XI_HierarchyChanged:
            // A new master keyboard is not held yet.
            holds_keyboards_ =
                holds_keyboards_ && (static_cast<XIHierarchyEvent*>(cookie.data)->flags & XIMasterAdded) == 0;
            taps_.devices_changed();
            find_badge_readers();
            devices_changed_ = true;
            queue_.announce();
            break;
        case XI_KeyPress:
            handle_key(*event);
            wipe_stack();
            [[fallthrough]];
        case XI_KeyRelease: wipe(&event->detail, sizeof event->detail); break;
        case XI_TouchBegin:
        case XI_TouchUpdate:
        case XI_TouchEnd:
        case XI_ButtonPress:
        case XI_ButtonRelease:
        case XI_Motion:
            pointers_.handle(*event, (cookie.evtype == XI_TouchBegin || cookie.evtype == XI_ButtonPress) &&
                                         screen_saver_.woken_by(event->time));
            break;
        default: handle_raw(*static_cast<XIRawEvent*>(cookie.data));
    }
}

void InputReader::handle_key(const XIDeviceEvent& press) {
    Input input = keyboard_.translate(press);
    input.woke_screen = screen_saver_.woken_by(press.time);
    input.from_badge_reader = badge_readers_.contains(press.sourceid);
    input.raw = input.from_badge_reader ? RawKey{} : raw_keys_.press(press);
    if (input.kind != Input::Kind::none || input.raw.kind != RawKey::Kind::none) {
        queue_.push(input);
    }
    wipe(&input, sizeof input);
}

void InputReader::find_badge_readers() {
    if (badge_reader_name_.empty()) {
        return;
    }
    badge_readers_.clear();
    for (const XIDeviceInfo& device : Devices(display_.get(), XIAllDevices)) {
        if (device.use != XIMasterKeyboard &&
            std::string_view(device.name).find(badge_reader_name_) != std::string_view::npos) {
            badge_readers_.insert(device.deviceid);
        }
    }
}

void InputReader::handle_raw(XIRawEvent& event) {
    presence_.handle(event);
    if (event.evtype == XI_RawKeyRelease && !badge_readers_.contains(event.sourceid)) {
        // The raw one, because it also comes when another window has taken the focus since the press.
        push(raw_keys_.release(event.detail));
    } else if (const auto tap = raw_keys_.is_on() ? taps_.handle(event) : std::nullopt) {
        queue_.push(*tap);
    }
    wipe(&event.detail, sizeof event.detail);
}

void InputReader::push(RawKey key) {
    if (key.kind != RawKey::Kind::none) {
        queue_.push({.raw = key});
    }
}

}  // namespace aza::platform
