// A terminal without a window, for tests that need open sign-ins quickly: the real gate, with the cheapest
// Argon2id. It answers each line with a line.
// usage: sso_terminal DATA_FOLDER TERMINAL
//   add ID   adds a person without 2FA
//   in ID    signs them in, and prints the ticket
//   out      signs out
#include <iostream>

#include "app/common/system_clock.hpp"
#include "core/accounts/directory.hpp"
#include "core/signin/gate.hpp"

int main(int count, char** words) try {
    using namespace aza;
    if (count != 3) {
        throw std::runtime_error("usage: sso_terminal DATA_FOLDER TERMINAL");
    }
    Settings settings = load_settings(words[1], std::nullopt);
    settings.terminal = words[2];
    settings.policy.cost = {1, 8};
    Site site = Site::open(settings, system_time);
    Gate gate(site, settings.policy, system_time);
    const Secret password("Lawine-Teekanne-48-Segel");
    for (std::string order, id; std::cin >> order;) {
        if (order == "out") {
            gate.sign_out(Gate::Departure::sign_out);
        } else if (std::cin >> id; order == "add") {
            Directory(site, settings.policy).add({id, "Anna Beispiel"}, password);
        } else {
            std::cout << std::get<Grant>(gate.password(Secret(id), password)).terms().ticket.view();
        }
        std::cout << '\n' << std::flush;
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
