#include "core/base/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "core/crypto/primitives.hpp"

namespace aza {
namespace {

std::filesystem::path folder_holding(const std::filesystem::path& path) {
    return path.has_parent_path() ? path.parent_path() : ".";
}

std::filesystem::path temporary_beside(const std::filesystem::path& path) {
    return folder_holding(path) / (".aza-" + crypto::to_hex(crypto::random_bytes(8)));
}

Descriptor open_if_present(const std::filesystem::path& path) {
    Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
    if (!file && errno != ENOENT) {
        throw_file_error("read", path);
    }
    return file;
}

/// Never replaces anything.
bool link_nameless(const Descriptor& file, const std::filesystem::path& name) {
    const std::string source = "/proc/self/fd/" + std::to_string(file.get());
    return ::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

void refuse_beyond_limit(std::size_t size, std::size_t limit, const std::filesystem::path& path) {
    if (size > limit) {
        errno = EFBIG;
        throw_file_error("read", path);
    }
}

}  // namespace

NewFile::NewFile(std::filesystem::path path)
    : path_(std::move(path)),
      file_(::open(folder_holding(path_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600)) {
    // USB sticks and network shares have no nameless files, and naming one takes /proc.
    if (!file_ || !name_exists("/proc/self/fd")) {
        const auto temporary = temporary_beside(path_);
        file_.reset(::open(temporary.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600));
        if (!file_) {
            throw_file_error("write", path_);
        }
        temporary_ = temporary;
    }
}

NewFile::~NewFile() {
    if (!temporary_.empty()) {
        ::unlink(temporary_.c_str());
    }
}

void NewFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR) {
            throw_file_error("write", path_);
        }
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    }
}

void NewFile::give_temporary_name() {
    const auto temporary = temporary_beside(path_);
    if (!link_nameless(file_, temporary)) {
        throw_file_error("write", path_);
    }
    temporary_ = temporary;
}

void NewFile::publish(Existing existing) {
    if (::fsync(file_.get()) != 0) {
        throw_file_error("write", path_);
    }
    // Straight to its name where that is free, so that a crash leaves no stray copy of a key or a backup.
    if (temporary_.empty() && link_nameless(file_, path_)) {
        sync_folder(folder_holding(path_));
        return;
    }
    if (temporary_.empty() && errno == EEXIST && existing == Existing::refuse) {
        throw_file_error("write", path_);
    }
    if (temporary_.empty()) {
        give_temporary_name();
    }
    const unsigned flags = existing == Existing::refuse ? RENAME_NOREPLACE : 0;
    int result = ::renameat2(AT_FDCWD, temporary_.c_str(), AT_FDCWD, path_.c_str(), flags);
    if (result != 0 && errno == EINVAL && !name_exists(path_)) {
        result = ::rename(temporary_.c_str(), path_.c_str());  // NFS knows no flags.
    }
    if (result != 0) {
        throw_file_error("write", path_);
    }
    temporary_.clear();
    sync_folder(folder_holding(path_));
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
    NewFile file(path);
    file.write(bytes);
    file.publish(NewFile::Existing::replace);
}

std::optional<std::string> read_file(const std::filesystem::path& path, std::size_t limit) {
    const Descriptor file = open_if_present(path);
    if (!file) {
        return std::nullopt;
    }
    constexpr std::size_t step = 16 * 1024;
    std::string bytes;
    for (std::size_t count = step; count == step;) {
        const std::size_t start = bytes.size();
        bytes.resize(start + step);
        count = read_fully(file.get(), bytes.data() + start, step, path);
        bytes.resize(start + count);
        refuse_beyond_limit(bytes.size(), limit, path);
    }
    return bytes;
}

std::optional<Secret> read_secret_file(const std::filesystem::path& path, std::size_t limit) {
    const Descriptor file = open_if_present(path);
    if (!file) {
        return std::nullopt;
    }
    Secret bytes(limit + 1);
    bytes.truncate(read_fully(file.get(), bytes.data(), bytes.size(), path));
    refuse_beyond_limit(bytes.size(), limit, path);
    return bytes;
}

std::size_t read_fully(int file, void* buffer, std::size_t size, const std::filesystem::path& name) {
    std::size_t done = 0;
    while (done < size) {
        const ssize_t count = ::read(file, static_cast<char*>(buffer) + done, size - done);
        if (count == 0) {
            break;
        }
        if (count < 0 && errno != EINTR) {
            throw_file_error("read", name);
        }
        done += static_cast<std::size_t>(std::max<ssize_t>(count, 0));
    }
    return done;
}

bool name_exists(const std::filesystem::path& path) {
    struct stat status {};
    // A folder that may not be entered is not known to be empty.
    return ::lstat(path.c_str(), &status) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

void make_private_folder(const std::filesystem::path& folder) {
    const auto named = folder.has_filename() ? folder : folder.parent_path();
    std::error_code reported_by_mkdir;
    std::filesystem::create_directories(folder_holding(named), reported_by_mkdir);
    if (::mkdir(named.c_str(), 0700) != 0 && errno != EEXIST) {
        throw_file_error("create", folder);
    }
}

Descriptor lock_folder(const std::filesystem::path& folder) {
    Descriptor handle(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!handle || ::flock(handle.get(), LOCK_EX) != 0) {
        throw_file_error("open", folder);
    }
    return handle;
}

void sync_folder(const std::filesystem::path& folder) {
    const Descriptor handle(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (handle && ::fsync(handle.get()) != 0 && errno != EINVAL) {
        throw_file_error("write", folder);
    }
}

void throw_file_error(std::string_view verb, const std::filesystem::path& path) {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(),
                            "cannot " + std::string(verb) + " " + path.string());
}

}  // namespace aza
