// What the gate holds between calls. Only the files of this folder see it.
#pragma once

#include "core/signin/session.hpp"
#include "core/signin/step.hpp"
#include "core/signin/store_link.hpp"

namespace aza::signin {

struct TerminalState {
    TerminalState(Site& opened, Policy rules, Clock local_clock, Gate::Use used_by,
                  const Gate::Startup& startup)
        : site(opened),
          policy(std::move(rules)),
          use(used_by),
          store(opened, std::move(local_clock), used_by, startup, sessions) {}

    Site& site;
    Policy policy;
    Gate::Use use;
    SessionList sessions;
    StoreLink store;
    Step step;
    WrongLines wrong_lines;
};

}  // namespace aza::signin
