#include "core/site/key_file.hpp"

#include <sodium.h>

#include <charconv>

#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/site/ledger.hpp"

namespace aza {
namespace {

// After the first, the key in hex. After the second, the number of rotations, a colon, and the present and
// the first key in hex.
constexpr std::string_view key_file_prefix = "aza-site-key-1:";
constexpr std::string_view rotated_key_file_prefix = "aza-site-key-2:";

/// How the check record of every rotated key of this lineage starts. The number of rotations follows.
std::string lineage_check(const SiteKey& key) {
    const std::string mark = crypto::keyed_hash(key.subkey(SiteKey::Purpose::lineage), {key_check_name});
    return R"({"version":2,"lineage":")" + crypto::to_hex(mark) + R"(","rotations":)";
}

/// Takes a number off the front. Zero when there is none.
std::int64_t take_rotations(std::string_view& text) {
    std::uint32_t number = 0;
    text.remove_prefix(static_cast<std::size_t>(
        std::from_chars(text.data(), text.data() + text.size(), number).ptr - text.data()));
    return number;
}

std::optional<SiteKey> key_from_text(std::string_view text) {
    const bool rotated = text.starts_with(rotated_key_file_prefix);
    if (!rotated && !text.starts_with(key_file_prefix)) {
        return std::nullopt;
    }
    text.remove_prefix(key_file_prefix.size());
    const std::int64_t rotations = rotated ? take_rotations(text) : 0;
    if (rotated) {
        if (rotations == 0 || !text.starts_with(':')) {
            return std::nullopt;
        }
        text.remove_prefix(1);
    }
    Secret bytes(crypto::key_size * (rotated ? 2 : 1));
    std::size_t size = 0;
    if (sodium_hex2bin(bytes.data(), bytes.size(), text.data(), text.size(), " \r\n", &size, nullptr) != 0 ||
        size != bytes.size()) {
        return std::nullopt;
    }
    if (!rotated) {
        return SiteKey(std::move(bytes));
    }
    return SiteKey(Secret(bytes.view().substr(0, crypto::key_size)),
                   Secret(bytes.view().substr(crypto::key_size)), rotations);
}

}  // namespace

std::filesystem::path key_file(const std::filesystem::path& data_folder) {
    return data_folder / "site.key";
}

std::optional<SiteKey> read_key(const std::filesystem::path& file) try {
    const auto text = read_secret_file(file, 1024);
    if (!text) {
        return std::nullopt;
    }
    auto key = key_from_text(text->view());
    if (!key) {
        throw Fault(Fault::Kind::wrong_key,
                    file.string() +
                        " is damaged or is no site key: copy the right one from another terminal, "
                        "or restore a backup into an empty folder");
    }
    return key;
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

void write_key(const std::filesystem::path& file, const SiteKey& key) try {
    const bool rotated = key.rotations() > 0;
    Secret text(rotated ? rotated_key_file_prefix : key_file_prefix);
    if (rotated) {
        text.append(std::to_string(key.rotations()) + ":");
    }
    text.append(crypto::to_hex(key.master()).view());
    if (rotated) {
        text.append(crypto::to_hex(key.first_master()).view());
    }
    text.append("\n");
    NewFile target(file);
    target.write(text.view());
    target.publish(NewFile::Existing::refuse);
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

std::string key_check_document(const SiteKey& key) {
    const std::string check = crypto::keyed_hash(key.subkey(SiteKey::Purpose::key_check), {key_check_name});
    const std::string start =
        key.rotations() == 0 ? R"({"version":1)" : lineage_check(key) + std::to_string(key.rotations());
    return start + R"(,"check":")" + crypto::to_hex(check) + R"("})";
}

KeyMatch match_key(Transaction& transaction, const SiteKey& key) {
    return match_key_check(transaction, key_check_document(key));
}

KeyMatch match_key_check(Transaction& transaction, std::string_view document) {
    const auto record = transaction.get(site_record_kind, key_check_name);
    if (!record) {
        return KeyMatch::unclaimed;
    }
    return crypto::same(record->body, document) ? KeyMatch::same : KeyMatch::other;
}

bool is_retired(Transaction& transaction, const SiteKey& key) {
    const std::string body = transaction.get(site_record_kind, key_check_name).value_or(Record{}).body;
    const std::string start = lineage_check(key);
    if (!body.starts_with(start)) {
        return false;
    }
    std::string_view rest = std::string_view(body).substr(start.size());
    return take_rotations(rest) > key.rotations();
}

void claim_store(Transaction& transaction, const SiteKey& key) {
    const Secret record_key = key.subkey(SiteKey::Purpose::record);
    const Secret audit_key = key.subkey(SiteKey::Purpose::audit);
    Ledger(transaction, record_key, audit_key, "")
        .put(site_record_kind, key_check_name, key_check_document(key));
}

}  // namespace aza
