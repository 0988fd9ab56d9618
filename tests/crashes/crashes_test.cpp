// AZA_CRASH_POINTS says at how many points each test strikes, and AZA_CRASH_SEED at which.
// AZA_CRASH_SCENARIO gives all of them to the scenario of that name.
#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <random>

#include "tests/crashes/mishap.hpp"
#include "tests/crashes/scenarios.hpp"

namespace aza::test {
namespace {

unsigned number_from_environment(const char* name, unsigned otherwise) {
    const char* text = std::getenv(name);
    return text == nullptr ? otherwise : static_cast<unsigned>(std::stoul(text));
}

std::vector<NamedScenario> chosen_scenarios() {
    std::vector<NamedScenario> chosen = scenarios();
    if (const char* name = std::getenv("AZA_CRASH_SCENARIO")) {
        std::erase_if(chosen, [&](const NamedScenario& scenario) { return scenario.name != name; });
    }
    REQUIRE_FALSE(chosen.empty());
    return chosen;
}

struct Trial {
    Mishap mishap;
    bool with_bystander = false;
};

class Series {
public:
    explicit Series(const NamedScenario& scenario) : scenario_(scenario) {}

    Ending run(const Trial& trial) {
        INFO(scenario_.name, ", mishap ", static_cast<int>(trial.mishap.kind), " at call ", trial.mishap.call,
             ", bystander ", trial.with_bystander);
        const auto scenario = scenario_.prepare();
        const Ending ending = run_in_child(
            trial.mishap, [&] { scenario->act(); },
            [&] {
                if (trial.with_bystander) {
                    scenario->stand_by();
                }
            });
        CHECK(ending.kind != Ending::Kind::unexpected);
        if (ending.kind == Ending::Kind::fault) {
            scenario->verify_tidy();
        }
        const bool after = scenario->verify() == Scenario::State::after;
        if (trial.mishap.kind == Mishap::Kind::none) {
            REQUIRE((after && ending.kind == Ending::Kind::finished));
        } else {
            ++(after ? after_ : before_);
        }
        return ending;
    }

    /// Both states must have come up, or the mishaps have missed the commit.
    void report(const std::string& what) const {
        std::cout << scenario_.name << ": " << what << "; " << before_ << " left the old state and " << after_
                  << " the new\n";
        CHECK(before_ > 0);
        CHECK(after_ > 0);
    }

private:
    const NamedScenario& scenario_;
    int before_ = 0;
    int after_ = 0;
};

std::size_t points_for_each_scenario() {
    return number_from_environment("AZA_CRASH_POINTS", 100) / chosen_scenarios().size();
}

/// The two ends lead, so that the smallest sample has both states.
void shuffle_points(std::vector<Trial>& points) {
    std::mt19937 random(number_from_environment("AZA_CRASH_SEED", 1));
    std::swap(points.at(1), points.back());
    std::shuffle(points.begin() + 2, points.end(), random);
}

}  // namespace

TEST_CASE("killed at any call, an account opens in its old or its new state") {
    const std::size_t wanted = points_for_each_scenario();
    for (const NamedScenario& scenario : chosen_scenarios()) {
        Series series(scenario);
        std::vector<Trial> points;
        for (const bool bystander : {false, true}) {
            const int calls = series.run({{}, bystander}).calls;
            for (int call = 0; call < calls; ++call) {
                points.push_back({{Mishap::Kind::kill, call}, bystander});
                points.push_back({{Mishap::Kind::kill_in_mid_write, call}, bystander});
            }
        }
        shuffle_points(points);
        std::size_t kills = 0;
        for (auto point = points.begin(); point != points.end() && kills < wanted; ++point) {
            // A server's answers come in a varying number of parts, so a late point may not be reached.
            kills += series.run(*point).kind == Ending::Kind::killed ? 1 : 0;
        }
        CHECK(kills >= std::min(wanted, points.size() / 2));
        series.report(std::to_string(kills) + " kills among " + std::to_string(points.size()) + " points");
    }
}

TEST_CASE("with the disk full at any write, an account opens in its old or its new state") {
    for (const NamedScenario& scenario : chosen_scenarios()) {
        Series series(scenario);
        std::vector<Trial> points;
        const int calls = series.run({}).calls_needing_space;
        for (int call = 0; call < calls; ++call) {
            points.push_back({{Mishap::Kind::no_space_once, call}});
            points.push_back({{Mishap::Kind::no_space, call}});
        }
        shuffle_points(points);
        const std::size_t count = std::min(points_for_each_scenario(), points.size());
        for (std::size_t index = 0; index < count; ++index) {
            CHECK(series.run(points[index]).kind != Ending::Kind::killed);
        }
        series.report(std::to_string(count) + " failures among " + std::to_string(points.size()) + " points");
    }
}

}  // namespace aza::test
