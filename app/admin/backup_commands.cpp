#include <fcntl.h>
#include <sys/stat.h>

#include <cstring>

#include "app/admin/context.hpp"
#include "app/admin/progress_line.hpp"
#include "app/admin/secret_input.hpp"
#include "app/common/system_clock.hpp"
#include "core/accounts/records.hpp"
#include "core/backup/backup.hpp"
#include "core/base/display_text.hpp"
#include "core/base/fault.hpp"
#include "core/base/files.hpp"

namespace aza::admin {
namespace {

class BackupFile {
public:
    explicit BackupFile(const std::string& path)
        : path_(path), file_(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)) {
        struct stat status {};
        if (!file_ || ::fstat(file_.get(), &status) != 0) {
            throw BadInput("cannot read " + path + ": " + std::strerror(errno));
        }
        if (!S_ISREG(status.st_mode)) {
            throw BadInput(path + " is not an ordinary file");
        }
        size_ = status.st_size;
    }

    [[nodiscard]] std::int64_t size() const { return size_; }
    std::string operator()(std::uint64_t offset, std::size_t size) const {
        std::string bytes(size, '\0');
        ::lseek(file_.get(), static_cast<off_t>(offset), SEEK_SET);
        bytes.resize(read_fully(file_.get(), bytes.data(), size, path_));
        return bytes;
    }

private:
    std::string path_;
    Descriptor file_;
    std::int64_t size_ = 0;
};

/// A slip of the hand must not replace site.key or the store.
void require_replaceable(const std::string& path) {
    if (name_exists(path)) {
        const BackupFile old(path);
        if (old.size() > 0 && old(0, backup_magic.size()) != backup_magic) {
            throw BadInput(path + " exists and is not a backup, so it is not replaced");
        }
    }
}

/// Release 1.0.0 sealed a backup under the passphrase's bytes, in whichever encoding they came.
CheckedBackup open_backup(const BackupFile& file, const std::string& path, SecretLine line,
                          const Progress& progress) {
    std::vector<Secret> spellings = line.text ? undecoded_spellings(*line.text) : std::vector<Secret>();
    const bool unclear = !line.text;
    for (std::optional<Secret>* likelier : {&line.undecoded, &line.text}) {
        if (*likelier) {
            spellings.insert(spellings.begin(), std::move(**likelier));
        }
    }
    for (std::size_t index = 0;; ++index) {
        try {
            return {std::cref(file), file.size(), path, spellings.at(index), progress};
        } catch (const WrongPassphrase& error) {
            if (index + 1 == spellings.size()) {
                throw BadInput(error.what() +
                               std::string(unclear
                                               ? "; the passphrase's encoding is unclear, so give it in UTF-8"
                                               : ""));
            }
        }
    }
}

Fields backup_fields(const char* result, const std::string& file, const BackupSummary& summary) {
    return {{"result", std::string(result)},
            {"file", file},
            {"made", summary.made},
            {"records", summary.records},
            {"audit_entries", summary.audit_entries}};
}

}  // namespace

Status backup(Context& context) {
    const std::string& path = context.arguments.file;
    require_replaceable(path);
    std::optional<NewFile> file;
    try {
        file.emplace(path);
    } catch (const std::system_error& error) {
        throw BadInput(error.what());
    }
    BackupSummary summary;
    try {
        Site& site = context.site();
        ProgressLine progress("Backing up");
        summary = write_backup(
            site, [&](std::string_view bytes) { file->write(bytes); },
            SecretInput().require_new("passphrase"), std::ref(progress));
    } catch (...) {
        context.leave();  // Removing the unfinished file takes the caller's rights, too.
        throw;
    }
    context.leave();
    file->publish(NewFile::Existing::replace);
    try {
        context.site().write([&](Ledger& ledger) { records::note_backup(ledger, summary.made); });
    } catch (const Fault& fault) {
        // A store that takes no more writes is just the one to back up.
        print_notice(std::string("The backup is complete, but the store could not record that: ") +
                     fault.what());
    }
    context.answer(backup_fields("written", path, summary),
                   "Wrote " + path + " with the site key, all accounts and " +
                       counted(summary.audit_entries, "audit entry", "audit entries") +
                       ". Without the passphrase it cannot be restored.");
    return Status::done;
}

Status restore(Context& context) {
    const std::string& path = context.arguments.file;
    const BackupFile file(path);
    ProgressLine progress("Restoring");
    CheckedBackup checked =
        open_backup(file, path, SecretInput().require_line("passphrase"), std::ref(progress));
    context.enter(DataOwner::Folder::create);
    checked.restore(context.settings, system_time);
    progress.clear();

    const BackupSummary& summary = checked.summary();
    const std::string warning =
        "Warning: backup codes and invitations spent since the backup work again, as do old passwords and "
        "accounts "
        "that were disabled or removed since. Repeat those changes, and have staff get new backup codes.";
    Fields fields = backup_fields("restored", path, summary);
    fields.push_back({"warning", warning});
    context.answer(fields, "Restored the state of " + utc_text(summary.made) + ", with " +
                               counted(summary.audit_entries, "audit entry.", "audit entries."));
    if (!context.arguments.json) {
        print_line(warning);
    }
    return Status::done;
}

}  // namespace aza::admin
