// Guarantee: the bytes of a Secret live in locked, guarded pages, and are wiped when they leave it.
#pragma once

#include <cstddef>
#include <string_view>

namespace aza {

/// The one type for passwords, keys and codes. It moves; a copy has to be asked for.
class Secret {
public:
    Secret() = default;
    /// `size` zero bytes.
    explicit Secret(std::size_t size);
    explicit Secret(std::string_view bytes);
    Secret(Secret&& other) noexcept;
    Secret& operator=(Secret&& other) noexcept;
    ~Secret();

    [[nodiscard]] Secret clone() const { return Secret(view()); }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] unsigned char* data() { return bytes_; }
    [[nodiscard]] const unsigned char* data() const { return bytes_; }
    [[nodiscard]] std::string_view view() const { return {c_str(), size_}; }
    /// Always terminated, for C libraries.
    [[nodiscard]] const char* c_str() const;

    /// `bytes` must not point into this secret.
    void insert(std::size_t position, std::string_view bytes);
    void append(std::string_view bytes) { insert(size_, bytes); }
    void erase(std::size_t position, std::size_t count);
    void truncate(std::size_t size) { erase(size, size_); }
    void clear() { *this = Secret(); }

    /// Takes the same time wherever two secrets of one size differ.
    [[nodiscard]] bool equals(std::string_view other) const;

private:
    void reserve(std::size_t size);

    unsigned char* bytes_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

/// Starts libsodium; safe to call again.
void start_cryptography();

/// Turns off core dumps and debugger access for this process. Call again after changing user.
void protect_process_memory();

/// Zeroes memory in a way that the optimiser keeps.
void wipe(void* bytes, std::size_t size);

/// Zeroes the stack below the caller, where libraries leave copies of what they worked on.
void wipe_stack();

}  // namespace aza
