#include "app/kiosk/runtime/description.hpp"

#include <fcntl.h>

#include <cstring>
#include <iostream>
#include <nlohmann/json.hpp>

#include "core/base/descriptor.hpp"

namespace aza::kiosk {
namespace {

nlohmann::ordered_json rect_of(const Box& box) {
    return {static_cast<int>(box.x), static_cast<int>(box.y), static_cast<int>(box.width),
            static_cast<int>(box.height)};
}

/// The file may lie in a shared folder, so never write through what is already there.
Descriptor create_draft(const std::filesystem::path& draft) {
    unlink(draft.c_str());
    return Descriptor(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644));
}

}  // namespace

Description::Description(std::filesystem::path file)
    : file_(std::move(file)), draft_(file_.string() + ".new") {
    if (!create_draft(draft_)) {
        throw BadInput("--describe " + file_.string() + ": " + std::strerror(errno));
    }
    unlink(draft_.c_str());
}

void Description::update(const Model& model, View& view, const Environment& environment,
                         platform::Point origin, bool busy) {
    const auto message = model.message(environment.now);
    const auto hint = model.hint();
    nlohmann::ordered_json description{
        {"screen", name_of(model.state)},
        {"busy", busy},
        {"message", message ? key_of(message->text) : ""},
        {"message_values", message ? message->values : std::vector<std::string>()},
        {"hint", hint ? key_of(hint->text) : ""},
        // Lets a script tell the answer to its input from the same message of before.
        {"requests", model.serial},
        {"focus", view.interaction().focus()},
        {"language", code_of(view.preferences().language)},
        {"caps_lock", environment.caps_lock},
        {"layout", environment.layout_name},
        {"origin", {origin.x, origin.y}},
        {"size", {environment.area.width, environment.area.height}},
        {"controls", nlohmann::ordered_json::array()},
    };
    for (const Control& control : view.interaction().controls()) {
        description["controls"].push_back({{"id", control.id}, {"rect", rect_of(control.box)}});
    }
    if (message && message->until) {
        description["wait_seconds"] = std::chrono::ceil<Seconds>(*message->until - environment.now).count();
    }
    if (view.output().qr_code) {
        description["qr_code"] = rect_of(*view.output().qr_code);
    }

    if (view.output().app_area) {
        description["app_area"] = rect_of(*view.output().app_area);
    }
    description["dark"] = model.dark;
    description["open_work"] = nlohmann::ordered_json::array();
    for (const Session* work : model.open_work()) {
        description["open_work"].push_back(work->id());
    }

    std::string text = description.dump() + "\n";
    if (text == written_) {
        return;
    }
    const Descriptor draft = create_draft(draft_);
    if (!draft || write(draft.get(), text.data(), text.size()) != static_cast<ssize_t>(text.size()) ||
        rename(draft_.c_str(), file_.c_str()) != 0) {
        std::cerr << "aza-kiosk: --describe " << file_.string() << ": " << std::strerror(errno) << '\n';
    }
    written_ = std::move(text);
}

}  // namespace aza::kiosk
