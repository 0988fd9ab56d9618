#pragma once

#include <string>
#include <vector>

#include "core/config/settings.hpp"
#include "core/import/json_file.hpp"

namespace aza::admin {

/// A config.json that is being changed. Settings that are not set here stay, in their order.
class ConfigDraft {
public:
    /// From the file that `current` was read from, if there is one.
    explicit ConfigDraft(const Settings& current);

    [[nodiscard]] bool has(const std::string& key) const;
    /// Throws BadInput, and changes nothing, if the kiosk would refuse the value.
    void set(const std::string& key, const std::string& json);

    [[nodiscard]] const Settings& settings() const { return settings_; }
    /// Each setting that differs from the file, as `"key": value`.
    [[nodiscard]] std::vector<std::string> changes() const;
    [[nodiscard]] std::string text() const;

private:
    Settings settings_;
    std::vector<JsonField> original_;
    std::vector<JsonField> fields_;
};

}  // namespace aza::admin
