// What `doctor` looks at.
#pragma once

#include <string>
#include <vector>

#include "core/config/settings.hpp"

namespace aza::admin {

struct Finding {
    /// From good to bad. A fault is one of the store or the key.
    enum class Level { ok, warning, problem, fault };
    Level level = Level::ok;
    std::string check;
    std::string message;
    /// What to do about it; empty when it is ok.
    std::string fix;
};
using Findings = std::vector<Finding>;

/// The checks that need no store.
void check_settings(const Settings& settings, Findings& findings);
void check_data_files(const Settings& settings, Findings& findings);

}  // namespace aza::admin
