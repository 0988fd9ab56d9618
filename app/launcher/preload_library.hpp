#pragma once

#include "core/base/descriptor.hpp"

namespace aza::launcher {

/// A file in memory that holds the library built from preload/embed_compositor.cpp.
Descriptor preload_library();

}  // namespace aza::launcher
