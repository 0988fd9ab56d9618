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

Monitor monitor_from(Display* display, const XRRMonitorInfo& stated, const Area& screen) {
    const Owned<char> name(XGetAtomName(display, stated.name));
    Monitor monitor{
        .name = name ? name.get() : "",
        .area = Area::at({stated.x, stated.y}, {stated.width, stated.height}).within(screen),
        .rotation = stated.noutput > 0 ? rotation_of(display, stated.outputs[0]) : Rotation{RR_Rotate_0}};
    if (const auto density = stated_density(stated)) {
        monitor.pixels_per_millimetre = *density;
        monitor.physical_size = {std::max(stated.mwidth, stated.mheight),
                                 std::min(stated.mwidth, stated.mheight)};
    }
    return monitor;
}

}  // namespace

Monitors Monitors::read(Display* display) {
    const XWindowAttributes root = attributes_of(display, DefaultRootWindow(display));
    Monitors monitors{.screen = {0, 0, root.width, root.height}};

    int count = 0;
    const Owned<XRRMonitorInfo, XRRFreeMonitors> list(XRRGetMonitors(display, root.root, True, &count));
    std::vector<XRRMonitorInfo> stated(list.get(), list.get() + (list ? std::max(count, 0) : 0));
    std::stable_partition(stated.begin(), stated.end(),
                          [](const auto& each) { return each.primary != False; });
    for (const XRRMonitorInfo& each : stated) {
        Monitor monitor = monitor_from(display, each, monitors.screen);
        const auto overlaps = [&](const Monitor& other) { return !other.area.within(monitor.area).empty(); };
        if (!monitor.area.empty() && std::none_of(monitors.all.begin(), monitors.all.end(), overlaps)) {
            monitors.all.push_back(std::move(monitor));
        }
    }
    if (monitors.all.empty()) {
        monitors.all.push_back({.area = monitors.screen});
    }
    return monitors;
}

}  // namespace aza::platform
