#include "app/launcher/authority.hpp"

#include <X11/Xauth.h>
#include <sys/stat.h>

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string_view>

#include "app/launcher/system.hpp"

namespace aza::launcher {
namespace {

/// The "7" of "host:7.0".
std::string_view display_number() {
    const char* variable = std::getenv("DISPLAY");
    std::string_view display = variable == nullptr ? "" : variable;
    display.remove_prefix(display.rfind(':') + 1);
    return display.substr(0, display.find('.'));
}

}  // namespace

void export_authority(const std::filesystem::path& file) {
    using File = std::unique_ptr<FILE, int (*)(FILE*)>;
    using Cookie = std::unique_ptr<Xauth, void (*)(Xauth*)>;
    const std::string failure = "cannot write " + file.string();

    const File target(std::fopen(file.c_str(), "wxe"), std::fclose);
    require(target && fchmod(fileno(target.get()), 0600) == 0, failure);
    const char* source_name = XauFileName();
    const File source(source_name == nullptr ? nullptr : std::fopen(source_name, "re"), std::fclose);
    if (!source) {
        return;
    }
    while (const Cookie cookie{XauReadAuth(source.get()), XauDisposeAuth}) {
        const std::string_view number(cookie->number, cookie->number_length);
        if (number.empty() || number == display_number()) {
            require(XauWriteAuth(target.get(), cookie.get()) == 1, failure);
        }
    }
    require(std::fflush(target.get()) == 0, failure);
}

}  // namespace aza::launcher
