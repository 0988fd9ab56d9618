#include "core/import/json_file.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "core/base/fault.hpp"
#include "core/import/text_file.hpp"

namespace aza {
namespace {

/// Watches the parser, to enforce the limits early and to learn the line of each top-level key.
class JsonFileReader {
public:
    JsonFileReader(const std::string& text, const std::string& file)
        : text_(text), file_(file), stream_(text) {}

    nlohmann::json parse(std::vector<JsonField>& fields) try {
        using Event = nlohmann::json::parse_event_t;
        return nlohmann::json::parse(stream_, [&](int depth, Event event, const nlohmann::json& parsed) {
            if (depth > json_depth_limit) {
                refuse("nested deeper than the limit of " + std::to_string(json_depth_limit) + " levels");
            }
            const bool opens = event == Event::object_start || event == Event::array_start;
            if ((opens || event == Event::value) && ++values_ > json_value_limit) {
                refuse("more values than the limit of " + std::to_string(json_value_limit));
            }
            if (event == Event::object_start) {
                keys_.emplace_back();
            } else if (event == Event::object_end) {
                keys_.pop_back();
            } else if (event == Event::key) {
                const auto& key = parsed.get_ref<const std::string&>();
                if (!keys_.back().insert(key).second) {
                    refuse("the key '" + key + "' appears twice");
                }
                if (depth == 1) {
                    fields.push_back({file_, current_line(), key});
                }
            }
            return true;
        });
    } catch (const nlohmann::json::exception& error) {
        const std::string cause = cause_without_content(error.what());
        const char* hint = cause.starts_with("invalid literal")
                               ? " (text needs straight double quotes, and JSON has no comments)"
                           : cause.starts_with("unexpected '}'") || cause.starts_with("unexpected ']'")
                               ? " (a comma too many before it?)"
                               : "";
        refuse("not valid JSON: " + cause + hint);
    }

private:
    /// The library quotes what it read last, which may be a password.
    static std::string cause_without_content(const std::string& message) {
        const auto start = message.find(" - ");
        if (start == std::string::npos) {
            return "a number is out of range";
        }
        return message.substr(start + 3, message.find("; last read") - start - 3);
    }

    std::size_t current_line() {
        // The last character read may be the line end at fault.
        const std::streamoff end =
            stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in) - std::streamoff(1);
        for (; counted_ < end; ++counted_) {
            line_ += text_[static_cast<std::size_t>(counted_)] == '\n' ? 1 : 0;
        }
        return line_;
    }
    [[noreturn]] void refuse(const std::string& cause) { refuse_line(file_, current_line(), cause); }

    const std::string& text_;
    const std::string& file_;
    std::istringstream stream_;
    std::vector<std::set<std::string>> keys_;
    int values_ = 0;
    std::streamoff counted_ = 0;
    std::size_t line_ = 1;
};

void fill_json_field(JsonField& field, const nlohmann::json& value) {
    field.source = nlohmann::json(field.key).dump() + ":" + value.dump();
    field.is_null = value.is_null();
    if (value.is_boolean()) {
        field.value = value.get<bool>();
    } else if (value.is_number()) {
        const auto number = value.get<double>();
        if (std::abs(number) < 1e15 && number == std::floor(number)) {
            field.value = static_cast<std::int64_t>(number);
        }
    } else if (value.is_string()) {
        field.value = value.get<std::string>();
    } else if (value.is_array() &&
               std::all_of(value.begin(), value.end(), [](const auto& item) { return item.is_string(); })) {
        field.value = value.get<std::vector<std::string>>();
    }
}

template <class Type>
const Type& json_value_as(const JsonField& field, const std::string& expected) {
    const auto* value = std::get_if<Type>(&field.value);
    if (value == nullptr) {
        field.refuse("must be " + expected);
    }
    return *value;
}

}  // namespace

bool JsonField::flag() const {
    return json_value_as<bool>(*this, "true or false, without quotes");
}

std::int64_t JsonField::number(std::int64_t lowest, std::int64_t highest) const {
    const std::string expected =
        "a whole number from " + std::to_string(lowest) + " to " + std::to_string(highest);
    const auto result = json_value_as<std::int64_t>(*this, expected + ", without quotes");
    if (result < lowest || result > highest) {
        refuse("must be " + expected);
    }
    return result;
}

const std::string& JsonField::text() const {
    return json_value_as<std::string>(*this, "text in quotes");
}

const std::vector<std::string>& JsonField::texts() const {
    return json_value_as<std::vector<std::string>>(*this, R"(a list of texts, such as ["one", "two"])");
}

void JsonField::refuse(const std::string& cause) const {
    refuse_line(file, line, "'" + key + "' " + cause);
}

std::vector<JsonField> parse_json_fields(std::string_view bytes, const std::string& file) {
    const std::string text = decode_text(bytes, file, json_size_limit);
    if (text.find_first_not_of(" \t\n") == std::string::npos) {
        refuse_line(file, 1, "the file is empty");
    }
    std::vector<JsonField> fields;
    const nlohmann::json document = JsonFileReader(text, file).parse(fields);
    if (!document.is_object()) {
        refuse_line(file, 1, "the file must hold one JSON object, in { }");
    }
    for (JsonField& field : fields) {
        fill_json_field(field, document.at(field.key));
    }
    return fields;
}

}  // namespace aza
