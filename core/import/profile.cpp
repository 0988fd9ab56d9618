#include "core/import/profile.hpp"

#include <sodium.h>

#include <algorithm>
#include <functional>
#include <map>

#include "core/base/fault.hpp"
#include "core/crypto/bcrypt.hpp"
#include "core/import/json_file.hpp"
#include "core/import/text_file.hpp"
#include "core/import/words.hpp"

namespace aza {
namespace {

/// "Dr. med. Zoë Beispiel" becomes "zoe.beispiel".
std::string user_id_from_name(const std::string& name) {
    std::string id = plain_words(name, ".");
    for (std::size_t before = 0; before != id.size();) {
        before = id.size();
        for (const std::string_view title :
             {"prof.", "pd.", "dr.", "dre.", "dott.", "med.", "dent.", "pract."}) {
            id.erase(0, id.starts_with(title) ? title.size() : 0);
        }
    }
    try {
        return checked_user_id(id);
    } catch (const BadInput&) {
        throw BadInput("no user id can be made from the name; give one with --user");
    }
}

/// Standard or URL-safe, with or without padding.
std::string base64_field(const JsonField& field) {
    const std::string& text = field.text();
    std::string bytes(text.size(), '\0');
    for (const int variant :
         {sodium_base64_VARIANT_ORIGINAL_NO_PADDING, sodium_base64_VARIANT_URLSAFE_NO_PADDING}) {
        std::size_t size = 0;
        if (sodium_base642bin(reinterpret_cast<unsigned char*>(bytes.data()), bytes.size(), text.data(),
                              text.size(), "= \r\n", &size, nullptr, variant) == 0) {
            return bytes.substr(0, size);
        }
    }
    field.refuse("is not Base64");
}

std::string bcrypt_field(const JsonField& field) {
    std::string hash(without_outer_space(field.text()));
    if (!crypto::bcrypt_cost(hash)) {
        field.refuse("is not a bcrypt hash, which has 60 characters and starts like $2b$12$");
    }
    return hash;
}

std::vector<std::string> backup_hashes_field(const JsonField& field) {
    std::vector<std::string> hashes;
    for (const std::string& text : field.texts()) {
        const auto digest = crypto::from_hex(without_outer_space(text));
        if (!digest || (!digest->empty() && digest->size() != crypto_hash_sha256_BYTES)) {
            field.refuse("has something other than a SHA-256 in hex at position " +
                         std::to_string(hashes.size() + 1));
        }
        // A hash that stood twice would let its code pass twice.
        const std::string hash = crypto::to_hex(*digest);
        hashes.push_back(std::find(hashes.begin(), hashes.end(), hash) == hashes.end() ? hash : "");
    }
    return hashes;
}

/// Checks one field of a person alone, so that the message can give its line.
std::string person_field(const JsonField& field, std::string Person::*member) {
    Person probe{"id", "name"};
    probe.*member = on_one_line(field.text());
    try {
        return checked_person(probe).*member;
    } catch (const BadInput& error) {
        refuse_line(field.file, field.line, error.what());
    }
}

/// False for a field that the desktop app's sign-in does not use.
bool take_profile_field(LegacyProfile& profile, const JsonField& field) {
    const std::string key = plain_words(field.key, "");
    if (key == "name") {
        profile.person.name = person_field(field, &Person::name);
    } else if (key == "specialty") {
        profile.person.specialty = field.is_null ? "" : person_field(field, &Person::specialty);
    } else if (key == "clinic") {
        profile.person.clinic = field.is_null ? "" : person_field(field, &Person::clinic);
    } else if (key == "passwordhash") {
        profile.password_hash = bcrypt_field(field);
    } else if (key == "totpactive") {
        profile.totp_active = !field.is_null && field.flag();
    } else if (key == "totpsecretenc") {
        profile.encrypted_secret = field.is_null ? "" : base64_field(field);
    } else if (key == "backupcodes") {
        profile.backup_codes = field.is_null ? std::vector<std::string>() : backup_hashes_field(field);
    } else {
        return false;
    }
    return true;
}

}  // namespace

LegacyProfile parse_profile(std::string_view bytes, const std::string& file,
                            const std::optional<std::string>& id) {
    LegacyProfile profile;
    std::string others;
    // Keys match in any spelling: a "TOTP_Active" kept as an unknown field would switch 2FA off in silence.
    std::map<std::string, std::size_t> lines;
    for (const JsonField& field : parse_json_fields(bytes, file)) {
        if (!take_profile_field(profile, field)) {
            others += (others.empty() ? "" : ",") + field.source;
        } else if (!lines.emplace(plain_words(field.key, ""), field.line).second) {
            field.refuse("appears twice, in different spellings");
        }
    }
    profile.other_fields = "{" + others + "}";

    if (profile.person.name.empty() || profile.password_hash.empty()) {
        refuse_line(file, 1,
                    std::string("the field '") + (profile.person.name.empty() ? "name" : "password_hash") +
                        "' is missing; is this the desktop app's kg_diktat_user_profile.json?");
    }
    if (profile.totp_active && profile.encrypted_secret.empty() &&
        std::all_of(profile.backup_codes.begin(), profile.backup_codes.end(),
                    std::mem_fn(&std::string::empty))) {
        refuse_line(
            file, lines["totpactive"],
            "'totp_active' is true, but there is neither 'totp_secret_enc' nor an unused backup code; "
            "invite this person with 'user add' instead");
    }
    profile.person.id = id ? checked_user_id(*id) : user_id_from_name(profile.person.name);
    return profile;
}

}  // namespace aza
