#pragma once

#include <memory>
#include <string>
#include <vector>

namespace aza::test {

/// One thing that a person does, in a practice of its own. Once constructed, it has no store open.
class Scenario {
public:
    enum class State { before, after };

    virtual ~Scenario() = default;
    /// Runs in the child, which may die anywhere.
    virtual void act() = 0;
    /// Opens the store as a second program would, so that nobody is the first or last to have it open.
    virtual void stand_by() = 0;
    /// Checks all that must hold wherever `act` ended, and says which of the two states it found.
    virtual State verify() = 0;
    /// For after a failure that was reported, and before `verify`.
    virtual void verify_tidy() {}
};

struct NamedScenario {
    std::string name;
    std::unique_ptr<Scenario> (*prepare)();
};

const std::vector<NamedScenario>& scenarios();

}  // namespace aza::test
