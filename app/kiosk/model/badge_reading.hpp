// A badge reader is a keyboard: it sends key codes, and the layout of the moment makes text of them.
#pragma once

#include <vector>

#include "app/kiosk/model/event.hpp"

namespace aza::kiosk {

/// What to link: the keys' places, which no layout changes, where the whole line came in one burst.
const Secret& badge_to_link(const Typed& typed);
/// Every form under which the line may have been linked, by this release or an earlier one. None comes twice.
std::vector<Secret> badge_readings(const Typed& typed);
/// Whether the line ends in what has the speed and the shape of a badge's number. It may still be a password.
bool looks_like_badge(const Typed& typed);

}  // namespace aza::kiosk
