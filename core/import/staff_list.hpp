#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/accounts/person.hpp"

namespace aza {

constexpr std::size_t staff_size_limit = 4 * 1024 * 1024;
constexpr std::size_t staff_row_limit = 10'000;

struct StaffList {
    struct Member {
        Person person;
        std::size_t line = 0;
    };
    /// Checked, and with distinct ids.
    std::vector<Member> members;
    /// The headings that mean nothing here.
    std::vector<std::string> ignored_columns;
    struct Omission {
        std::size_t line = 0;
        /// Such as "a disabled account".
        std::string what;
    };
    /// The entries of a directory export that are not staff.
    std::vector<Omission> omissions;
    /// E-mail addresses and groups that could not be taken, with the reason.
    std::vector<Omission> ignored_cells;
};

/// A CSV file from a spreadsheet, Active Directory or Entra. Throws BadInput with file, line and cause.
StaffList parse_staff_list(std::string_view bytes, const std::string& file);

}  // namespace aza
