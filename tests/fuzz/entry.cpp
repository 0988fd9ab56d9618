// libFuzzer's entry point. AZA_FUZZ_TARGET names the target, so that one program serves for all.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    static const char* const name = std::getenv("AZA_FUZZ_TARGET");
    static const auto target = aza::fuzz::targets().at(name == nullptr ? "" : name);
    target({reinterpret_cast<const char*>(bytes), size});
    return 0;
}
