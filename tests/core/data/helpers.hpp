#pragma once

#include <doctest/doctest.h>

#include <optional>
#include <string>

#include "core/base/fault.hpp"
#include "tests/core/support/test_site.hpp"

namespace aza::test {

/// The kind of Fault that `work` throws.
template <class Work>
std::optional<Fault::Kind> thrown_fault(Work work) {
    try {
        work();
    } catch (const Fault& fault) {
        return fault.kind();
    }
    return std::nullopt;
}

/// Whether `work` throws BadInput with these words.
template <class Work>
bool refused_with(std::string_view words, Work work) {
    try {
        work();
    } catch (const BadInput& error) {
        const bool found = std::string_view(error.what()).find(words) != std::string_view::npos;
        if (!found) {
            MESSAGE("refused with: ", std::string(error.what()));
        }
        return found;
    }
    return false;
}

inline void put_sample(Site& site, const std::string& key, const std::string& body) {
    site.write([&](Ledger& ledger) {
        ledger.put("sample", key, body);
        ledger.audit({key, "edit", "", "done", body});
    });
}

inline std::string get_sample(Site& site, const std::string& key) {
    return site.read([&](Ledger& ledger) { return ledger.get("sample", key).value_or("absent"); });
}

}  // namespace aza::test
