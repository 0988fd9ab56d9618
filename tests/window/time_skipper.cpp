// For LD_PRELOAD: the monotonic clock runs ahead by a second for each byte of the file $SKIPPED_SECONDS.
//
// Only the first thread, which counts the time-outs, sees it. libfaketime would shift the others too, whose
// timed waits the kernel would then hold against the true clock.
#include <dlfcn.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <ctime>

extern "C" int clock_gettime(clockid_t clock, timespec* time) noexcept {
    static const auto read_clock =
        reinterpret_cast<decltype(&clock_gettime)>(dlsym(RTLD_NEXT, "clock_gettime"));
    static const char* const file = std::getenv("SKIPPED_SECONDS");
    const int result = read_clock(clock, time);
    struct stat skipped {};
    if (clock == CLOCK_MONOTONIC && gettid() == getpid() && file != nullptr && stat(file, &skipped) == 0) {
        time->tv_sec += skipped.st_size;
    }
    return result;
}
