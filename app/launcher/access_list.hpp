#pragma once

#include <sys/types.h>

#include <filesystem>
#include <vector>

namespace aza::launcher {

enum class Access { as_anyone, none, read_and_write };

/// Sets what these users may do with a file, through its POSIX access list, and leaves the other entries
/// alone. False, with errno set, if that cannot be done.
bool set_access(const std::filesystem::path& file, const std::vector<std::pair<uid_t, Access>>& users);

}  // namespace aza::launcher
