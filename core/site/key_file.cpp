#include "core/site/key_file.hpp"

#include <sodium.h>

#include "core/base/fault.hpp"
#include "core/base/files.hpp"
#include "core/site/ledger.hpp"

namespace aza {
namespace {

constexpr std::string_view key_file_prefix = "aza-site-key-1:";
constexpr std::string_view key_check_name = "key_check";

std::string key_check_document(const SiteKey& key) {
    const std::string check = crypto::keyed_hash(key.subkey(SiteKey::Purpose::key_check), {key_check_name});
    return R"({"version":1,"check":")" + crypto::to_hex(check) + R"("})";
}

std::optional<SiteKey> key_from_text(std::string_view text) {
    if (!text.starts_with(key_file_prefix)) {
        return std::nullopt;
    }
    text.remove_prefix(key_file_prefix.size());
    Secret master(crypto::key_size);
    std::size_t size = 0;
    if (sodium_hex2bin(master.data(), master.size(), text.data(), text.size(), " \r\n", &size, nullptr) !=
            0 ||
        size != master.size()) {
        return std::nullopt;
    }
    return SiteKey(std::move(master));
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
    Secret text(key_file_prefix);
    text.append(crypto::to_hex(key.master()).view());
    text.append("\n");
    NewFile target(file);
    target.write(text.view());
    target.publish(NewFile::Existing::refuse);
} catch (const std::system_error& error) {
    throw Fault(Fault::Kind::storage, error.what());
}

KeyMatch match_key(Transaction& transaction, const SiteKey& key) {
    const auto record = transaction.get(site_record_kind, key_check_name);
    if (!record) {
        return KeyMatch::unclaimed;
    }
    return crypto::same(record->body, key_check_document(key)) ? KeyMatch::same : KeyMatch::other;
}

void claim_store(Transaction& transaction, const SiteKey& key) {
    const Secret record_key = key.subkey(SiteKey::Purpose::record);
    const Secret audit_key = key.subkey(SiteKey::Purpose::audit);
    Ledger(transaction, record_key, audit_key, "")
        .put(site_record_kind, key_check_name, key_check_document(key));
}

}  // namespace aza
