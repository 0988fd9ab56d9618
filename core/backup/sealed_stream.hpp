// The envelope of a backup. Guarantee: no byte is handed out before it was authenticated, and a stream that
// was cut, extended or rearranged does not reach its end.
//
//   "AZA-BACKUP\n", format (4 bytes), Argon2id passes (4), memory in KiB (4), salt (16), stream header (24),
//   then secretstream chunks of 64 KiB. The last is shorter and tagged final; each covers the lead as well.
// Numbers are little-endian.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "core/base/fault.hpp"
#include "core/crypto/primitives.hpp"

namespace aza {

constexpr std::string_view backup_magic = "AZA-BACKUP\n";

using ByteSink = std::function<void(std::string_view)>;
/// Up to `size` bytes from `offset`; fewer only at the end.
using ByteSource = std::function<std::string(std::uint64_t offset, std::size_t size)>;

std::string little_endian(std::uint64_t number, std::size_t size);
std::uint64_t from_little_endian(std::string_view bytes);

class SealedWriter {
public:
    SealedWriter(ByteSink sink, const Secret& passphrase, crypto::Cost cost);
    void write(std::string_view bytes);
    void finish();

private:
    void seal_chunk(unsigned char tag);

    ByteSink sink_;
    std::string lead_;
    Secret state_;
    Secret chunk_;
};

/// The first chunk does not open, which damage there causes too.
class WrongPassphrase : public BadInput {
public:
    using BadInput::BadInput;
};

/// Throws BadInput, naming `file`, for a wrong passphrase and any damage.
class SealedReader {
public:
    SealedReader(ByteSource source, std::string file, const Secret& passphrase);

    /// Valid until the next call.
    std::string_view read(std::size_t size);
    bool at_end();
    /// Starts over, without a second Argon2id.
    void rewind();
    /// How much of the file was read.
    [[nodiscard]] std::uint64_t offset() const { return offset_; }
    [[noreturn]] void refuse_damage() const;

private:
    void open_chunk();

    ByteSource source_;
    std::string file_;
    std::string lead_;
    Secret key_;
    Secret state_;
    Secret plain_;
    std::size_t consumed_ = 0;
    std::uint64_t offset_ = 0;
    bool final_seen_ = false;
};

}  // namespace aza
