#include "core/accounts/documents.hpp"

#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include "core/base/fault.hpp"

namespace aza {
namespace documents {

using Json = nlohmann::json;
/// Release 1.0.0 drops the fields that it does not know when it saves. An account's version is higher so that
/// it refuses instead, also in a restored backup, which has no schema version.
template <class Document>
constexpr int version = std::is_same_v<Document, Account> ? 2 : 1;
/// Far beyond any real count or date, and small enough for sums not to overflow.
constexpr std::int64_t largest_number = std::int64_t{1} << 48;

// An enumerator is stored as the name at its position.
constexpr std::array<std::string_view, 2> stored_names(Role /*unused*/) {
    return {"staff", "admin"};
}
constexpr std::array<std::string_view, 4> stored_names(Language /*unused*/) {
    return {"de", "fr", "it", "en"};
}
constexpr std::array<std::string_view, 2> stored_names(Theme /*unused*/) {
    return {"light", "dark"};
}
constexpr std::array<std::string_view, 3> stored_names(otp::Hash /*unused*/) {
    return {"SHA1", "SHA256", "SHA512"};
}
constexpr std::array<std::string_view, 4> stored_names(Recap::AdminAction::Kind /*unused*/) {
    return {"disabled", "enabled", "unlocked", "reset"};
}

void expect(bool condition) {
    if (!condition) {
        throw Fault(Fault::Kind::damaged_record,
                    "a stored document is not in a form that this release wrote");
    }
}

/// Binary, which is stored in hex.
struct Bytes {
    std::string& value;
};

/// A field that release 1.0.0 did not write keeps its default where it is absent.
enum class Presence { required, optional };

// Each `fields` is the stored form of one type, for both directions. Its names must never change.

void fields(auto& field, Person& person) {
    field("id", person.id);
    field("name", person.name);
    field("specialty", person.specialty);
    field("clinic", person.clinic);
    field("email", person.email, Presence::optional);
    field("groups", person.groups, Presence::optional);
}

void fields(auto& field, Preferences& preferences) {
    field("language", preferences.language);
    field("large_text", preferences.large_text);
    field("theme", preferences.theme);
}

void fields(auto& field, SealedVault& vault) {
    // A lock's reach follows its salt, in two bytes. Release 1.0.0 then refuses the record, whereas it would
    // drop a field of its own, and with it the key.
    VaultLock& lock = vault.lock;
    if (lock.reach > 0) {
        lock.salt += {static_cast<char>(lock.reach >> 8U), static_cast<char>(lock.reach)};
    }
    Bytes salt{lock.salt};
    Bytes box{vault.box};
    field("salt", salt);
    field("passes", vault.lock.cost.passes);
    field("memory_kib", vault.lock.cost.memory_kib);
    field("box", box);
    if (lock.salt.size() == crypto::salt_size + 2) {
        lock.reach = 256U * static_cast<unsigned char>(lock.salt[crypto::salt_size]) +
                     static_cast<unsigned char>(lock.salt.back());
        lock.salt.resize(crypto::salt_size);
    }
    expect(vault.lock.legacy() || vault.lock.salt.size() == crypto::salt_size);
}

void fields(auto& field, Attempts& attempts) {
    field("times", attempts.times);
}

void fields(auto& field, QuickReturn& quick_return) {
    field("since", quick_return.since);
    field("wrong_in_a_row", quick_return.wrong_in_a_row);
    field("wrong_in_all", quick_return.wrong_in_all);
    field("wrong_from_reader", quick_return.wrong_from_reader, Presence::optional);
}

void fields(auto& field, Recap::AdminAction& action) {
    field("kind", action.kind);
    field("time", action.time);
}

void fields(auto& field, Recap& recap) {
    field("last_sign_in", recap.last_sign_in);
    field("last_terminal", recap.last_terminal);
    field("failed_attempts", recap.failed_attempts);
    field("admin_actions", recap.admin_actions);
}

void fields(auto& field, EnrolledPhone& phone) {
    field("number", phone.number);
    field("last_used", phone.last_used);
    field("used_steps", phone.used_steps);
}

void fields(auto& field, HeldToken& token) {
    field("serial", token.serial);
    field("digits", token.digits);
    field("last_used", token.last_used);
}

void fields(auto& field, otp::TokenClock::FirstCode& code) {
    field("step", code.step);
    field("typed", code.typed);
    field("account", code.account);
}

void fields(auto& field, Token& token) {
    Bytes seed{token.sealed_seed};
    field("serial", token.serial);
    field("model", token.model);
    field("seed", seed);
    field("hash", token.hash);
    field("digits", token.digits);
    field("period", token.period);
    field("imported", token.imported);
    field("holder", token.holder);
    field("last_used", token.last_used);
    field("drift", token.clock.drift);
    field("used_steps", token.clock.used_steps);
    field("first_code", token.clock.first_code);
    field("claim_attempts", token.claim_attempts);
    expect((token.digits == 6 || token.digits == 8) && token.period > Seconds{0});
}

void fields(auto& field, Account& account) {
    field("person", account.person);
    field("created", account.created);
    field("role", account.role, Presence::optional);
    field("preferences", account.preferences, Presence::optional);
    field("other_fields", account.other_fields);
    field("disabled", account.disabled);
    field("removed", account.removed);
    field("revocations", account.revocations);
    field("credential_changes", account.credential_changes);
    field("arrivals", account.arrivals);
    field("signed_out", account.signed_out, Presence::optional);
    field("vault", account.vault);
    field("totp_active", account.totp_active);
    field("backup_codes_left", account.backup_codes_left);
    field("renewal_advised", account.renewal_advised);
    field("must_enroll", account.must_enroll);
    field("enrollments", account.enrollments, Presence::optional);
    field("invitation", account.invitation);
    field("invitation_expires", account.invitation_expires);
    field("was_reset", account.was_reset);
    field("pin_salt", account.pin_salt);
    field("pin", account.pin);
    field("badge", account.badge);
    field("password_attempts", account.password_attempts);
    field("code_attempts", account.code_attempts);
    field("wrong_codes_in_a_row", account.wrong_codes_in_a_row);
    field("used_steps", account.used_steps);
    field("phones", account.phones, Presence::optional);
    field("tokens", account.tokens, Presence::optional);
    field("quick_return", account.quick_return);
    field("recap", account.recap);
}

void fields(auto& field, TerminalRecord& terminal) {
    field("recent_users", terminal.recent_users);
    field("unknown_names", terminal.unknown_names);
    field("invitation_attempts", terminal.invitation_attempts);
    field("delivered_note", terminal.delivered_note);
}

void fields(auto& field, OpenSignIn& sign_in) {
    field("id", sign_in.id);
    field("account", sign_in.account);
    field("ticket_ids", sign_in.ticket_ids);
    field("method", sign_in.method);
    field("full_sign_in", sign_in.full_sign_in);
    field("since", sign_in.since);
    field("locked", sign_in.locked);
    field("instance", sign_in.instance);
    field("boot_id", sign_in.boot_id);
    field("signed_out", sign_in.signed_out, Presence::optional);
    field("revocations", sign_in.revocations, Presence::optional);
}

void fields(auto& field, OpenSignIns& open) {
    field("sign_ins", open.sign_ins);
}

void fields(auto& field, AccountCounts& counts) {
    field("legacy_accounts", counts.legacy_accounts);
    field("bcrypt_cost", counts.bcrypt_cost);
    field("people_changes", counts.people_changes, Presence::optional);
}

void fields(auto& field, LastBackup& backup) {
    field("made", backup.made);
}

void fields(auto& field, Pointer& pointer) {
    field("account", pointer.account);
}

void fields(auto& field, JournalRecord::Note& note) {
    field("id", note.id);
    field("time", note.time);
    field("account", note.event.account);
    field("action", note.event.action);
    field("method", note.event.method);
    field("outcome", note.event.outcome);
    field("detail", note.event.detail);
    field("sign_in_id", note.sign_in_id, Presence::optional);
}

void fields(auto& field, JournalRecord& journal) {
    field("notes", journal.notes);
    field("store_held_account", journal.store_held_account);
}

template <class Value>
constexpr bool is_optional = requires(Value value) {
    value.has_value();
};
template <class Value>
constexpr bool is_map = requires {
    typename Value::mapped_type;
};
template <class Value>
constexpr bool is_list = requires(Value value) {
    value.emplace_back();
};

template <class Value>
Json write(Value& value) {
    Json json;
    if constexpr (std::is_integral_v<Value> || std::is_same_v<Value, std::string>) {
        json = value;
    } else if constexpr (std::is_enum_v<Value>) {
        json = stored_names(value).at(static_cast<std::size_t>(value));
    } else if constexpr (std::is_same_v<Value, Time>) {
        json = value.time_since_epoch().count();
    } else if constexpr (std::is_same_v<Value, Seconds>) {
        json = value.count();
    } else if constexpr (std::is_same_v<Value, Bytes>) {
        json = crypto::to_hex(value.value);
    } else if constexpr (is_optional<Value>) {
        json = value ? write(*value) : Json();
    } else if constexpr (is_map<Value>) {
        json = Json::object();
        for (auto& [key, item] : value) {
            json[key] = write(item);
        }
    } else if constexpr (is_list<Value>) {
        json = Json::array();
        for (auto& item : value) {
            json.push_back(write(item));
        }
    } else {
        auto field = [&json](const char* name, auto& member, Presence = Presence::required) {
            json[name] = write(member);
        };
        fields(field, value);
    }
    return json;
}

std::int64_t read_number(const Json& json, std::int64_t lowest, std::int64_t highest) {
    expect(json.is_number_integer());
    const auto number = json.get<std::int64_t>();
    expect(number >= lowest && number <= std::min(highest, largest_number));
    return number;
}

template <class Value>
void read(const Json& json, Value& value) {
    if constexpr (std::is_same_v<Value, bool> || std::is_same_v<Value, std::string>) {
        json.get_to(value);
    } else if constexpr (std::is_enum_v<Value>) {
        const auto names = stored_names(value);
        const auto* found = std::find(names.begin(), names.end(), json.get<std::string>());
        expect(found != names.end());
        value = static_cast<Value>(found - names.begin());
    } else if constexpr (std::is_integral_v<Value>) {
        value = static_cast<Value>(read_number(json, 0, std::numeric_limits<Value>::max()));
    } else if constexpr (std::is_same_v<Value, Time>) {
        value = Time{Seconds{read_number(json, -largest_number, largest_number)}};
    } else if constexpr (std::is_same_v<Value, Seconds>) {
        value = Seconds{read_number(json, -largest_number, largest_number)};
    } else if constexpr (std::is_same_v<Value, Bytes>) {
        const auto bytes = crypto::from_hex(json.get<std::string>());
        expect(bytes.has_value());
        value.value = *bytes;
    } else if constexpr (is_optional<Value>) {
        if (!json.is_null()) {
            read(json, value.emplace());
        }
    } else if constexpr (is_map<Value>) {
        expect(json.is_object());
        for (auto item = json.begin(); item != json.end(); ++item) {
            read(item.value(), value[item.key()]);
        }
    } else if constexpr (is_list<Value>) {
        expect(json.is_array());
        for (const Json& item : json) {
            read(item, value.emplace_back());
        }
    } else {
        auto field = [&json](const char* name, auto& member, Presence presence = Presence::required) {
            if (presence == Presence::required || json.contains(name)) {
                read(json.at(name), member);
            }
        };
        fields(field, value);
    }
}

}  // namespace documents

template <class Document>
Document parse_document(std::string_view text) {
    Document document;
    try {
        const documents::Json json = documents::Json::parse(text);
        if (documents::read_number(json.at("version"), 1, documents::largest_number) >
            documents::version<Document>) {
            throw Fault(Fault::Kind::newer_store, "a stored document was written by a newer release");
        }
        documents::read(json, document);
    } catch (const documents::Json::exception&) {
        documents::expect(false);
    }
    return document;
}

template <class Document>
std::string format_document(Document document) {
    documents::Json json = documents::write(document);
    json["version"] = documents::version<Document>;
    return json.dump();
}

template Account parse_document(std::string_view);
template Token parse_document(std::string_view);
template TerminalRecord parse_document(std::string_view);
template OpenSignIns parse_document(std::string_view);
template AccountCounts parse_document(std::string_view);
template LastBackup parse_document(std::string_view);
template Pointer parse_document(std::string_view);
template JournalRecord parse_document(std::string_view);
template std::string format_document(Account);
template std::string format_document(Token);
template std::string format_document(TerminalRecord);
template std::string format_document(OpenSignIns);
template std::string format_document(AccountCounts);
template std::string format_document(LastBackup);
template std::string format_document(Pointer);
template std::string format_document(JournalRecord);

}  // namespace aza
