// Guarantee: lines that may have come from a badge reader never bar the owner, and are limited all the same.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/accounts/attempts.hpp"
#include "core/crypto/primitives.hpp"
#include "core/signin/gate.hpp"

namespace aza::signin {

/// The two budgets of one name at one terminal.
struct PasswordLimits {
    using Stored = std::map<std::string, Attempts>;

    Attempts person;
    Attempts reader;

    static PasswordLimits load(const Stored& stored, const std::string& key);
    void save(Stored& stored, const std::string& key) const;

    Attempts& of(Gate::Source source) { return source == Gate::Source::person ? person : reader; }
    /// Nothing when the line was charged, and may be checked.
    std::optional<Denial> charge(Gate::Source source, bool known_wrong, Time now);
    /// For a line that could not be checked.
    void refund(Gate::Source source);
    /// The answer to a line that was checked and is wrong.
    [[nodiscard]] Denial wrong(Gate::Source source, Time now) const;
};

/// The audit log's words for a line that was checked and is wrong, and for one that `charge` refused.
const char* wrong_line_outcome(Gate::Source source);
const char* unchecked_line_outcome(const Denial& denial);

/// The reader's wrong lines of the last five minutes, so that one badge is charged once. In memory only.
class WrongLines {
public:
    /// `salt` changes with the password or PIN. 24 bits are too few to confirm a guess at the line.
    [[nodiscard]] std::string fingerprint(std::string_view name, std::string_view salt,
                                          const Secret& line) const;
    [[nodiscard]] bool contains(const std::string& fingerprint, Time now) const;
    void add(std::string fingerprint, Time now);
    void expire(Time now);

private:
    Secret key_ = crypto::random_secret(crypto::key_size);
    std::map<std::string, Time> seen_;
};

}  // namespace aza::signin
