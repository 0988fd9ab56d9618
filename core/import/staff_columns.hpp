// What the headings of a staff list mean, in German, French, Italian and English and in directory exports.
#pragma once

#include <optional>
#include <string_view>

namespace aza {

enum class StaffColumn {
    id,
    /// The whole name for certain.
    full_name,
    /// The whole name, or the part that no other column has.
    name,
    first_name,
    last_name,
    email,
    groups,
    specialty,
    clinic,
    // These tell the people in a directory export from its other entries.
    object_class,
    enabled,
    blocked,
    account_control,
    built_in,
};

struct StaffHeading {
    StaffColumn column;
    /// Of several headings for one column, the one with the lowest rank counts.
    int rank = 0;
    /// An id column that only Active Directory and Entra write.
    bool from_directory = false;
};

std::optional<StaffHeading> staff_heading(std::string_view heading);

}  // namespace aza
