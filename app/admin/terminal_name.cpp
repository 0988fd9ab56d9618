#include "app/admin/terminal_name.hpp"

#include <unistd.h>

#include <array>
#include <fstream>
#include <set>
#include <thread>

#include "core/audit/note.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/store/terminal_place.hpp"

namespace aza::admin {
namespace {

std::string first_line_of(const std::filesystem::path& path) {
    std::string line;
    std::ifstream file(path);
    std::getline(file, line);
    return line;
}

/// A cloned disk brings its machine id and host name along, but not the network cards.
std::string hardware_marks() {
    std::set<std::string> addresses;
    std::error_code unknown;
    for (const auto& card : std::filesystem::directory_iterator("/sys/class/net", unknown)) {
        const bool permanent = first_line_of(card.path() / "addr_assign_type") == "0";
        if (permanent && name_exists(card.path() / "device") && !name_exists(card.path() / "wireless")) {
            addresses.insert(first_line_of(card.path() / "address"));
        }
    }
    std::string marks = first_line_of("/etc/machine-id");
    for (const std::string& address : addresses) {
        marks += " " + address;
    }
    return marks;
}

/// Such as "/var/lib/aza-kiosk on room-2 (machine 5c1f09ab)".
std::string place_of_terminal(const Site& site) {
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    std::error_code unknown;
    const std::string mark =
        crypto::keyed_hash(site.key().subkey(SiteKey::Purpose::local_file), {"machine", hardware_marks()});
    return std::filesystem::canonical(site.data_folder(), unknown).string() + " on " + host.data() +
           " (machine " + crypto::to_hex(mark).substr(0, 8) + ")";
}

/// The note has the last entry written from this folder, so a later one under its name came from elsewhere.
std::optional<AuditEntry> entry_from_elsewhere(Site& site) {
    const auto last_noted = [&] {
        const std::vector<AuditMark> marks = read_audit_note(site.data_folder());
        return marks.empty() ? AuditMark{} : marks.back();
    };
    std::optional<AuditEntry> newest;
    const AuditFilter filter{.terminal = site.terminal(), .since = last_noted().time};
    site.read([&](Ledger& ledger) {
        ledger.transaction().scan_audit(filter, [&](const AuditEntry& entry) { newest = entry; });
    });
    // The window notes its entry just after the commit.
    for (int looks = 0; newest && newest->sequence > last_noted().sequence; ++looks) {
        if (looks == 5) {
            return newest;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    return std::nullopt;
}

}  // namespace

std::optional<std::string> claim_terminal_name(Site& site) {
    const std::string here = place_of_terminal(site);
    return site.write([&](Ledger& ledger) {
        const std::optional<std::string> before = ledger.get(terminal_place_kind, site.terminal());
        ledger.put(terminal_place_kind, site.terminal(), here);
        return before == here ? std::nullopt : before;
    });
}

void check_terminal_name(Site& site, Findings& findings) {
    const std::string start = "Another terminal seems to have the same name, '" + site.terminal() + "': ";
    const std::string fix = "Give each terminal its own 'terminal' in config.json. ";
    if (const auto other = claim_terminal_name(site)) {
        findings.push_back({Finding::Level::warning, "terminal",
                            start + "it was last used by " + *other + ".",
                            fix + "If this machine replaces that one, there is nothing to do."});
        return;
    }
    std::optional<AuditEntry> entry;
    try {
        entry = entry_from_elsewhere(site);
    } catch (const Fault& fault) {
        if (fault.kind() != Fault::Kind::storage) {
            throw;
        }
        return;  // The check of the audit log reports an unreadable note.
    }
    if (entry) {
        findings.push_back(
            {Finding::Level::warning, "terminal",
             start + "audit entry " + std::to_string(entry->sequence) + " of " + utc_text(entry->time) +
                 " was not written from this folder.",
             fix + "After a power cut or an unanswered commit, this ends with the next sign-in."});
    }
}

}  // namespace aza::admin
