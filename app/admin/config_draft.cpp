#include "app/admin/config_draft.hpp"

#include <algorithm>

#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/config/config_file.hpp"
#include "core/import/text_file.hpp"

namespace aza::admin {
namespace {

std::string setting_line(const JsonField& field) {
    const std::string key = json_quoted(field.key);
    return key + ": " + field.source.substr(key.size() + 1);
}

}  // namespace

ConfigDraft::ConfigDraft(const Settings& current) : settings_(current) {
    if (!current.config_file.empty()) {
        original_ =
            parse_json_fields(read_input_file(current.config_file, json_size_limit), current.config_file);
        fields_ = original_;
    }
}

bool ConfigDraft::has(const std::string& key) const {
    return std::ranges::find(fields_, key, &JsonField::key) != fields_.end();
}

void ConfigDraft::set(const std::string& key, const std::string& json) {
    const std::string object = "{" + json_quoted(key) + ":" + json + "}";
    try {
        apply_config(settings_, object, "");
    } catch (const BadInput& error) {
        // There is no file or line to speak of yet.
        const std::string cause = error.what();
        throw BadInput(cause.substr(std::min(cause.find(": ") + 2, cause.size())));
    }
    JsonField field = parse_json_fields(object, "").at(0);
    const auto known = std::ranges::find(fields_, key, &JsonField::key);
    (known == fields_.end() ? fields_.emplace_back() : *known) = std::move(field);
}

std::vector<std::string> ConfigDraft::changes() const {
    std::vector<std::string> lines;
    for (const JsonField& field : fields_) {
        if (std::ranges::find(original_, field.source, &JsonField::source) == original_.end()) {
            lines.push_back(setting_line(field));
        }
    }
    return lines;
}

std::string ConfigDraft::text() const {
    std::string text = "{";
    for (const JsonField& field : fields_) {
        text += (text.size() == 1 ? "\n    " : ",\n    ") + setting_line(field);
    }
    return text + "\n}\n";
}

}  // namespace aza::admin
