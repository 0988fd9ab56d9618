#include "tests/crashes/mishap.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <system_error>

#include "core/base/fault.hpp"
#include "tests/crashes/shared.hpp"

namespace aza::test {
namespace {

Mishap planned;
/// Only set in a child.
Ending* progress = nullptr;

enum class Needs { space, nothing };

/// `call` takes true when it is to do half of its work.
template <class Call>
auto watched(Needs needs, Call call) -> decltype(call(false)) {
    if (progress == nullptr) {
        return call(false);
    }
    using enum Mishap::Kind;
    if (progress->calls++ == planned.call && (planned.kind == kill || planned.kind == kill_in_mid_write)) {
        if (planned.kind == kill_in_mid_write) {
            call(true);
        }
        std::raise(SIGKILL);
    }
    if (needs == Needs::space) {
        const int number = progress->calls_needing_space++;
        if ((planned.kind == no_space_once && number == planned.call) ||
            (planned.kind == no_space && number >= planned.call)) {
            errno = ENOSPC;
            return -1;
        }
    }
    return call(false);
}

template <class Result, class... Arguments>
Result call_library(const char* name, Arguments... arguments) {
    return reinterpret_cast<Result (*)(Arguments...)>(::dlsym(RTLD_NEXT, name))(arguments...);
}

template <class... Arguments>
int whole_call(const char* name, Needs needs, Arguments... arguments) {
    return watched(needs, [&](bool half) { return half ? 0 : call_library<int>(name, arguments...); });
}

int flushing_call(const char* name, int file) {
    if (progress != nullptr) {
        ++progress->flushes;
    }
    return whole_call(name, Needs::space, file);
}

template <class... Rest>
ssize_t writing_call(const char* name, Needs needs, int file, const void* bytes, size_t size, Rest... rest) {
    return watched(needs, [&](bool half) {
        return call_library<ssize_t>(name, file, bytes, half ? size / 2 : size, rest...);
    });
}

[[noreturn]] void be_child(Mishap mishap, Ending& ending, const std::function<void()>& work) {
    std::raise(SIGSTOP);
    planned = mishap;
    progress = &ending;
    try {
        work();
        ending.kind = Ending::Kind::finished;
    } catch (const Fault&) {
        ending.kind = Ending::Kind::fault;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "the child failed: %s\n", error.what());
    } catch (...) {
        std::fputs("the child got an unexpected reply\n", stderr);
    }
    ::_exit(0);
}

}  // namespace

Ending run_in_child(Mishap mishap, const std::function<void()>& work,
                    const std::function<void()>& meanwhile) {
    const Shared<Ending> ending;
    std::fflush(nullptr);
    const pid_t child = ::fork();
    if (child < 0) {
        throw std::system_error(errno, std::generic_category(), "fork");
    }
    if (child == 0) {
        be_child(mishap, *ending, work);
    }
    int status = 0;
    ::waitpid(child, &status, WUNTRACED);
    try {
        meanwhile();
    } catch (...) {
        ::kill(child, SIGKILL);
        throw;
    }
    ::kill(child, SIGCONT);
    ::waitpid(child, &status, 0);
    if (WIFSIGNALED(status)) {
        ending->kind = WTERMSIG(status) == SIGKILL ? Ending::Kind::killed : Ending::Kind::unexpected;
    }
    return *ending;
}

// With C linkage the namespace is no part of these names.
extern "C" {

ssize_t write(int file, const void* bytes, size_t size) {
    return writing_call("write", Needs::space, file, bytes, size);
}
ssize_t pwrite(int file, const void* bytes, size_t size, off_t offset) {
    // The audit note's one write lies within a page, which the kernel copies whole.
    return watched(Needs::space, [&](bool half) {
        return half ? 0 : call_library<ssize_t>("pwrite", file, bytes, size, offset);
    });
}
ssize_t pwrite64(int file, const void* bytes, size_t size, off64_t offset) {
    return writing_call("pwrite64", Needs::space, file, bytes, size, offset);
}
ssize_t send(int socket, const void* bytes, size_t size, int flags) {
    return writing_call("send", Needs::nothing, socket, bytes, size, flags);
}
ssize_t recv(int socket, void* bytes, size_t size, int flags) {
    return watched(Needs::nothing,
                   [&](bool) { return call_library<ssize_t>("recv", socket, bytes, size, flags); });
}
int fsync(int file) {
    return flushing_call("fsync", file);
}
int fdatasync(int file) {
    return flushing_call("fdatasync", file);
}
int ftruncate64(int file, off64_t size) noexcept {
    return whole_call("ftruncate64", Needs::space, file, size);
}
int mkdir(const char* path, mode_t mode) noexcept {
    // A folder that exists is reported as that, also on a full disk.
    return whole_call("mkdir", ::access(path, F_OK) == 0 ? Needs::nothing : Needs::space, path, mode);
}
int mknod(const char* path, mode_t mode, dev_t device) noexcept {
    return whole_call("mknod", Needs::space, path, mode, device);
}
int linkat(int from_folder, const char* from, int to_folder, const char* to, int flags) noexcept {
    return whole_call("linkat", Needs::space, from_folder, from, to_folder, to, flags);
}
int renameat2(int from_folder, const char* from, int to_folder, const char* to, unsigned flags) noexcept {
    return whole_call("renameat2", Needs::space, from_folder, from, to_folder, to, flags);
}
int rename(const char* from, const char* to) noexcept {
    return whole_call("rename", Needs::nothing, from, to);
}
int unlink(const char* path) noexcept {
    return whole_call("unlink", Needs::nothing, path);
}
/// SQLite's locks, between which it changes its shared memory.
int fcntl64(int file, int command, ...) {
    std::va_list rest;
    va_start(rest, command);
    void* argument = va_arg(rest, void*);
    va_end(rest);
    return watched(Needs::nothing, [&](bool half) {
        using Fcntl = int (*)(int, int, ...);
        return half ? 0 : reinterpret_cast<Fcntl>(::dlsym(RTLD_NEXT, "fcntl64"))(file, command, argument);
    });
}
}

}  // namespace aza::test
