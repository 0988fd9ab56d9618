// Reading and writing whole files. A failure is a std::system_error whose text names the file.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/descriptor.hpp"
#include "core/crypto/secret.hpp"

namespace aza {

/// A file of mode 0600 that appears under its name whole and durable, or not at all.
class NewFile {
public:
    enum class Existing { replace, refuse };

    explicit NewFile(std::filesystem::path path);
    NewFile(const NewFile&) = delete;
    NewFile& operator=(const NewFile&) = delete;
    ~NewFile();

    void write(std::string_view bytes);
    /// A link under that name is replaced or refused, never followed.
    void publish(Existing existing);

private:
    void give_temporary_name();

    std::filesystem::path path_;
    /// Empty while the file has no name, and so cannot outlive a crash.
    std::filesystem::path temporary_;
    Descriptor file_;
};

/// Atomic and durable, with mode 0600.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Nothing when there is no such file. More than `limit` bytes is the error file_too_large.
std::optional<std::string> read_file(const std::filesystem::path& path, std::size_t limit);
std::optional<Secret> read_secret_file(const std::filesystem::path& path, std::size_t limit);

/// Fills the buffer unless the file ends first, and returns the number of bytes.
std::size_t read_fully(int file, void* buffer, std::size_t size, const std::filesystem::path& name);

/// True for a dangling link too.
bool name_exists(const std::filesystem::path& path);
/// Makes the folder, with mode 0700, unless it exists.
void make_private_folder(const std::filesystem::path& folder);
/// Waits for its turn, and keeps it as long as the result lives.
Descriptor lock_folder(const std::filesystem::path& folder);
/// Makes a change of the names in a folder durable.
void sync_folder(const std::filesystem::path& folder);

/// Throws errno as "cannot VERB PATH: cause".
[[noreturn]] void throw_file_error(std::string_view verb, const std::filesystem::path& path);

}  // namespace aza
