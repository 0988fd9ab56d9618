#include "core/token_files/pskc.hpp"

#include "core/base/fault.hpp"
#include "core/token_files/pskc_encryption.hpp"

namespace aza {
namespace {

constexpr int largest_stated_drift = 2880;

/// In decimal digits, and empty when absent. An encrypted number is big-endian, or with some vendors text.
std::string pskc_number(const XmlElement* value, PskcDecryptor& decryptor) {
    if (value == nullptr || value->find({"EncryptedValue"}) == nullptr) {
        return value != nullptr ? std::string(value->text_at({"PlainValue"})) : "";
    }
    const Secret bytes = decryptor.decrypt(*value);
    if (bytes.size() > sizeof(std::uint64_t) || whole_number(bytes.view())) {
        return std::string(bytes.view());
    }
    std::uint64_t number = 0;
    for (const unsigned char byte : bytes.view()) {
        number = number << 8U | byte;
    }
    return std::to_string(number);
}

Secret pskc_seed(const XmlElement& key, PskcDecryptor& decryptor, const TokenList& list) {
    const XmlElement* value = key.find({"Data", "Secret"});
    if (value == nullptr) {
        list.refuse(key.line, "the seed is missing");
    }
    if (value->find({"EncryptedValue"}) != nullptr) {
        return decryptor.decrypt(*value);
    }
    std::optional<Secret> seed = secret_from_base64(value->text_at({"PlainValue"}));
    if (!seed) {
        list.refuse(value->line, "the seed is not Base64");
    }
    return std::move(*seed);
}

void add_pskc_key(const XmlElement& package, const XmlElement& key, PskcDecryptor& decryptor,
                  TokenList& list) {
    const std::string_view serial = package.text_at({"DeviceInfo", "SerialNo"});
    TokenEntry entry{
        .line = key.line,
        .serial = std::string(serial.empty() ? key.attribute_at({}, "Id") : serial),
        .manufacturer = std::string(package.text_at({"DeviceInfo", "Manufacturer"})),
        .model = std::string(package.text_at({"DeviceInfo", "Model"})),
        .digits = std::string(key.attribute_at({"AlgorithmParameters", "ResponseFormat"}, "Length")),
        .hash = std::string(key.text_at({"AlgorithmParameters", "Suite"}))};
    list.require_totp(entry, key.attribute_at({}, "Algorithm"));
    const std::string_view encoding = key.attribute_at({"AlgorithmParameters", "ResponseFormat"}, "Encoding");
    if (!encoding.empty() && encoding != "DECIMAL") {
        list.refuse(key.line, "the token's codes are not decimal digits");
    }
    entry.seed = pskc_seed(key, decryptor, list);
    entry.period = pskc_number(key.find({"Data", "TimeInterval"}), decryptor);
    const std::string drift = pskc_number(key.find({"Data", "TimeDrift"}), decryptor);
    const std::optional<int> steps = drift.empty() ? 0 : whole_number(drift);
    if (!steps || *steps < -largest_stated_drift || *steps > largest_stated_drift) {
        list.refuse(key.line, "TimeDrift must be at most " + std::to_string(largest_stated_drift) +
                                  " steps either way");
    }
    entry.drift_in_steps = *steps;
    list.add(std::move(entry));
}

}  // namespace

void read_pskc(std::string_view text, const AskTransportSecret& ask, TokenList& list) {
    const XmlElement container = parse_xml(text, list.file());
    if (container.name != "KeyContainer") {
        throw BadInput(list.file() + " is XML, but not PSKC (RFC 6030), which starts with a KeyContainer");
    }
    PskcDecryptor decryptor(container, ask, list);
    for (const XmlElement& package : container.children) {
        for (const XmlElement& key : package.children) {
            if (key.name == "Key") {
                add_pskc_key(package, key, decryptor, list);
            }
        }
    }
}

}  // namespace aza
