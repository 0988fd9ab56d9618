#include "app/kiosk/platform/viewports.hpp"

#include <utility>

#include "app/kiosk/platform/x11.hpp"

namespace aza::platform {

ViewportId Viewports::create() {
    const WindowId frame = create_frame();
    XSelectInput(display_, frame, SubstructureNotifyMask);
    // Another process is about to name it.
    XSync(display_, False);
    viewports_[frame].panes = {{frame}};
    return frame;
}

void Viewports::destroy(ViewportId viewport) {
    if (const auto entry = viewports_.extract(viewport)) {
        for (const Pane& pane : entry.mapped().panes) {
            XDestroyWindow(display_, pane.frame);
        }
        XSync(display_, False);
    }
    shown_ = shown_ == viewport ? 0 : shown_;
}

bool Viewports::lay_out(ViewportId viewport, std::vector<Area> areas) {
    std::vector<Area>& present = viewports_.at(viewport).areas;
    if (present == areas) {
        return false;
    }
    present = std::move(areas);
    apply(viewport);
    return true;
}

void Viewports::show(ViewportId viewport) {
    if (const ViewportId before = std::exchange(shown_, viewport); before != viewport) {
        apply(before);
        apply(viewport);
        XSync(display_, False);
    }
}

void Viewports::block_pointers(bool blocked) {
    if (blocked && blocker_ == None) {
        constexpr unsigned largest = 32767;
        blocker_ =
            XCreateWindow(display_, top_level_, 0, 0, largest, largest, 0, 0, InputOnly, nullptr, 0, nullptr);
        XMapRaised(display_, blocker_);
        XSync(display_, False);
    } else if (!blocked && blocker_ != None) {
        XDestroyWindow(display_, std::exchange(blocker_, None));
        XSync(display_, False);
    }
}

void Viewports::handle(const XEvent& event) {
    const auto found = viewports_.find(event.xany.window);
    if (found == viewports_.end()) {
        return;
    }
    std::vector<Pane>& panes = found->second.panes;
    if (event.type == CreateNotify && panes.front().content == None) {
        panes.front().content = event.xcreatewindow.window;
    } else if (event.type == CreateNotify) {
        panes.push_back({create_frame(), event.xcreatewindow.window});
        XReparentWindow(display_, panes.back().content, panes.back().frame, 0, 0);
    } else if (event.type == DestroyNotify && event.xdestroywindow.window == panes.front().content) {
        // A compositor that failed on the graphics card is followed by one that draws in software.
        panes.front().content = None;
    } else {
        return;
    }
    apply(found->first);
}

WindowId Viewports::create_frame() const {
    const unsigned long black = BlackPixel(display_, DefaultScreen(display_));
    const WindowId frame = XCreateSimpleWindow(display_, top_level_, 0, 0, 1, 1, 0, black, black);
    if (blocker_ != None) {
        XRaiseWindow(display_, blocker_);
    }
    return frame;
}

void Viewports::apply(ViewportId id) {
    const auto found = viewports_.find(id);
    if (found == viewports_.end()) {
        return;
    }
    const auto& [panes, areas] = found->second;
    for (std::size_t index = 0; index < panes.size(); ++index) {
        const bool placed = index < areas.size();
        if (placed) {
            place(display_, panes[index].frame, areas[index]);
        }
        if (placed && panes[index].content != None) {
            place(display_, panes[index].content, Area::at({}, areas[index].size()));
        }
        (placed && id == shown_ ? XMapWindow : XUnmapWindow)(display_, panes[index].frame);
    }
    XFlush(display_);
}

}  // namespace aza::platform
