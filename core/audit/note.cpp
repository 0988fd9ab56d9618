#include "core/audit/note.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <sstream>
#include <thread>

#include "core/base/fault.hpp"
#include "core/base/files.hpp"

namespace aza {
namespace {

// Lines have one width, so that the last is replaced by a single small write, which a crash cannot tear.
// It is not synced: after a power cut the note is merely older, and no sign-in waits for a second disk flush.
constexpr std::size_t note_line_size = 128;
constexpr std::string_view note_line_tag = "aza-note-1";

class LockedNote {
public:
    LockedNote(const std::filesystem::path& data_folder, int flags, int lock)
        : path_(audit_note_file(data_folder)),
          file_(::open(path_.c_str(), flags | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600)) {
        if (!file_ && errno == ENOENT && (flags & O_CREAT) == 0) {
            return;
        }
        if (!file_) {
            throw_file_error("open", path_);
        }
        // A frozen process that holds the lock must not stall this one.
        for (int attempts = 0; ::flock(file_.get(), lock | LOCK_NB) != 0; ++attempts) {
            if (errno != EWOULDBLOCK || attempts == 250) {
                throw_file_error("lock", path_);
            }
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

    std::vector<AuditMark> read() {
        std::vector<AuditMark> marks;
        std::string line(note_line_size, '\0');
        while (file_ && read_fully(file_.get(), line.data(), line.size(), path_) > 0) {
            std::istringstream fields(line);
            std::string tag;
            std::int64_t seconds = 0;
            AuditMark mark;
            if (!(fields >> tag >> mark.sequence >> seconds >> mark.mac) || tag != note_line_tag) {
                errno = EBADMSG;
                throw_file_error("read", path_);
            }
            mark.time = Time(Seconds(seconds));
            marks.push_back(std::move(mark));
            line.assign(note_line_size, '\0');
        }
        return marks;
    }

    void write(std::size_t index, const AuditEntry& entry) {
        std::string line = std::string(note_line_tag) + " " + std::to_string(entry.sequence) + " " +
                           std::to_string(entry.time.time_since_epoch().count()) + " " + entry.mac;
        line.resize(note_line_size, ' ');
        line.back() = '\n';
        if (::pwrite(file_.get(), line.data(), line.size(), static_cast<off_t>(index * note_line_size)) < 0) {
            throw_file_error("write", path_);
        }
    }

private:
    std::filesystem::path path_;
    Descriptor file_;
};

}  // namespace

std::filesystem::path audit_note_file(const std::filesystem::path& data_folder) {
    return data_folder / "audit.note";
}

std::vector<AuditMark> read_audit_note(const std::filesystem::path& data_folder) try {
    return LockedNote(data_folder, O_RDONLY, LOCK_SH).read();
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

AuditNoteUpdate::AuditNoteUpdate(std::filesystem::path data_folder, Transaction& transaction)
    : data_folder_(std::move(data_folder)) {
    std::vector<AuditMark> marks;
    try {
        marks = read_audit_note(data_folder_);
    } catch (const Fault&) {
        return;  // `audit verify` and `doctor` report it.
    }
    readable_ = true;
    if (!marks.empty()) {
        const auto stored = transaction.audit_entry(marks.back().sequence);
        if (!stored || stored->mac != marks.back().mac) {
            lost_ = marks.back();
        }
    }
}

void AuditNoteUpdate::advance_to(const AuditEntry& entry) noexcept try {
    if (!readable_) {
        return;
    }
    LockedNote note(data_folder_, O_RDWR | O_CREAT, LOCK_EX);
    const auto marks = note.read();
    // Another process may have moved the note on since it was checked, even beyond this entry.
    if (marks.empty() || marks.back() == lost_ || marks.back().sequence == entry.sequence) {
        note.write(marks.size(), entry);
    } else if (marks.back().sequence < entry.sequence) {
        note.write(marks.size() - 1, entry);
    }
} catch (const std::exception&) {
    // The commit stands. The older note still guards everything up to its entry.
}

}  // namespace aza
