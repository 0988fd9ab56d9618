#include "core/backup/sealed_stream.hpp"

#include <sodium.h>

#include <utility>

#include "core/base/fault.hpp"

namespace aza {
namespace {

using StreamState = crypto_secretstream_xchacha20poly1305_state;

constexpr std::uint64_t backup_format = 1;
constexpr std::size_t chunk_size = 64 * 1024;
constexpr std::size_t chunk_overhead = crypto_secretstream_xchacha20poly1305_ABYTES;
constexpr std::size_t salt_offset = backup_magic.size() + 3 * 4;
constexpr std::size_t stream_header_offset = salt_offset + crypto::salt_size;
constexpr std::size_t lead_size = stream_header_offset + crypto_secretstream_xchacha20poly1305_HEADERBYTES;

StreamState* stream_state(Secret& memory) {
    return reinterpret_cast<StreamState*>(memory.data());
}

unsigned char* stream_bytes(std::string& text, std::size_t offset = 0) {
    return reinterpret_cast<unsigned char*>(text.data()) + offset;
}

}  // namespace

std::string little_endian(std::uint64_t number, std::size_t size) {
    std::string bytes(size, '\0');
    for (char& byte : bytes) {
        byte = static_cast<char>(number & 0xff);
        number >>= 8;
    }
    return bytes;
}

std::uint64_t from_little_endian(std::string_view bytes) {
    std::uint64_t number = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) {
        number = number << 8 | static_cast<unsigned char>(*byte);
    }
    return number;
}

SealedWriter::SealedWriter(ByteSink sink, const Secret& passphrase, crypto::Cost cost)
    : sink_(std::move(sink)), state_(sizeof(StreamState)) {
    const std::string salt = crypto::random_bytes(crypto::salt_size);
    lead_ = std::string(backup_magic) + little_endian(backup_format, 4) + little_endian(cost.passes, 4) +
            little_endian(cost.memory_kib, 4) + salt;
    lead_.resize(lead_size);
    const Secret key = crypto::argon2id(passphrase, salt, cost);
    crypto_secretstream_xchacha20poly1305_init_push(stream_state(state_),
                                                    stream_bytes(lead_, stream_header_offset), key.data());
    sink_(lead_);
}

void SealedWriter::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const std::string_view part = bytes.substr(0, chunk_size - chunk_.size());
        chunk_.append(part);
        bytes.remove_prefix(part.size());
        if (chunk_.size() == chunk_size) {
            seal_chunk(crypto_secretstream_xchacha20poly1305_TAG_MESSAGE);
        }
    }
}

void SealedWriter::finish() {
    seal_chunk(crypto_secretstream_xchacha20poly1305_TAG_FINAL);
}

void SealedWriter::seal_chunk(unsigned char tag) {
    std::string sealed(chunk_.size() + chunk_overhead, '\0');
    crypto_secretstream_xchacha20poly1305_push(stream_state(state_), stream_bytes(sealed), nullptr,
                                               chunk_.data(), chunk_.size(), stream_bytes(lead_),
                                               lead_.size(), tag);
    chunk_.truncate(0);
    sink_(sealed);
}

SealedReader::SealedReader(ByteSource source, std::string file, const Secret& passphrase)
    : source_(std::move(source)),
      file_(std::move(file)),
      lead_(source_(0, lead_size)),
      state_(sizeof(StreamState)) {
    if (!lead_.starts_with(backup_magic)) {
        throw BadInput(file_ + " is not a backup of AzA Kiosk, or its start is damaged");
    }
    if (lead_.size() != lead_size) {
        refuse_damage();
    }
    const auto number = [&](std::size_t index) {
        return static_cast<std::uint32_t>(
            from_little_endian(lead_.substr(backup_magic.size() + 4 * index, 4)));
    };
    if (number(0) > backup_format) {
        throw BadInput(file_ + " was written by a newer release, or its start is damaged");
    }
    // Nothing has vouched for the cost yet, so a damaged one must not take hours or all the memory.
    const crypto::Cost cost{number(1), number(2)};
    if (cost.passes < 1 || cost.passes > 8 || cost.memory_kib < 8 || cost.memory_kib > 256 * 1024) {
        refuse_damage();
    }
    key_ = crypto::argon2id(passphrase, lead_.substr(salt_offset, crypto::salt_size), cost);
    rewind();
}

void SealedReader::rewind() {
    crypto_secretstream_xchacha20poly1305_init_pull(stream_state(state_),
                                                    stream_bytes(lead_, stream_header_offset), key_.data());
    plain_.clear();
    consumed_ = 0;
    offset_ = lead_size;
    final_seen_ = false;
}

std::string_view SealedReader::read(std::size_t size) {
    while (plain_.size() - consumed_ < size) {
        open_chunk();
    }
    consumed_ += size;
    return plain_.view().substr(consumed_ - size, size);
}

bool SealedReader::at_end() {
    while (consumed_ == plain_.size() && !final_seen_) {
        open_chunk();
    }
    return consumed_ == plain_.size();
}

void SealedReader::open_chunk() {
    std::string sealed = source_(offset_, chunk_size + chunk_overhead);
    if (final_seen_ || sealed.size() < chunk_overhead) {
        refuse_damage();
    }
    Secret chunk(sealed.size() - chunk_overhead);
    unsigned char tag = 0;
    if (crypto_secretstream_xchacha20poly1305_pull(stream_state(state_), chunk.data(), nullptr, &tag,
                                                   stream_bytes(sealed), sealed.size(), stream_bytes(lead_),
                                                   lead_.size()) != 0) {
        if (offset_ == lead_size) {
            throw WrongPassphrase("the passphrase is wrong, or " + file_ + " is damaged");
        }
        refuse_damage();
    }
    offset_ += sealed.size();
    final_seen_ = tag == crypto_secretstream_xchacha20poly1305_TAG_FINAL;
    plain_.erase(0, std::exchange(consumed_, 0));
    plain_.append(chunk.view());
}

void SealedReader::refuse_damage() const {
    throw BadInput(file_ + " is damaged or incomplete, after byte " + std::to_string(offset_));
}

}  // namespace aza
