#include "core/signin/sign_in_registry.hpp"

#include <algorithm>

#include "core/accounts/records.hpp"
#include "core/signin/audit_details.hpp"

namespace aza::signin {

SignInRegistry::SignInRegistry(const Site& site, Gate::Use use, Gate::Startup startup,
                               const SessionList& sessions)
    : terminal_(site.terminal()),
      startup_(std::move(startup)),
      sessions_(sessions),
      in_use_(use == Gate::Use::window),
      in_doubt_(in_use_),
      instance_(in_use_ ? InstanceLock(site.data_folder(), terminal_) : InstanceLock()) {}

void SignInRegistry::put(Ledger& ledger, OpenSignIn sign_in) const {
    sign_in.instance = instance_.id();
    sign_in.boot_id = startup_.boot_id;
    OpenSignIns open = records::open_sign_ins(ledger, terminal_);
    std::erase_if(open.sign_ins, [&](const OpenSignIn& other) { return other.id == sign_in.id; });
    open.sign_ins.push_back(std::move(sign_in));
    records::save(ledger, terminal_, open);
}

void SignInRegistry::set_locked(Ledger& ledger, const std::string& id, bool locked) const {
    OpenSignIns open = records::open_sign_ins(ledger, terminal_);
    for (OpenSignIn& sign_in : open.sign_ins) {
        if (sign_in.id == id) {
            sign_in.locked = locked;
        }
    }
    records::save(ledger, terminal_, open);
}

void SignInRegistry::remove(Ledger& ledger, const std::string& id) const {
    OpenSignIns open = records::open_sign_ins(ledger, terminal_);
    std::erase_if(open.sign_ins, [&](const OpenSignIn& sign_in) { return sign_in.id == id; });
    records::save(ledger, terminal_, open);
}

bool SignInRegistry::has_abandoned(Ledger& ledger) const {
    const OpenSignIns open = records::open_sign_ins(ledger, terminal_);
    return std::any_of(open.sign_ins.begin(), open.sign_ins.end(),
                       [this](const OpenSignIn& sign_in) { return abandoned(sign_in); });
}

void SignInRegistry::end_abandoned(Ledger& ledger) const {
    for (const OpenSignIn& sign_in : records::open_sign_ins(ledger, terminal_).sign_ins) {
        if (abandoned(sign_in)) {
            ledger.audit({sign_in.account, "sign_out", "session", "done", cause_of_end(sign_in)});
            remove(ledger, sign_in.id);
        }
    }
}

void SignInRegistry::settle() {
    in_doubt_ = false;
    earlier_runs_settled_ = true;
    instance_.release_others();
}

bool SignInRegistry::abandoned(const OpenSignIn& sign_in) const {
    const Session* session = sessions_.find(sign_in.account);
    return instance_.covers(sign_in.instance) && (session == nullptr || session->sign_in.id != sign_in.id);
}

const char* SignInRegistry::cause_of_end(const OpenSignIn& sign_in) const {
    if (earlier_runs_settled_) {
        return audit_detail::outcome_unknown;
    }
    if (startup_.last_run_ended) {
        return audit_detail::of(*startup_.last_run_ended);
    }
    const bool rebooted =
        !sign_in.boot_id.empty() && !startup_.boot_id.empty() && sign_in.boot_id != startup_.boot_id;
    return rebooted ? audit_detail::power_cut : audit_detail::crash;
}

}  // namespace aza::signin
