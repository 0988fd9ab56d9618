#pragma once

#include <deque>
#include <mutex>
#include <optional>

#include "app/kiosk/platform/input.hpp"
#include "app/kiosk/platform/wiping_allocator.hpp"
#include "core/base/descriptor.hpp"

namespace aza::platform {

/// Carries inputs, in order, from the thread that reads them to the one that draws. Keeps no copy.
class InputQueue {
public:
    InputQueue();

    void push(const Input& input);
    void push_ahead(const WipedVector<Input>& inputs);
    std::optional<Input> pop();
    [[nodiscard]] bool empty() const;

    /// Readable from a push or `announce` until `acknowledge`.
    [[nodiscard]] int descriptor() const { return news_.get(); }
    void announce();
    void acknowledge();

private:
    mutable std::mutex mutex_;
    std::deque<Input, WipingAllocator<Input>> inputs_;
    Descriptor news_;
};

}  // namespace aza::platform
