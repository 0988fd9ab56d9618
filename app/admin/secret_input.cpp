#include "app/admin/secret_input.hpp"

#include <termios.h>
#include <unistd.h>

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

}  // namespace

Secret read_secret_line(const std::string& what) {
    const SilentPrompt prompt(what);
    Secret line(secret_line_limit + 1);
    std::size_t size = 0;
    // A byte at a time, since the next line belongs to the next question.
    while (read_fully(STDIN_FILENO, line.data() + size, 1, "standard input") == 1 &&
           line.data()[size] != '\n') {
        if (++size > secret_line_limit) {
            throw BadInput("the " + what + " is too long");
        }
    }
    line.truncate(size);
    // What a Windows editor adds to a file that holds the secret.
    line.truncate(line.view().ends_with('\r') ? size - 1 : size);
    line.erase(0, line.view().starts_with("\ufeff") ? 3 : 0);
    return line;
}

Secret require_secret_line(const std::string& what) {
    Secret line = read_secret_line(what);
    if (line.empty()) {
        throw BadInput("the " + what + " is missing: it goes on standard input");
    }
    return line;
}

Secret require_new_secret(const std::string& what) {
    Secret line = require_secret_line(what);
    if (::isatty(STDIN_FILENO) == 1 && !read_secret_line(what + " again").equals(line.view())) {
        throw BadInput("the two entries differ");
    }
    return line;
}

}  // namespace aza::admin
