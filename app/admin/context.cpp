#include "app/admin/context.hpp"

#include "app/common/system_clock.hpp"
#include "core/base/display_text.hpp"

namespace aza::admin {

Context::Context(const Arguments& given)
    : arguments(given), settings(load_settings(given.data_folder, given.config_file)) {}

void Context::enter(DataOwner::Folder folder) {
    if (!owner_) {
        owner_.emplace(settings, folder);
    }
}

Site& Context::site() {
    enter();
    return site_ ? *site_ : site_.emplace(Site::open(settings, system_time));
}

void Context::leave() {
    site_.reset();
    owner_.reset();
}

void Context::answer(const Fields& fields, const std::string& text) const {
    if (arguments.json) {
        print_json_object(fields);
        print("\n");
    } else {
        print_line(text);
    }
}

}  // namespace aza::admin
