#include "app/kiosk/platform/input_queue.hpp"

#include <sys/eventfd.h>

#include <cerrno>
#include <system_error>

namespace aza::platform {

InputQueue::InputQueue() : news_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
    if (!news_) {
        throw std::system_error(errno, std::generic_category(), "cannot create the input queue");
    }
}

void InputQueue::push(const Input& input) {
    {
        const std::lock_guard lock(mutex_);
        inputs_.push_back(input);
    }
    announce();
}

void InputQueue::push_ahead(const WipedVector<Input>& inputs) {
    {
        const std::lock_guard lock(mutex_);
        inputs_.insert(inputs_.begin(), inputs.begin(), inputs.end());
    }
    announce();
}

std::optional<Input> InputQueue::pop() {
    const std::lock_guard lock(mutex_);
    std::optional<Input> input;
    if (!inputs_.empty()) {
        input = inputs_.front();
        wipe(&inputs_.front(), sizeof(Input));
        inputs_.pop_front();
    }
    return input;
}

bool InputQueue::empty() const {
    const std::lock_guard lock(mutex_);
    return inputs_.empty();
}

void InputQueue::announce() {
    eventfd_write(news_.get(), 1);
}

void InputQueue::acknowledge() {
    eventfd_t count = 0;
    eventfd_read(news_.get(), &count);
}

}  // namespace aza::platform
