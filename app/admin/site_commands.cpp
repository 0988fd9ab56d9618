#include "app/admin/context.hpp"
#include "app/admin/terminal_name.hpp"
#include "app/common/system_clock.hpp"

namespace aza::admin {

Status init(Context& context) {
    context.enter(DataOwner::Folder::create);
    Site site = Site::create(context.settings, system_time);
    const std::string folder = context.settings.data_folder;
    const bool local = context.settings.database.empty();
    if (!local) {
        claim_terminal_name(site);
    }
    context.answer({{"result", std::string("created")},
                    {"data_folder", folder},
                    {"store", std::string(local ? "sqlite" : "postgresql")}},
                   "Created the site key in " + folder + ", and an empty store " +
                       (local ? "beside it." : "on the server.") +
                       " Next: aza-kioskctl user add ID --name NAME");
    return Status::done;
}

}  // namespace aza::admin
