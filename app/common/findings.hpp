// What `doctor` can find without root and without the store.
#pragma once

#include <string>
#include <vector>

#include "core/config/settings.hpp"

namespace aza {

struct Finding {
    /// From good to bad. A fault is one of the store or the key.
    enum class Level { ok, warning, problem, fault };
    /// For a program that words the finding itself. The comments say what `subject` holds.
    enum class Code {
        /// All is well, or only `aza-kioskctl` can find it.
        none,
        second_factor_off,
        second_factor_optional,
        clock_unsynchronised,
        /// The program.
        program_missing,
        application_address_refused,
        database_password_in_settings,
        database_server_unverified,
        /// The file or folder, for each of these five.
        wrong_owner,
        open_to_others,
        read_only,
        network_share,
        disk_nearly_full,
    };
    Level level = Level::ok;
    std::string check;
    std::string message;
    /// What to do about it; empty when it is ok.
    std::string fix;
    Code code = Code::none;
    std::string subject;
};
using Findings = std::vector<Finding>;

/// Forks nothing and changes nothing, so any thread of any user may call it.
Findings terminal_findings(const Settings& settings);

}  // namespace aza
