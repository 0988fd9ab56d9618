#include "app/admin/questions.hpp"

#include <unistd.h>

#include <cstdio>

#include "app/admin/output.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/import/words.hpp"

namespace aza::admin {

void Questions::ask(const Question& question, const std::function<void(const std::string&)>& take) const {
    const std::string usual = question.usual.value_or("");
    for (;;) {
        std::optional<std::string> answer = question.given;
        if (!answer && !silent_) {
            answer = prompt_line(question.text + (usual.empty() ? ": " : " [" + usual + "]: "));
        }
        const bool typed = answer && !question.given && interactive();
        try {
            if (answer && !answer->empty()) {
                if (!is_well_formed_utf8(*answer)) {
                    throw BadInput("the answer is not in UTF-8");
                }
                take(*answer);
            } else if (question.usual && !question.given) {
                take(usual);
            } else {
                throw BadInput("an answer is needed");
            }
            return;
        } catch (const BadInput& refusal) {
            if (!typed) {
                throw BadInput(std::string(question.flag) + ": " + refusal.what() + "; nothing was changed");
            }
            print_notice(std::string("  ") + refusal.what());
        }
    }
}

bool Questions::interactive() const {
    return !silent_ && ::isatty(STDIN_FILENO) == 1;
}

std::optional<std::string> prompt_line(const std::string& prompt) {
    constexpr std::size_t longest_answer = 4096;
    flush_output();
    std::fputs(harmless_text(prompt).c_str(), stderr);
    std::string line;
    // Byte by byte, since the next line may be a secret, which no buffer here may hold.
    for (char byte = 0; byte != '\n'; line += byte) {
        if (line.size() > longest_answer) {
            throw BadInput("an answer is too long");
        }
        if (read_fully(STDIN_FILENO, &byte, 1, "standard input") == 0) {
            std::fputs("\n", stderr);
            break;
        }
    }
    return line.empty() ? std::nullopt : std::optional(std::string(without_outer_space(line)));
}

}  // namespace aza::admin
