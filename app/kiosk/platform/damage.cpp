// A pixel keeps its colour if the same triangles touch it in the same order. So any common subsequence of the
// two frames may be left alone, and only the other triangles' bounds need drawing.
#include "app/kiosk/platform/damage.hpp"

#include <utility>

namespace aza::platform {
namespace {

/// Each area costs a pass over the triangles and a trip to the X server, worth about this many pixels.
constexpr long pixels_per_area = 128 * 128;
constexpr std::size_t most_areas = 6;

void add_damage(std::vector<Area>& areas, const Area& area) {
    const auto waste = [&area](const Area& other) {
        return other.joined(area).pixels() - other.pixels() - area.pixels();
    };
    const auto nearest = std::min_element(
        areas.begin(), areas.end(), [&waste](const Area& a, const Area& b) { return waste(a) < waste(b); });
    if (nearest == areas.end() || (waste(*nearest) > pixels_per_area && areas.size() < most_areas)) {
        areas.push_back(area);
    } else if (!nearest->contains(area)) {
        // Having grown, it may now reach another.
        const Area grown = nearest->joined(area);
        areas.erase(nearest);
        add_damage(areas, grown);
    }
}

bool same_triangle(const Triangle& a, const Triangle& b) {
    return a.fingerprint == b.fingerprint;
}

}  // namespace

std::vector<Area> changed_areas(const Triangles& before, const Triangles& after) {
    auto [old_first, new_first] =
        std::mismatch(before.begin(), before.end(), after.begin(), after.end(), same_triangle);
    const auto [old_last, new_last] =
        std::mismatch(before.rbegin(), std::make_reverse_iterator(old_first), after.rbegin(),
                      std::make_reverse_iterator(new_first), same_triangle);

    using Place = std::pair<std::uint64_t, Triangles::const_iterator>;
    WipedVector<Place> places;
    for (auto each = old_first; each != old_last.base(); ++each) {
        places.emplace_back(each->fingerprint, each);
    }
    std::sort(places.begin(), places.end());

    std::vector<Area> areas;
    const auto drop_until = [&areas](Triangles::const_iterator& from, Triangles::const_iterator until) {
        for (; from != until; ++from) {
            add_damage(areas, from->bounds);
        }
    };
    for (; new_first != new_last.base(); ++new_first) {
        if (old_first != old_last.base() && same_triangle(*old_first, *new_first)) {
            ++old_first;
            continue;
        }
        const auto match =
            std::lower_bound(places.begin(), places.end(), Place(new_first->fingerprint, old_first));
        if (match != places.end() && match->first == new_first->fingerprint) {
            drop_until(old_first, match->second);
            ++old_first;
        } else {
            add_damage(areas, new_first->bounds);
        }
    }
    drop_until(old_first, old_last.base());
    return areas;
}

}  // namespace aza::platform
