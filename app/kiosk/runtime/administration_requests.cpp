#include "app/kiosk/runtime/administration_requests.hpp"

#include "core/base/overloaded.hpp"

namespace aza::kiosk::admin {

Done carry_out(Administration& administration, const Command& command) {
    using Kind = Command::Kind;
    const std::string& id = command.person.id;
    Done done{command.kind, command.person};
    switch (command.kind) {
        case Kind::add: done.invitation = std::move(administration.invite({command.person}).front()); break;
        case Kind::edit: done.person = administration.edit(id, command.changes); break;
        case Kind::reinvite: done.invitation = administration.reinvite(id); break;
        case Kind::reset: done.invitation = administration.reset(id, command.check); break;
        case Kind::disable: administration.disable(id); break;
        case Kind::enable: administration.enable(id); break;
        case Kind::unlock: administration.unlock(id); break;
        case Kind::promote: administration.set_role(id, Role::admin); break;
        case Kind::demote: administration.set_role(id, Role::staff); break;
        case Kind::sign_out: administration.sign_out(id, command.terminal); break;
    }
    if (done.invitation) {
        done.person = done.invitation->person;
    }
    return done;
}

Loaded carry_out(Administration& administration, const Load& load, const Settings& settings) {
    using Content = decltype(Loaded::content);
    const Overloaded read{
        [&](const query::People& people) -> Content {
            return Matches{people, administration.search(people.text, people.offset, people.count)};
        },
        [&](const query::Account& account) -> Content { return administration.show(account.id); },
        [&](const query::SignIns&) -> Content { return administration.sign_ins(); },
        [&](const query::Tokens&) -> Content { return administration.tokens(); },
        [&](const AuditQuery& entries) -> Content { return administration.audit_page(entries); },
        [&](const query::Verdict&) -> Content { return administration.verify_audit(); },
        [&](const query::Concerns&) -> Content {
            Concerns concerns{administration.attention(), terminal_findings(settings)};
            std::erase_if(concerns.terminal,
                          [](const Finding& finding) { return finding.code == Finding::Code::none; });
            return concerns;
        },
    };
    return {load.number, std::visit(read, load.query)};
}

}  // namespace aza::kiosk::admin
