#include "app/kiosk/runtime/applications.hpp"

#include <poll.h>

#include <algorithm>
#include <iostream>
#include <set>

#include "app/kiosk/ui/keyboard_layouts.hpp"

namespace aza::kiosk {
namespace {

using launcher::Report;

Gate::Departure departure_for(const Report& report) {
    switch (report.ending) {
        case launcher::Ending::failed: return Gate::Departure::app_failed;
        case launcher::Ending::killed: return Gate::Departure::app_killed;
        case launcher::Ending::out_of_memory: return Gate::Departure::out_of_memory;
        case launcher::Ending::display_lost: return Gate::Departure::display_lost;
        case launcher::Ending::kiosk_silent: return Gate::Departure::kiosk_silent;
        case launcher::Ending::closed: break;
    }
    return report.kind == Report::Kind::cannot_start ? Gate::Departure::app_failed
                                                     : Gate::Departure::app_ended;
}

}  // namespace

Applications::Applications(launcher::Launcher& launcher, platform::Viewports& viewports)
    : launcher_(launcher), viewports_(viewports) {}

void Applications::keep_spare(const std::vector<platform::Area>& areas) {
    if (!spare_failed_) {
        spare(areas);
    }
}

void Applications::start(const Grant& grant, const std::vector<platform::Area>& areas) {
    Entry& entry = spare(areas);
    entry.user_id = grant.terms().profile.person.id;
    launcher_.start(entry.session, launcher::HandOver::of(grant));
    spare_failed_ = false;
}

void Applications::stop(const std::string& user_id) {
    if (const auto entry = find(user_id); entry != entries_.end()) {
        launcher_.stop(entry->session);
        remove(entry);
    }
}

void Applications::stop_all() {
    hide();
    std::set<launcher::SessionId> ending;
    for (const Entry& entry : entries_) {
        launcher_.stop(entry.session);
        ending.insert(entry.session);
    }
    const Instant deadline = std::chrono::steady_clock::now() + Seconds{3};
    while (!ending.empty() && std::chrono::steady_clock::now() < deadline) {
        pollfd watched{launcher_.descriptor(), POLLIN};
        poll(&watched, 1, 100);
        while (const auto report = launcher_.next_report()) {
            if (report->kind == Report::Kind::stopped || report->kind == Report::Kind::exited) {
                ending.erase(report->session);
            }
        }
    }
}

std::optional<Event> Applications::take_report(Report& report) {
    const auto entry = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& each) { return each.session == report.session; });
    if (entry == entries_.end()) {
        return std::nullopt;
    }
    if (report.kind == Report::Kind::display_ready) {
        if (!characters_) {
            characters_.emplace(all_key_characters());
        }
        entry->keyboard.emplace(std::move(report.wayland), *characters_);
        entry->window_manager.emplace(std::move(report.control)).set_monitor_count(entry->monitors);
    } else if (report.kind == Report::Kind::started) {
        return event::AppStarted{entry->user_id};
    } else if (report.kind == Report::Kind::unmanaged_window) {
        entry->appeared = true;
        return event::AppWindows{entry->user_id, entry->windows, true};
    } else if (report.kind == Report::Kind::exited || report.kind == Report::Kind::cannot_start) {
        event::AppEnded end{entry->user_id, departure_for(report)};
        if (report.kind == Report::Kind::cannot_start) {
            end.cannot_start = report.cause;
        }
        if (!report.cause.empty()) {
            std::cerr << "aza-kiosk: "
                      << (end.user_id.empty() ? "the spare display" : "app_command of " + end.user_id) << ": "
                      << report.cause << '\n';
        }
        spare_failed_ = spare_failed_ || end.user_id.empty();
        remove(entry);
        return end;
    }
    return std::nullopt;
}

std::vector<Event> Applications::update() {
    std::vector<Event> events;
    for (Entry& entry : entries_) {
        if (!entry.keyboard || !entry.window_manager) {
            continue;
        }
        entry.keyboard->update();
        entry.window_manager->update();
        if (auto windows = entry.window_manager->windows(); windows != entry.windows) {
            entry.windows = std::move(windows);
            entry.appeared = true;
            events.emplace_back(event::AppWindows{entry.user_id, entry.windows, true});
        }
    }
    return events;
}

std::vector<int> Applications::descriptors() const {
    std::vector<int> descriptors;
    for (const Entry& entry : entries_) {
        if (entry.keyboard && entry.window_manager) {
            descriptors.insert(descriptors.end(),
                               {entry.keyboard->descriptor(), entry.window_manager->descriptor()});
        }
    }
    return descriptors;
}

void Applications::show(const std::string& user_id, const std::vector<platform::Area>& areas) {
    const auto entry = find(user_id);
    if (entry == entries_.end() || front_ != &*entry) {
        hide();
    }
    if (entry == entries_.end()) {
        return;
    }
    // First, so that the launcher knows what is at stake should the kiosk hang from here on.
    if (const Instant now = std::chrono::steady_clock::now(); front_ == nullptr || now >= next_heartbeat_) {
        launcher_.heartbeat(entry->session);
        next_heartbeat_ = now + launcher::Launcher::heartbeat_interval / 2;
    }
    front_ = &*entry;
    lay_out(*entry, areas);
    viewports_.show(entry->appeared ? entry->viewport : 0);
}

void Applications::hide() {
    if (front_ == nullptr) {
        return;
    }
    viewports_.show(0);
    if (front_->keyboard && front_->window_manager) {
        front_->keyboard->release_all();
        front_->window_manager->release_buttons();
    }
    front_ = nullptr;
    launcher_.heartbeat(0);
}

display::VirtualKeyboard* Applications::keyboard() {
    return front_ != nullptr && front_->keyboard ? &*front_->keyboard : nullptr;
}

display::WindowManager* Applications::window_manager() {
    return front_ != nullptr && front_->window_manager ? &*front_->window_manager : nullptr;
}

Applications::Entries::iterator Applications::find(const std::string& user_id) {
    return std::find_if(entries_.begin(), entries_.end(),
                        [&](const Entry& each) { return each.user_id == user_id; });
}

Applications::Entry& Applications::spare(const std::vector<platform::Area>& areas) {
    auto entry = find({});
    if (entry == entries_.end()) {
        entry = entries_.emplace(entries_.end());
        entry->viewport = viewports_.create();
        entry->session = launcher_.prepare(entry->viewport);
    }
    lay_out(*entry, areas);
    return *entry;
}

void Applications::lay_out(Entry& entry, const std::vector<platform::Area>& areas) {
    entry.monitors = areas.size();
    if (viewports_.lay_out(entry.viewport, areas) && entry.window_manager) {
        entry.window_manager->set_monitor_count(entry.monitors);
        entry.window_manager->room_changed();
    }
}

void Applications::remove(Entries::iterator entry) {
    if (front_ == &*entry) {
        hide();
    }
    viewports_.destroy(entry->viewport);
    entries_.erase(entry);
}

}  // namespace aza::kiosk
