#pragma once

#include <cstdint>

#include "app/kiosk/model/event.hpp"
#include "app/kiosk/platform/input.hpp"
#include "core/crypto/secret.hpp"

namespace aza::kiosk {

/// The text of one field. Any field may receive a password, so all of them keep it in a Secret.
class Entry {
public:
    [[nodiscard]] std::string_view text() const { return text_.view(); }
    [[nodiscard]] bool empty() const { return text_.empty(); }
    [[nodiscard]] std::size_t cursor() const { return cursor_; }

    void insert(const platform::Input& input);
    /// Backspace, the arrows and their like; other keys do nothing.
    void edit(platform::Key key);
    void set(std::string_view text);

    [[nodiscard]] Typed copy() const;
    /// Leaves the field empty.
    Typed take();

private:
    Secret text_;
    std::size_t cursor_ = 0;
    std::size_t burst_start_ = 0;
    Secret burst_places_;
    std::uint32_t burst_began_ = 0;
    std::uint32_t last_key_ = 0;
};

}  // namespace aza::kiosk
