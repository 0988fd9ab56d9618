#include "app/kiosk/model/badge_reading.hpp"

#include <algorithm>

namespace aza::kiosk {
namespace {

/// The gate links nothing shorter.
constexpr std::size_t shortest_badge = 4;
constexpr std::size_t shortest_badge_number = 6;
constexpr std::size_t slowest_reader_milliseconds = 60;

std::string_view last_burst(const Typed& typed) {
    return typed.text.view().substr(std::min(typed.burst_start, typed.text.size()));
}

/// What the Swiss and German layouts make of the same letter keys.
Secret as_qwertz(const Secret& places) {
    Secret text = places.clone();
    std::transform(text.data(), text.data() + text.size(), text.data(), [](unsigned char letter) {
        return static_cast<unsigned char>(letter == 'y' ? 'z' : letter == 'z' ? 'y' : letter);
    });
    return text;
}

bool has_digit_and_only(std::string_view text, std::string_view letters) {
    constexpr std::string_view digits = "0123456789";
    // Between the bytes of a number, and around the track of a magnetic stripe.
    constexpr std::string_view separators = " :-,;=%?/";
    return text.find_first_of(digits) != std::string_view::npos &&
           std::all_of(text.begin(), text.end(), [&](char each) {
               return digits.find(each) != std::string_view::npos ||
                      letters.find(each) != std::string_view::npos ||
                      separators.find(each) != std::string_view::npos;
           });
}

}  // namespace

const Secret& badge_to_link(const Typed& typed) {
    return typed.burst_start == 0 && !typed.burst_places.empty() ? typed.burst_places : typed.text;
}

std::vector<Secret> badge_readings(const Typed& typed) {
    std::vector<Secret> readings;
    const auto add = [&](std::string_view text) {
        if (text.size() >= shortest_badge &&
            std::none_of(readings.begin(), readings.end(), [&](auto& known) { return known.equals(text); })) {
            readings.emplace_back(text);
        }
    };
    add(typed.burst_places.view());
    add(typed.text.view());
    add(last_burst(typed));
    add(as_qwertz(typed.burst_places).view());
    return readings;
}

bool looks_like_badge(const Typed& typed) {
    const std::string_view places = typed.burst_places.view();
    if (places.size() < shortest_badge_number ||
        typed.burst_milliseconds > slowest_reader_milliseconds * (places.size() - 1)) {
        return false;
    }
    return has_digit_and_only(places, "abcdef") || has_digit_and_only(last_burst(typed), "abcdefABCDEF") ||
           has_digit_and_only(last_burst(typed), "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
}

}  // namespace aza::kiosk
