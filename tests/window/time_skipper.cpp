// For LD_PRELOAD: the monotonic clock runs ahead by a second for each byte of the file $SKIPPED_SECONDS.
// $SLEPT_SECONDS does the same to the clock that runs on during a suspend.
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
    static const char* const skipped_file = std::getenv("SKIPPED_SECONDS");
    static const char* const slept_file = std::getenv("SLEPT_SECONDS");
    const char* file = clock == CLOCK_MONOTONIC  ? skipped_file
                       : clock == CLOCK_BOOTTIME ? slept_file
                                                 : nullptr;
    const int result = read_clock(clock, time);
    struct stat skipped {};
    if (gettid() == getpid() && file != nullptr && stat(file, &skipped) == 0) {
        time->tv_sec += skipped.st_size;
    }
    return result;
}
