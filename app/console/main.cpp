// Empties a virtual terminal, switches its keyboard off and shows it. Xorg puts back the keyboard mode that
// it found, so between two runs of the X server no key is echoed, leads to another terminal or restarts the
// machine.
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <cstdio>
#include <string_view>

int main(int count, char** arguments) {
    if (count != 2) {
        std::fputs("usage: aza-kiosk-blank-terminal /dev/ttyN\n", stderr);
        return 2;
    }
    constexpr std::string_view clear_and_hide_cursor = "\033[H\033[2J\033[?25l";
    const int terminal = open(arguments[1], O_WRONLY | O_NOCTTY | O_CLOEXEC);
    struct stat status {};
    if (terminal < 0 || fstat(terminal, &status) != 0 || ioctl(terminal, KDSKBMODE, K_OFF) != 0 ||
        write(terminal, clear_and_hide_cursor.data(), clear_and_hide_cursor.size()) < 0 ||
        ioctl(terminal, VT_ACTIVATE, minor(status.st_rdev)) != 0) {
        std::perror(arguments[1]);
        return 1;
    }
    return 0;
}
