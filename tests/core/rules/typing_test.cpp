// Codes and passwords as people paste and type them.
#include "core/accounts/password_rules.hpp"
#include "tests/core/rules/practice.hpp"

namespace aza::test::rules {
namespace {

std::vector<std::string> pasted_forms(std::string_view code) {
    std::vector<std::string> forms;
    for (const char* gap :
         {"\u00A0", "\u202F", "\u2009", "\u3000", "\t", "\u200B", "\u00AD", "\u2011", "\u2013", "\u2212"}) {
        forms.push_back(std::string(code).insert(3, gap));
    }
    forms.push_back("\uFEFF\u202A" + std::string(code) + "\u202C\r\n");
    std::string full_width;
    std::string arabic_digits;
    for (const char character : code) {
        const int point = 0xFEE0 + character;
        full_width +=
            {'\xEF', static_cast<char>(0x80 | (point >> 6 & 0x3F)), static_cast<char>(0x80 | (point & 0x3F))};
        arabic_digits += character >= '0' && character <= '9'
                             ? std::string{'\xD9', static_cast<char>(0xA0 + character - '0')}
                             : std::string{character};
    }
    forms.push_back(full_width);
    forms.push_back(arabic_digits);
    return forms;
}

std::optional<Reason> objection_to(const char* password, const char* name = "Anna Müller") {
    return password_objection(Secret(std::string_view(password)), {"anna", name}, "Praxis Bächli");
}

}  // namespace

TEST_CASE_FIXTURE(Practice, "every kind of code passes with any space or dash, and in other digits") {
    add_with_pin();
    const Secret invitation = std::move(admin().invite({{"beat", "Beat"}}).front().code);
    Terminal here = terminal();
    for (std::size_t form = 0; form < pasted_forms(right_pin).size(); ++form) {
        CAPTURE(form);
        advance(300s);
        CHECK(is<NeedNewPassword>(here.gate.invitation(Secret(pasted_forms(invitation.view())[form]))));
        CHECK(is<Grant>(here.sign_in(pasted_forms(next_code().view())[form])));
        CHECK(is<Grant>(here.pin(pasted_forms(right_pin)[form])));
        const auto codes = texts(expect<ShowBackupCodes>(authorize(here, Change::new_backup_codes)));
        expect<Changed>(here.gate.confirm_backup_codes());
        CHECK(is<Grant>(here.sign_in(pasted_forms(codes[0])[form])));
        here.leave();
        sign_in(here);
    }
    authorize(here, Change::pin);
    CHECK(is<Changed>(here.gate.new_pin(Secret("７３０ ５１８"))));
    CHECK(is<Grant>(here.pin("730518")));
}

TEST_CASE("a guessable password is refused in any case, spelling and keyboard layout") {
    for (const char* password : {"Müller12", "MÜLLER12", "mÜller12", "Mueller12", "MUELLER12", "Muller12",
                                 "BÄCHLI2027", "Baechli2027"}) {
        CAPTURE(password);
        CHECK(objection_to(password) == Reason::password_personal);
    }
    CHECK(objection_to("BÄRTSCHI12", "Jörg Baertschi") == Reason::password_personal);
    CHECK(objection_to("Simicevic12", "Ana Šimićević") == Reason::password_personal);
    for (const char* password :
         {"ZÜRICH12", "GENÈVE2027", "FRÜHLING1", "Fruhling1", "Pässwörd1", "ｐａｓｓｗｏｒｄ１"}) {
        CAPTURE(password);
        CHECK(objection_to(password).has_value());
    }
    for (const char* password :
         {"qwertzuiopü", "QWERTZUIOPÜ", "üpoiuztrewq", "asdfghjklöä", "fghjklöä", "yxcvbnm,.-", "qwertzuiopè",
          "asdfghjkléà", "qsdfghjklmù", "wxcvbn,;:!", "asdfghjklòàù", "&é\"'(-è_çà",
          "+\"*ç%&/()=", "!\"§$%&/()=", "1qay2wsx3edc"}) {
        CAPTURE(password);
        CHECK(objection_to(password).has_value());
    }
    for (const char* password : {"Föhn-Küche-48-Säge", "GRÜNER TEE AM ÜETLIBERG", "k7#Qp2xV",
                                 "élan çà et là 93", "ночной трамвай 48"}) {
        CAPTURE(password);
        CHECK_FALSE(objection_to(password).has_value());
    }
}

}  // namespace aza::test::rules
