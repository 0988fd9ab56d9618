#include "app/admin/output.hpp"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstring>

#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/base/overloaded.hpp"

namespace aza::admin {
namespace {

[[noreturn]] void throw_output_error() {
    throw Fault(Fault::Kind::storage, std::string("cannot write the output: ") + std::strerror(errno));
}

/// A Secret comes as a placeholder of its length.
std::string shown(const Value& value) {
    return std::visit(Overloaded{
                          [](bool flag) -> std::string { return flag ? "yes" : "no"; },
                          [](std::int64_t number) { return std::to_string(number); },
                          [](const std::string& text) { return text.empty() ? "-" : harmless_text(text); },
                          [](const std::optional<Time>& time) { return time ? utc_text(*time) : "-"; },
                          [](const RawJson& json) { return harmless_text(json.text); },
                          [](const Secret* code) { return std::string(code->size(), '*'); },
                          [](const std::vector<std::string>& items) {
                              return items.empty() ? "-" : harmless_text(joined(items));
                          },
                      },
                      value);
}

void print_json_value(const Value& value) {
    std::visit(
        Overloaded{
            [](bool flag) { print(flag ? "true" : "false"); },
            [](std::int64_t number) { print(std::to_string(number)); },
            [](const std::string& text) { print(json_quoted(text)); },
            [](const std::optional<Time>& time) { print(time ? json_quoted(utc_text(*time)) : "null"); },
            [](const RawJson& json) { print_value(json); },
            [](const Secret* code) {
                print("\"");
                print(code->view());
                print("\"");
            },
            [](const std::vector<std::string>& items) {
                print("[");
                for (const std::string& item : items) {
                    print((&item == &items.front() ? "" : ",") + json_quoted(item));
                }
                print("]");
            },
        },
        value);
}

std::string spaced(std::string name) {
    std::replace(name.begin(), name.end(), '_', ' ');
    return name;
}

void print_padded(const Value& value, std::size_t width) {
    print_value(value);
    print(std::string(2 + width - std::min(width, terminal_columns(shown(value))), ' '));
}

}  // namespace

void print(std::string_view text) {
    if (!text.empty() && std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
        throw_output_error();
    }
}

void flush_output() {
    if (std::fflush(stdout) != 0) {
        throw_output_error();
    }
}

void print_line(std::string_view text) {
    print(harmless_text(text) + "\n");
}

void print_notice(std::string_view text) {
    std::fflush(stdout);
    std::fprintf(stderr, "%s\n", harmless_text(text).c_str());
}

void print_value(const Value& value) {
    if (const auto* code = std::get_if<const Secret*>(&value)) {
        print((*code)->view());
    } else {
        print(shown(value));
    }
}

void print_json_object(const Fields& fields) {
    print("{");
    for (const Field& field : fields) {
        print((&field == &fields.front() ? "" : ",") + json_quoted(field.name) + ":");
        print_json_value(field.value);
    }
    print("}");
}

void print_fields(const Fields& fields) {
    std::size_t width = 0;
    for (const Field& field : fields) {
        width = std::max(width, field.name.size());
    }
    for (const Field& field : fields) {
        print_padded(spaced(field.name), width);
        print_value(field.value);
        print("\n");
    }
}

std::string joined(const std::vector<std::string>& items) {
    std::string text;
    for (const std::string& item : items) {
        text.append(text.empty() ? "" : ", ").append(item);
    }
    return text;
}

std::string counted(std::int64_t count, const char* one, const char* many) {
    return std::to_string(count) + " " + (count == 1 ? one : many);
}

void Table::add(Fields row) {
    if (json_) {
        array_.next();
        print_json_object(row);
        return;
    }
    if (widths_.empty()) {
        Fields header;
        for (const Field& field : row) {
            std::string heading = spaced(field.name);
            std::transform(heading.begin(), heading.end(), heading.begin(),
                           [](unsigned char letter) { return std::toupper(letter); });
            header.push_back({field.name, heading});
        }
        widths_.resize(row.size());
        waiting_.push_back(std::move(header));
    }
    waiting_.push_back(std::move(row));
    if (waiting_.size() == 1000) {
        print_waiting_rows();
    }
}

void Table::finish(std::string_view when_empty) {
    if (json_) {
        array_.finish();
    } else if (widths_.empty()) {
        print_line(when_empty);
    } else {
        print_waiting_rows();
    }
}

void Table::print_waiting_rows() {
    for (const Fields& row : waiting_) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths_[column] = std::max(widths_[column], terminal_columns(shown(row[column].value)));
        }
    }
    for (const Fields& row : waiting_) {
        for (std::size_t column = 0; column + 1 < row.size(); ++column) {
            print_padded(row[column].value, widths_[column]);
        }
        print_value(row.back().value);
        print("\n");
    }
    waiting_.clear();
}

}  // namespace aza::admin
