#include "core/backup/archive.hpp"

#include <limits>

#include "core/base/fault.hpp"

namespace aza {
namespace {

constexpr std::size_t archive_text_limit = 16 * 1024 * 1024;

void write_archive_number(SealedWriter& writer, std::int64_t number) {
    writer.write(little_endian(static_cast<std::uint64_t>(number), 8));
}

void write_archive_texts(SealedWriter& writer, std::initializer_list<std::string_view> texts) {
    for (const std::string_view text : texts) {
        if (text.size() > archive_text_limit) {
            throw Fault(Fault::Kind::damaged_record,
                        "the store holds a row that is too large to be restored");
        }
        writer.write(little_endian(text.size(), 4));
        writer.write(text);
    }
}

std::int64_t read_archive_number(SealedReader& reader) {
    return static_cast<std::int64_t>(from_little_endian(reader.read(8)));
}

std::string read_archive_text(SealedReader& reader) {
    const std::uint64_t size = from_little_endian(reader.read(4));
    if (size > archive_text_limit) {
        reader.refuse_damage();
    }
    return std::string(reader.read(size));
}

}  // namespace

void write_archive_head(SealedWriter& writer, const SiteKey& key, Time made) {
    writer.write(key.master().view());
    write_archive_number(writer, made.time_since_epoch().count());
    if (key.rotations() > 0) {
        writer.write("K");
        write_archive_number(writer, key.rotations());
        writer.write(key.first_master().view());
    }
}

void write_archive_item(SealedWriter& writer, const Record& record) {
    writer.write("R");
    write_archive_texts(writer, {record.kind, record.key, record.body, record.mac});
}

void write_archive_item(SealedWriter& writer, const AuditEntry& entry) {
    const AuditEvent& event = entry.event;
    writer.write("A");
    write_archive_number(writer, entry.sequence);
    write_archive_number(writer, entry.time.time_since_epoch().count());
    write_archive_texts(writer, {entry.terminal, event.account, event.action, event.method, event.outcome,
                                 event.detail, entry.mac});
}

ArchiveHead read_archive_head(SealedReader& reader) {
    Secret master(reader.read(crypto::key_size));
    const Time made{Seconds{read_archive_number(reader)}};
    if (reader.at_end() || reader.read(1) != "K") {
        // That byte was the first item's.
        reader.rewind();
        reader.read(crypto::key_size);
        read_archive_number(reader);
        return {SiteKey(std::move(master)), made};
    }
    const std::int64_t rotations = read_archive_number(reader);
    if (rotations < 1 || rotations > std::numeric_limits<std::uint32_t>::max()) {
        reader.refuse_damage();
    }
    return {SiteKey(std::move(master), Secret(reader.read(crypto::key_size)), rotations), made};
}

ArchiveItem read_archive_item(SealedReader& reader) {
    const auto text = [&] { return read_archive_text(reader); };
    // Braces evaluate from left to right.
    switch (reader.read(1).front()) {
        case 'R': return Record{text(), text(), text(), text()};
        case 'A':
            return AuditEntry{read_archive_number(reader),
                              Time(Seconds(read_archive_number(reader))),
                              text(),
                              {text(), text(), text(), text(), text()},
                              text()};
        default: reader.refuse_damage();
    }
}

}  // namespace aza
