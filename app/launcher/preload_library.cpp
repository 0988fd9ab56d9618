#include "app/launcher/preload_library.hpp"

#include <sys/mman.h>

#include "app/launcher/system.hpp"

asm(".pushsection .rodata\naza_preload_begin: .incbin \"" AZA_PRELOAD_LIBRARY
    "\"\naza_preload_end:\n.popsection");
extern "C" [[gnu::visibility("hidden")]] const char aza_preload_begin[];
extern "C" [[gnu::visibility("hidden")]] const char aza_preload_end[];

namespace aza::launcher {

Descriptor preload_library() {
    const std::string_view bytes(aza_preload_begin, aza_preload_end);
    Descriptor file(memfd_create("aza-embed-compositor", MFD_CLOEXEC));
    require(file && write(file.get(), bytes.data(), bytes.size()) == std::ssize(bytes),
            "cannot prepare the compositor");
    return file;
}

}  // namespace aza::launcher
