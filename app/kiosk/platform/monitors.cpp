#include "app/kiosk/platform/monitors.hpp"

#include <cmath>
#include <optional>

namespace aza::platform {
namespace {

/// Projectors and cheap panels state no size, or their aspect ratio in its place.
std::optional<float> stated_density(const XRRMonitorInfo& monitor) {
    // Long side against long side, since the stated size does not always turn with the picture.
    const auto [short_pixels, long_pixels] = std::minmax(monitor.width, monitor.height);
    const auto [short_side, long_side] = std::minmax(monitor.mwidth, monitor.mheight);
    if (short_side < 50 || (long_side == 160 && (short_side == 90 || short_side == 100))) {
        return std::nullopt;
    }
    const float along = static_cast<float>(long_pixels) / static_cast<float>(long_side);
    const float across = static_cast<float>(short_pixels) / static_cast<float>(short_side);
    const bool plausible = along >= 1.5F && along <= 16 && std::abs(along - across) < 0.2F * along;
    return plausible ? std::optional(along) : std::nullopt;
}

Rotation rotation_of(Display* display, RROutput output) {
    const Owned<XRRScreenResources, XRRFreeScreenResources> resources(
        XRRGetScreenResourcesCurrent(display, DefaultRootWindow(display)));
    if (!resources) {
        return RR_Rotate_0;
    }
    const Owned<XRROutputInfo, XRRFreeOutputInfo> details(XRRGetOutputInfo(display, resources.get(), output));
    if (!details || details->crtc == None) {
        return RR_Rotate_0;
    }
    const Owned<XRRCrtcInfo, XRRFreeCrtcInfo> controller(
        XRRGetCrtcInfo(display, resources.get(), details->crtc));
    return controller ? controller->rotation : RR_Rotate_0;
}

}  // namespace

Monitors Monitors::read(Display* display) {
    const XWindowAttributes root = attributes_of(display, DefaultRootWindow(display));
    const Area screen{0, 0, root.width, root.height};
    Monitors monitors{.screen = screen, .main = screen};

    int count = 0;
    const Owned<XRRMonitorInfo, XRRFreeMonitors> list(XRRGetMonitors(display, root.root, True, &count));
    if (!list || count <= 0) {
        return monitors;
    }
    const XRRMonitorInfo* first = list.get();
    const XRRMonitorInfo* primary =
        std::find_if(first, first + count, [](const XRRMonitorInfo& each) { return each.primary != False; });
    const XRRMonitorInfo& main = primary == first + count ? *first : *primary;
    if (const Area area = Area::at({main.x, main.y}, {main.width, main.height}).within(screen);
        !area.empty()) {
        monitors.main = area;
        monitors.pixels_per_millimetre = stated_density(main).value_or(monitors.pixels_per_millimetre);
        monitors.rotation = main.noutput > 0 ? rotation_of(display, main.outputs[0]) : RR_Rotate_0;
    }
    return monitors;
}

}  // namespace aza::platform
