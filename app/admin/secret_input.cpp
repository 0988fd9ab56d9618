#include "app/admin/secret_input.hpp"

#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>

#include "core/base/fault.hpp"
#include "core/base/files.hpp"

namespace aza::admin {
namespace {

constexpr std::size_t secret_line_limit = 4096;
constexpr std::array<int, 3> ending_signals = {SIGINT, SIGTERM, SIGQUIT};

termios terminal_before_prompt;

void restore_echo_and_end(int number) {
    ::tcsetattr(STDIN_FILENO, TCSAFLUSH, &terminal_before_prompt);
    std::signal(number, SIG_DFL);
    std::raise(number);
}

/// Does nothing unless standard input is a terminal.
class SilentPrompt {
public:
    explicit SilentPrompt(const std::string& what)
        : active_(::tcgetattr(STDIN_FILENO, &terminal_before_prompt) == 0) {
        if (!active_) {
            return;
        }
        for (const int number : ending_signals) {
            std::signal(number, restore_echo_and_end);
        }
        termios silent = terminal_before_prompt;
        silent.c_lflag = (silent.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
        ::tcsetattr(STDIN_FILENO, TCSANOW, &silent);
        std::fprintf(stderr, "Enter the %s: ", what.c_str());
    }
    SilentPrompt(const SilentPrompt&) = delete;
    SilentPrompt& operator=(const SilentPrompt&) = delete;
    ~SilentPrompt() {
        if (active_) {
            ::tcsetattr(STDIN_FILENO, TCSANOW, &terminal_before_prompt);
            for (const int number : ending_signals) {
                std::signal(number, SIG_DFL);
            }
        }
    }

private:
    bool active_;
};

Secret clear_text_of(SecretLine line, const std::string& what) {
    if (!line.text) {
        throw BadInput("the encoding of the " + what +
                       " is unclear: give it in UTF-8, or type it at a terminal");
    }
    return std::move(*line.text);
}

}  // namespace

SecretLine SecretInput::read_line(const std::string& what) {
    const SilentPrompt prompt(what);
    Secret bytes(secret_line_limit + 8);
    std::size_t size = 0;
    // A byte at a time, since the next line belongs to the next question.
    while (read_fully(STDIN_FILENO, bytes.data() + size, 1, "standard input") == 1) {
        const std::string_view line = bytes.view().substr(0, ++size);
        if (!units_ && line.ends_with('\n')) {
            units_ = CodeUnits::of(line);
        }
        if (units_ && units_->ends_line(line)) {
            break;
        }
        if (size > secret_line_limit) {
            throw BadInput("the " + what + " is too long");
        }
    }
    bytes.truncate(size);
    SecretLine line{decode_secret_line(bytes.view(), units_.value_or(CodeUnits::of(bytes.view()))),
                    undecoded_secret_line(bytes.view())};
    if (line.text && line.text->equals(line.undecoded->view())) {
        line.undecoded.reset();
    }
    return line;
}

SecretLine SecretInput::require_line(const std::string& what) {
    SecretLine line = read_line(what);
    if (line.text && line.text->empty()) {
        throw BadInput("the " + what + " is missing: it goes on standard input");
    }
    return line;
}

Secret SecretInput::read_text(const std::string& what) {
    return clear_text_of(read_line(what), what);
}

Secret SecretInput::require_new(const std::string& what) {
    Secret text = clear_text_of(require_line(what), what);
    const auto is_control = [](unsigned char byte) { return (byte < ' ' && byte != '\t') || byte == 0x7f; };
    if (std::any_of(text.data(), text.data() + text.size(), is_control)) {
        throw BadInput("the " + what +
                       " holds a control character, so nobody could type it: check its encoding");
    }
    if (::isatty(STDIN_FILENO) == 1 && !read_text(what + " again").equals(text.view())) {
        throw BadInput("the two entries differ");
    }
    return text;
}

}  // namespace aza::admin
