#include <doctest/doctest.h>

#include "core/base/files.hpp"
#include "tests/fuzz/targets.hpp"

TEST_CASE("each fuzz target accepts its seeds, but for those named bad-*") {
    for (const auto& target : aza::fuzz::targets()) {
        int seeds = 0;
        for (const auto& seed :
             std::filesystem::directory_iterator(AZA_TESTS_FOLDER "/fuzz/seeds/" + target.first)) {
            CAPTURE(seed.path());
            const std::string name = seed.path().filename();
            CHECK(target.second(aza::read_file(seed, 1 << 20).value()) != name.starts_with("bad-"));
            ++seeds;
        }
        CHECK(seeds > 0);
    }
}
