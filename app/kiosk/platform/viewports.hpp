// Guarantee: a compositor's windows lie inside a viewport, so they show and get input only while it is shown,
// only within its areas, and only as long as this process lives.
#pragma once

#include <map>
#include <vector>

#include "app/kiosk/platform/area.hpp"

using Display = struct _XDisplay;
union _XEvent;

namespace aza::platform {

/// The X window that a compositor creates its own windows in. 0 is none.
using ViewportId = unsigned long;

/// The places in the kiosk's window where the nested displays appear, at most one at a time.
class Viewports {
public:
    Viewports(Display* display, unsigned long top_level) : display_(display), top_level_(top_level) {}

    /// It starts hidden.
    ViewportId create();
    /// With all that is in it.
    void destroy(ViewportId viewport);
    /// One area for each of the compositor's windows, within the kiosk's window. True if that changes
    /// anything.
    bool lay_out(ViewportId viewport, std::vector<Area> areas);
    /// Hides any other. On return the server has done it.
    void show(ViewportId viewport);
    /// While set, clicks and touches on a viewport go to the kiosk instead.
    void block_pointers(bool blocked);

    /// Takes note of the compositors' windows.
    void handle(const _XEvent& event);

private:
    /// One monitor's part: a window of ours, which clips the compositor's inside it.
    struct Pane {
        unsigned long frame = 0;
        unsigned long content = 0;
    };
    struct Viewport {
        std::vector<Pane> panes;
        std::vector<Area> areas;
    };

    [[nodiscard]] unsigned long create_frame() const;
    void apply(ViewportId id);

    Display* display_;
    unsigned long top_level_;
    std::map<ViewportId, Viewport> viewports_;
    ViewportId shown_ = 0;
    unsigned long blocker_ = 0;
};

}  // namespace aza::platform
