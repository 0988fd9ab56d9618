#include "core/crypto/secret.hpp"

#include <sodium.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <new>
#include <stdexcept>
#include <utility>

namespace aza {
namespace {

constexpr std::size_t smallest_block = 256;

/// sodium_malloc takes several system calls, and a sign-in makes dozens of secrets. So a few wiped blocks of
/// the smallest size wait here for the next one.
std::array<std::atomic<unsigned char*>, 16> spare_blocks;

unsigned char* take_block(std::size_t capacity) {
    for (auto& spare : spare_blocks) {
        if (unsigned char* block = capacity == smallest_block ? spare.exchange(nullptr) : nullptr) {
            return block;
        }
    }
    start_cryptography();
    auto* block = static_cast<unsigned char*>(sodium_malloc(capacity));
    if (block == nullptr) {
        throw std::bad_alloc();
    }
    sodium_memzero(block, capacity);
    return block;
}

void release_block(unsigned char* block, std::size_t capacity) {
    if (capacity == smallest_block) {
        sodium_memzero(block, capacity);
        for (auto& spare : spare_blocks) {
            if (unsigned char* none = nullptr; spare.compare_exchange_strong(none, block)) {
                return;
            }
        }
    }
    sodium_free(block);
}

}  // namespace

Secret::Secret(std::size_t size) {
    reserve(size);
    size_ = size;
}

Secret::Secret(std::string_view bytes) {
    append(bytes);
}

Secret::Secret(Secret&& other) noexcept {
    *this = std::move(other);
}

Secret& Secret::operator=(Secret&& other) noexcept {
    if (this != &other) {
        release_block(bytes_, capacity_);
        bytes_ = std::exchange(other.bytes_, nullptr);
        size_ = std::exchange(other.size_, 0);
        capacity_ = std::exchange(other.capacity_, 0);
    }
    return *this;
}

Secret::~Secret() {
    release_block(bytes_, capacity_);
}

const char* Secret::c_str() const {
    return bytes_ == nullptr ? "" : reinterpret_cast<const char*>(bytes_);
}

void Secret::insert(std::size_t position, std::string_view bytes) {
    if (bytes.empty()) {
        return;
    }
    position = std::min(position, size_);
    reserve(size_ + bytes.size());
    std::memmove(bytes_ + position + bytes.size(), bytes_ + position, size_ - position);
    std::memcpy(bytes_ + position, bytes.data(), bytes.size());
    size_ += bytes.size();
}

void Secret::erase(std::size_t position, std::size_t count) {
    if (position >= size_) {
        return;
    }
    count = std::min(count, size_ - position);
    std::memmove(bytes_ + position, bytes_ + position + count, size_ - position - count);
    size_ -= count;
    sodium_memzero(bytes_ + size_, count);
}

bool Secret::equals(std::string_view other) const {
    return other.size() == size_ && (size_ == 0 || sodium_memcmp(bytes_, other.data(), size_) == 0);
}

void Secret::reserve(std::size_t size) {
    if (size < capacity_) {
        return;
    }
    // Each allocation maps whole pages, so room to grow costs nothing. One spare byte terminates.
    const std::size_t capacity = std::max(2 * capacity_, (size / smallest_block + 1) * smallest_block);
    unsigned char* bytes = take_block(capacity);
    std::copy_n(bytes_, size_, bytes);
    release_block(std::exchange(bytes_, bytes), std::exchange(capacity_, capacity));
}

void start_cryptography() {
    static const bool started = sodium_init() >= 0;
    if (!started) {
        throw std::runtime_error("libsodium cannot start");
    }
}

void protect_process_memory() {
    const rlimit none{0, 0};
    if (setrlimit(RLIMIT_CORE, &none) != 0 || prctl(PR_SET_DUMPABLE, 0) != 0) {
        throw std::runtime_error("core dumps cannot be turned off");
    }
}

void wipe(void* bytes, std::size_t size) {
    if (size > 0) {
        sodium_memzero(bytes, size);
    }
}

// Not inlined, so that the array lies below the caller's frame.
[[gnu::noinline]] void wipe_stack() {
    unsigned char below[128 * 1024];
    sodium_memzero(below, sizeof below);
}

}  // namespace aza
