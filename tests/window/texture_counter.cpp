// For LD_PRELOAD: logs how many textures live, and how many were ever made, to the file $TEXTURE_COUNTS.
#include <dlfcn.h>

#include <cstdlib>
#include <fstream>
#include <set>
#include <string_view>

namespace {

using Function = void (*)();

std::set<unsigned> live;
unsigned created = 0;

template <class Signature>
Signature real(const char* name) {
    const auto look_up = reinterpret_cast<Function (*)(const char*)>(dlsym(RTLD_NEXT, "glfwGetProcAddress"));
    return reinterpret_cast<Signature>(look_up(name));
}

void report() {
    if (const char* file = std::getenv("TEXTURE_COUNTS")) {
        std::ofstream(file, std::ios::app) << live.size() << ' ' << created << '\n';
    }
}

/// In OpenGL, the first binding of a name creates its texture.
void bind_texture(unsigned target, unsigned name) {
    static const auto bind = real<decltype(&bind_texture)>("glBindTexture");
    bind(target, name);
    if (name != 0 && live.insert(name).second) {
        ++created;
        report();
    }
}

void delete_textures(int count, const unsigned* names) {
    static const auto remove = real<decltype(&delete_textures)>("glDeleteTextures");
    remove(count, names);
    for (int index = 0; index < count; ++index) {
        live.erase(names[index]);
    }
    report();
}

}  // namespace

extern "C" Function glfwGetProcAddress(const char* name) {  // NOLINT(readability-identifier-naming)
    if (name == std::string_view("glBindTexture")) {
        return reinterpret_cast<Function>(bind_texture);
    }
    if (name == std::string_view("glDeleteTextures")) {
        return reinterpret_cast<Function>(delete_textures);
    }
    return real<Function>(name);
}
