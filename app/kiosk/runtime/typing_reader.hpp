#pragma once

#include <optional>

#include "app/kiosk/ui/entry.hpp"

namespace aza::kiosk {

/// Collects the keys of the reader that the setting badge_reader names.
class TypingReader {
public:
    /// A badge at each Enter or Tab, but for one that the reader repeats while it lies there.
    std::optional<event::BadgeTap> take(const platform::Input& input);

private:
    Entry line_;
    Secret last_badge_;
    std::uint32_t last_key_ = 0;
    std::uint32_t last_line_ = 0;
};

}  // namespace aza::kiosk
