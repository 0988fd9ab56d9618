// The measuring half of store.py. Each command prints one line for each sample: a label and milliseconds.
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <random>
#include <thread>

#include "core/accounts/records.hpp"
#include "core/admin/administration.hpp"
#include "core/otp/backup_codes.hpp"
#include "core/signin/gate.hpp"

namespace aza::benchmark {
namespace {

using namespace std::chrono_literals;
using Stopwatch = std::chrono::steady_clock;

constexpr std::string_view password = "granite otter lantern 47";
constexpr crypto::Cost cheapest{1, 8};

/// Accounts with an even number have the real Argon2id cost, and those with an odd one the cheapest.
std::string id_of(int number) {
    return "user" + std::to_string(number);
}

otp::Authenticator phone() {
    return {Secret("12345678901234567890")};
}

Time real_time() {
    return std::chrono::floor<Seconds>(std::chrono::system_clock::now());
}

void print_sample(const std::string& label, Stopwatch::time_point start) {
    std::printf("%s %.4f\n", label.c_str(),
                std::chrono::duration<double, std::milli>(Stopwatch::now() - start).count());
    std::fflush(stdout);
}

/// Its clock can be put forward, to get past used steps and limits. A server's clock cannot.
class Terminal {
public:
    Terminal(const std::string& folder, crypto::Cost cost, const std::string& name = "reception")
        : site(Site::open(settings_of(folder, name), clock())), gate(site, {.cost = cost}, clock()) {}

    void sign_in(int number) {
        std::get<NeedCode>(gate.password(Secret(id_of(number)), Secret(password)));
        std::get<Grant>(gate.code(otp::code_at(phone(), clock()())));
    }

