// CLI11 gives an option the next word whatever that is, even after `--clinic=`. These keep it from doing so.
#pragma once

#include <CLI/CLI.hpp>
#include <algorithm>
#include <string>
#include <vector>

namespace aza {

inline bool takes_value(const CLI::App& command, const std::string& name) {
    const CLI::Option* option = name.starts_with("--") ? command.get_option_no_throw(name) : nullptr;
    const auto below = command.get_subcommands({});
    return (option != nullptr && option->get_items_expected_min() > 0) ||
           std::any_of(below.begin(), below.end(),
                       [&](const CLI::App* each) { return takes_value(*each, name); });
}

inline bool looks_like_option(const std::string& word) {
    const std::string name = word.substr(0, word.find('='));
    return word == "-h" || (name.starts_with("--") &&
                            name.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string::npos);
}

/// Like `program.parse`, but `--option=` is an empty value, and a forgotten value is a CLI::ParseError.
inline void parse_options(CLI::App& program, int count, const char* const* arguments) {
    std::vector<std::string> words;
    bool options_ended = false;
    for (int index = 1; index < count; ++index) {
        const std::string word = arguments[index];
        const std::string name = word.substr(0, word.find('='));
        options_ended = options_ended || word == "--";
        if (options_ended || !takes_value(program, name) || word.size() > name.size() + 1) {
            words.push_back(word);
        } else if (word != name) {
            words.insert(words.end(), {name, ""});
        } else if (index + 1 == count || looks_like_option(arguments[index + 1])) {
            throw CLI::ArgumentMismatch(name +
                                        " needs a value (one that starts with -- goes after an equals sign)");
        } else {
            words.insert(words.end(), {name, arguments[++index]});
        }
    }
    std::reverse(words.begin(), words.end());
    program.parse(words);
}

/// For `Option::check`, where CLI11 would take an empty value for an option that was not given.
inline std::string refuse_empty_value(const std::string& value) {
    return value.empty() ? "must not be empty" : "";
}

}  // namespace aza
