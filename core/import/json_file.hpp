// A JSON file that holds one object, as a list of fields that know their lines.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace aza {

constexpr std::size_t json_size_limit = 1024 * 1024;
constexpr int json_depth_limit = 32;
constexpr int json_value_limit = 10'000;

/// The typed readers throw BadInput with file, line and key, and never with the value.
struct JsonField {
    std::string file;
    std::size_t line = 0;
    std::string key;
    /// Empty for any other type.
    std::variant<std::monostate, bool, std::int64_t, std::string, std::vector<std::string>> value;
    /// `"key":value` as JSON.
    std::string source;
    bool is_null = false;

    [[nodiscard]] bool flag() const;
    [[nodiscard]] std::int64_t number(std::int64_t lowest, std::int64_t highest) const;
    [[nodiscard]] const std::string& text() const;
    [[nodiscard]] const std::vector<std::string>& texts() const;
    /// `cause` continues a sentence that starts with the key.
    [[noreturn]] void refuse(const std::string& cause) const;
};

/// In the file's order. Throws BadInput for bad syntax, a repeated key, or a file beyond the limits.
std::vector<JsonField> parse_json_fields(std::string_view bytes, const std::string& file);

}  // namespace aza