    Seconds ahead{0};
    Site site;
    Gate gate;

private:
    static Settings settings_of(const std::string& folder, const std::string& name) {
        Settings settings = load_settings(folder, std::nullopt);
        settings.terminal = name;
        return settings;
    }
    Clock clock() {
        return [this] { return real_time() + ahead; };
    }
};

/// Accounts look as they do after some weeks, with a full list of used steps.
void fill(const std::string& folder, int accounts, int entries) {
    Terminal terminal(folder, {});
    Site& site = terminal.site;
    const std::array keys{VaultKey::fresh(site.key(), Secret(password), {}),
                          VaultKey::fresh(site.key(), Secret(password), cheapest)};
    Vault vault{.backup_hashes = otp::backup_code_hashes(otp::new_backup_codes())};
    vault.authenticators.push_back(phone());
    for (int number = 0; number < accounts;) {
        site.write([&](Ledger& ledger) {
            for (const int end = std::min(accounts, number + 200); number < end; ++number) {
                records::create(
                    ledger, site.key(),
                    {.person = {id_of(number), "Dr. Anna Beispiel", "Dermatologie", "Praxis am See"},
                     .created = ledger.now(),
                     .vault = keys.at(number % 2).seal(id_of(number), vault),
                     .totp_active = true,
                     .backup_codes_left = 8,
                     .used_steps = std::vector(32, ledger.now() - 24h)});
            }
        });
    }
    for (int number = 0; number < entries;) {
        site.write([&](Ledger& ledger) {
            for (const int end = std::min(entries, number + 100'000); number < end; ++number) {
                ledger.audit({id_of(number % accounts), "sign_in", "password+totp", "granted", {}},
                             ledger.now() - 30s * (entries - number));
            }
        });
    }
}

/// Each round runs every job once, in a new order, so that a busy machine slows all of them alike.
void interleave(int rounds, std::vector<std::function<void()>> jobs) {
    std::mt19937 random(1);
    for (int round = 0; round < rounds; ++round) {
        std::shuffle(jobs.begin(), jobs.end(), random);
        for (const auto& job : jobs) {
            job();
        }
    }
}

void compare_sizes(const std::vector<std::string>& folders_and_sizes, int rounds) {
    std::mt19937 random(1);
    std::vector<std::function<void()>> jobs;
    for (const std::size_t size : {0, 1}) {
        const int pairs = std::stoi(folders_and_sizes.at(2 * size + 1)) / 2;
        for (const int cheap : {0, 1}) {
            const auto terminal = std::make_shared<Terminal>(folders_and_sizes.at(2 * size),
                                                             cheap == 1 ? cheapest : crypto::Cost{});
            const std::string label =
                std::string(size == 0 ? "small" : "large") + (cheap == 1 ? "_store" : "");
            jobs.emplace_back([=, &random] {
                terminal->ahead += 60s;
                const auto start = Stopwatch::now();
                terminal->sign_in(2 * static_cast<int>(random() % pairs) + cheap);
                print_sample(label, start);
                terminal->gate.sign_out(Gate::Departure::sign_out);
            });
        }
    }
    interleave(rounds, jobs);
}

void compare_refusals(const std::string& folder, int rounds) {
    Terminal terminal(folder, {});
    const auto refusal = [&](const std::string& label, const std::string& name) {
        return [&terminal, label, name] {
            terminal.ahead += Attempts::window;
            const auto start = Stopwatch::now();
            const Reply reply = terminal.gate.password(Secret(name), Secret("not the password"));
            print_sample(label, start);
            if (std::get<Denial>(reply).reason != Reason::wrong_password) {
                throw std::runtime_error("the refusal of " + name + " has another reason");
            }
        };
    };
    Directory directory(terminal.site, {});
    directory.disable(id_of(2));
    interleave(rounds, {refusal("wrong", id_of(0)), refusal("unknown", "nobody"),
                        refusal("disabled", id_of(2)), refusal("cheaper", id_of(1))});

    directory.import_profile(
        {.person = {"imported", "Imported"}, .password_hash = "$2b$12$" + std::string(53, '.')});
    interleave((rounds + 2) / 3, {refusal("mixed_wrong", id_of(0)), refusal("mixed_unknown", "nobody"),
                                  refusal("mixed_imported", "imported")});
}

/// What the administration screens ask. The day is the log's first, which is the furthest from its end.
void administer(const std::string& folder, int rounds) {
    Terminal terminal(folder, cheapest);
    const Time first =
        terminal.site.read([](Ledger& ledger) { return ledger.transaction().audit_entry(1).value().time; });
    for (int round = 0; round < rounds; ++round) {
        Administration admin(terminal.site, {});
        const auto timed = [](const char* label, const auto& job) {
            const auto start = Stopwatch::now();
            job();
            print_sample(label, start);
        };
        timed("first_search", [&] { admin.search("", 0, 50); });
        timed("further_search", [&] { admin.search("beispiel user1", 0, 50); });
        timed("page_by_person", [&] { admin.audit_page({.account = id_of(round)}); });
        timed("page_by_day", [&] { admin.audit_page({.since = first, .until = first + 24h}); });
        timed("attention", [&] { admin.attention(); });
    }
}

/// Takes the writer's turn again and again, until the key in the folder has been rotated.
void wait_out_rotation(const std::string& folder) {
    Terminal terminal(folder, cheapest);
    const std::int64_t rotations = terminal.site.key().rotations();
    while (terminal.site.key().rotations() == rotations) {
        const auto start = Stopwatch::now();
        try {
            terminal.site.write([](Ledger&) {});
            print_sample("turn", start);
        } catch (const Fault&) {
            print_sample("refused", start);
        }
        std::this_thread::sleep_for(10ms);
    }
}

struct Visit {
    Stopwatch::time_point due;
    int account = 0;
};

/// A sign-in is timed from when it was due, so it includes waiting for this terminal's other work.
void serve(Terminal& terminal, const std::vector<Visit>& visits, Stopwatch::time_point next_watch,
           Stopwatch::time_point end) {
    terminal.gate.watch();
    int watches_in_session = 0;
    for (auto visit = visits.begin(); visit != visits.end() || next_watch < end;) {
        if (visit != visits.end() && visit->due < next_watch) {
            std::this_thread::sleep_until(visit->due);
            terminal.sign_in(visit->account);
            print_sample("sign_in", visit->due);
            ++visit;
            watches_in_session = 0;
            continue;
        }
        std::this_thread::sleep_until(next_watch);
        terminal.gate.watch();
        print_sample("watch", next_watch);
        next_watch += 1s;
        if (++watches_in_session == 2) {
            terminal.gate.sign_out(Gate::Departure::sign_out);
        }
    }
}

/// One process for each terminal. People arrive independently of each other, so they also come in bunches.
bool run_terminals(const std::string& folder, int terminals, int per_second, int seconds) {
    std::mt19937 random(1);
    const auto start = Stopwatch::now() + 500ms + terminals * 50ms;
    std::vector<std::vector<Visit>> visits(terminals);
    for (int number = 0; number < per_second * seconds; ++number) {
        visits[random() % terminals].push_back(
            {start + std::chrono::microseconds(random() % (seconds * 1'000'000L)), 2 * number + 1});
    }
    for (int number = 0; number < terminals; ++number) {
        if (::fork() == 0) {
            std::sort(visits[number].begin(), visits[number].end(),
                      [](const Visit& left, const Visit& right) { return left.due < right.due; });
            Terminal terminal(folder + "/" + std::to_string(number), cheapest,
                              "room " + std::to_string(number));
            serve(terminal, visits[number], start + 1000ms * number / terminals, start + Seconds(seconds));
            return true;
        }
    }
    int finished = 0;
    for (int status = 0; ::wait(&status) > 0;) {
        finished += status == 0 ? 1 : 0;
    }
    return finished == terminals;
}

bool run_command(const std::vector<std::string>& words) {
    const auto number = [&](std::size_t index) { return std::stoi(words.at(index)); };
    if (words.at(0) == "fill") {
        fill(words.at(1), number(2), number(3));
    } else if (words.at(0) == "sizes") {
        compare_sizes({words.begin() + 2, words.end()}, number(1));
    } else if (words.at(0) == "refusals") {
        compare_refusals(words.at(1), number(2));
    } else if (words.at(0) == "administer") {
        administer(words.at(1), number(2));
    } else if (words.at(0) == "wait") {
        wait_out_rotation(words.at(1));
    } else {
        return words.at(0) == "terminals" && run_terminals(words.at(1), number(2), number(3), number(4));
    }
    return true;
}

}  // namespace
}  // namespace aza::benchmark

int main(int count, char** words) try {
    return aza::benchmark::run_command({words + 1, words + count}) ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "store_probe: %s\n", error.what());
    return 1;
}
