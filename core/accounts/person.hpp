#pragma once

#include <string>

namespace aza {

/// The part of an account that may be shown.
struct Person {
    std::string id;
    std::string name;
    std::string specialty;
    std::string clinic;

    bool operator==(const Person&) const = default;
};

}  // namespace aza
