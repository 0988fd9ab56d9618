#include "core/signin/instance_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <system_error>

#include "core/base/files.hpp"
#include "core/crypto/primitives.hpp"

namespace aza::signin {
namespace {

constexpr std::size_t instance_id_digits = 32;

/// Written in place, since replacing the file would leave its lock behind.
std::string read_or_make_id(const Descriptor& file, const std::filesystem::path& path) {
    std::string id(instance_id_digits, '\0');
    if (read_fully(file.get(), id.data(), id.size(), path) == id.size() && crypto::from_hex(id)) {
        return id;
    }
    id = crypto::to_hex(crypto::random_bytes(instance_id_digits / 2));
    if (::pwrite(file.get(), id.data(), id.size(), 0) != std::ssize(id) || ::fsync(file.get()) != 0) {
        throw_file_error("write", path);
    }
    sync_folder(path.parent_path());
    return id;
}

}  // namespace

InstanceLock::InstanceLock(const std::filesystem::path& folder, const std::string& terminal) {
    // Terminals may share a folder, and their names need not suit a file.
    const std::string prefix =
        "instance-" + crypto::to_hex(crypto::sha256(terminal).view()).substr(0, 16) + "-";
    try {
        for (int number = 1;; ++number) {
            const auto path = folder / (prefix + std::to_string(number));
            const int create = held_.empty() ? O_CREAT : 0;
            Descriptor file(
                ::open(path.c_str(), create | O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600));
            if (file && ::flock(file.get(), LOCK_EX | LOCK_NB) == 0) {
                std::string found = read_or_make_id(file, path);
                held_.push_back({std::move(file), std::move(found)});
            } else if (!file || errno != EWOULDBLOCK) {
                break;
            }
        }
    } catch (const std::system_error&) {
        // A full disk must not keep the terminal from starting.
    }
}

bool InstanceLock::covers(const std::string& id) const {
    return id.empty() ||
           std::any_of(held_.begin(), held_.end(), [&](const Held& held) { return held.id == id; });
}

void InstanceLock::release_others() {
    held_.resize(std::min<std::size_t>(held_.size(), 1));
}

}  // namespace aza::signin
