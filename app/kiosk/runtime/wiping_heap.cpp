// Guarantee: nothing that this process frees stays readable in its heap.
//
// Our own secrets never enter the heap, but libqrencode, zxcvbn, Xlib and Mesa copy what they are given and
// free it unwiped. Standing in for free and realloc covers all of them at once.
#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#ifndef __SANITIZE_ADDRESS__

extern "C" {

void __libc_free(void* block);

void free(void* block) noexcept {
    if (block != nullptr) {
        explicit_bzero(block, malloc_usable_size(block));
        __libc_free(block);
    }
}

void* realloc(void* block, std::size_t size) noexcept {
    const std::size_t present_size = malloc_usable_size(block);
    if (block != nullptr && size == 0) {
        free(block);
        return nullptr;
    }
    if (block != nullptr && size <= present_size && size >= present_size / 2) {
        return block;
    }
    // Room to grow, or a caller that adds a few bytes at a time would copy the block for each.
    void* moved = std::malloc(size > present_size ? std::max(size, present_size + present_size / 4) : size);
    if (moved != nullptr && block != nullptr) {
        std::memcpy(moved, block, std::min(size, present_size));
        free(block);
    }
    return moved;
}
}

#endif
