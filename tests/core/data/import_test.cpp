#include "core/import/profile.hpp"
#include "core/import/staff_list.hpp"
#include "core/import/text_file.hpp"
#include "tests/core/data/helpers.hpp"

namespace aza::test {
namespace {

using namespace std::string_literals;

std::string profile_with(const std::string& more) {
    return R"({"name": "Prof. Dr. med. Zoë Müller-Lüthi", "password_hash": )"
           R"("$2b$12$mFqxGiVWBnlbTJOvqLcQhutmnu6sa4dSC.izRPc8aM8Un8S1QZq0e",)"
           "\n" +
           more + "}";
}

}  // namespace

TEST_CASE("import: every encoding and line end gives the same text") {
    for (const std::string& bytes :
         {"Zoë\nŠ"s, "\ufeffZoë\r\nŠ"s, "Zoë\rŠ\x1a"s, "Zo\xeb\r\n\x8a"s,
          "\xff\xfeZ\0o\0\xeb\0\r\0\n\0\x60\x01"s, "\xfe\xff\0Z\0o\0\xeb\0\n\x01\x60"s,
          "Z\0o\0\xeb\0\n\0\x60\x01"s, "\0Z\0o\0\xeb\0\n\x01\x60"s}) {
        CHECK(decode_text(bytes, "f", 100) == "Zoë\nŠ");
    }
}

TEST_CASE("import: text of doubtful encoding is refused with its line") {
    for (const std::string& bytes : {"Zoë\nZo\xeb"s, "a\nJ\x81rg"s, "a\nJ\x9frg"s, "a\n\xc8\xe2\xe0\xed"s,
                                     "\ufeffa\n\xeb"s, "\xff\xfe\n\0x"s, "some longer text\nwith a \0"s}) {
        CHECK(refused_with("f, line 2", [&] { decode_text(bytes, "f", 100); }));
    }
    CHECK(refused_with("workbook", [] { decode_text("PK\x03\x04", "f", 100); }));
    CHECK(refused_with("limit of 1 KiB", [] { decode_text(std::string(1025, 'a'), "f", 1024); }));
}

TEST_CASE("import: staff lists as people save them") {
    for (const char* text : {"id,name,clinic\nzoe,Zoë Muster,\"A, B\"",
                             "sep=;\nPraxis; NAME ;Kürzel\nA, B;Zoë Muster\u00a0; Zoe\n",
                             "The \"new\" list\n\nUser-ID\tName\tKlinik\t\n\t\t\nzoe\tZoë Muster\tA, B\t\n",
                             ("Benutzer;Name;Vorname;Praxis;Telefon\nzoe;Muster;Zoë;A, B;1\n;;;;2\n"
                              "Benutzer;Name;Vorname;Praxis;Telefon"),
                             ",\"id\",\"name\",\"surname\",\"practice\"\n0, \"zoe\",Zoë,Muster,\"A, B\"\n"}) {
        CAPTURE(std::string(text));
        const StaffList list = parse_staff_list(text, "f");
        REQUIRE(list.members.size() == 1);
        const Person& person = list.members.front().person;
        CHECK(person.id + "|" + person.name + "|" + person.clinic == "zoe|Zoë Muster|A, B");
    }
}

TEST_CASE("import: a broken staff list is refused with line and cause") {
    const auto refused = [](const std::string& text, const char* words) {
        return refused_with(words, [&] { parse_staff_list(text, "f"); });
    };
    CHECK(refused("Title\nname,clinic\nA,B", "line 2: there is no header"));
    CHECK(refused("id,login,name\na,b,c", "line 1: the columns 'id' and 'login'"));
    CHECK(refused("id,name\n", "nobody"));
    CHECK(refused("id,name\n\na,Muster, Jürg", "line 3: the row has more cells"));
    CHECK(refused("id,name\na,\"A\nb,B\n", "line 2: a quote is opened"));
    CHECK(refused("id,name\na,\"A\"x", "line 2: a stray"));
    CHECK(refused("id,name,note\na,A,\"two\nlines\"\nA ,B", "line 4: the user 'a' is already on line 2"));
    CHECK(refused("id,name\na b,A", "line 2: the user id"));
    CHECK(refused("id,name\na,A" + std::string(2000, ',') + "x", "more columns than the limit"));
}

TEST_CASE("import: a profile gives an id, both kinds of Base64, and its unknown fields") {
    const std::string hash(64, 'A');
    const auto profile = parse_profile(
        profile_with(R"("TOTP_Active": true, "totp_secret_enc": "-_8", "x": {"y": [1]}, "backup_codes": [")" +
                     hash + R"(", "", ")" + hash + R"("])"),
        "f", {});
    CHECK(profile.person.id == "zoe.muller.luthi");
    CHECK(profile.totp_active);
    CHECK(profile.encrypted_secret == "\xfb\xff");
    CHECK(profile.backup_codes == std::vector<std::string>{std::string(64, 'a'), "", ""});
    CHECK(profile.other_fields == R"({"x":{"y":[1]}})");
    CHECK(parse_profile(profile_with(R"("totp_secret_enc": "+/8=")"), "f", "Anna").encrypted_secret ==
          "\xfb\xff");
}

TEST_CASE("import: a broken profile is refused with line and cause") {
    const auto refused = [](const std::string& more, const char* words) {
        return refused_with("f, line 2: "s + words, [&] { parse_profile(profile_with(more), "f", {}); });
    };
    CHECK(refused(R"("totp_active": "false")", "'totp_active' must be true or false"));
    CHECK(refused(R"("totp_active": true)", "'totp_active' is true, but"));
    CHECK(refused(R"("totp_secret_enc": "?")", "'totp_secret_enc' is not Base64"));
    CHECK(refused(R"("backup_codes": ["A1B2C3D4"])", "'backup_codes' has something other"));
    CHECK(refused(R"("name": "B")", "the key 'name' appears twice"));
    CHECK(refused("", "not valid JSON"));
    CHECK(refused(R"("x": 1e999)", "not valid JSON"));
    CHECK(refused(R"("x": )" + std::string(100'000, '['), "nested deeper"));
    CHECK(refused_with("'password_hash' is missing", [] { parse_profile(R"({"name": "A"})", "f", {}); }));
}

}  // namespace aza::test
