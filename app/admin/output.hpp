// Standard output, as text for people or as JSON. Nothing printed from here can steer a terminal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "core/base/time.hpp"
#include "core/crypto/secret.hpp"

namespace aza::admin {

/// Text that is JSON already.
struct RawJson {
    std::string text;
};

/// A Secret is an invitation code, which goes straight to the output and needs no escaping.
using Value = std::variant<bool, std::int64_t, std::string, std::optional<Time>, RawJson, const Secret*,
                           std::vector<std::string>>;

struct Field {
    std::string name;
    Value value;
};
using Fields = std::vector<Field>;

/// As it is. Throws Fault when the output cannot be written.
void print(std::string_view text);
void flush_output();
void print_line(std::string_view text);
/// A line on standard error.
void print_notice(std::string_view text);

void print_value(const Value& value);
void print_json_object(const Fields& fields);
/// One field a line.
void print_fields(const Fields& fields);
/// With commas between.
std::string joined(const std::vector<std::string>& items);
/// Such as "1 entry" or "2 entries".
std::string counted(std::int64_t count, const char* one, const char* many);

/// The elements of a JSON array, printed as they come.
class JsonArray {
public:
    /// Call before printing each element.
    void next() { print(std::exchange(empty_, false) ? "[\n" : ",\n"); }
    void finish() const { print(empty_ ? "[]\n" : "\n]\n"); }

private:
    bool empty_ = true;
};

/// Rows in aligned columns, or as a JSON array of objects. It streams, so columns may widen further down.
class Table {
public:
    explicit Table(bool json) : json_(json) {}
    void add(Fields row);
    /// `when_empty` is the line for people if there was no row.
    void finish(std::string_view when_empty);

private:
    void print_waiting_rows();

    bool json_;
    JsonArray array_;
    std::vector<Fields> waiting_;
    std::vector<std::size_t> widths_;
};

}  // namespace aza::admin
