#include "app/sso/pages.hpp"

#include <array>

namespace aza::sso {
namespace {

/// In the order of Language.
using Translated = std::array<const char*, 4>;

constexpr Translated language_tags{"de", "fr", "it", "en"};
constexpr Translated sign_in_at_terminal{
    "Bitte melden Sie sich an einem Terminal der Praxis an.",
    "Veuillez vous connecter à un terminal du cabinet.",
    "Acceda da un terminale dello studio.",
    "Please sign in at one of the practice’s terminals.",
};
constexpr Translated sign_in_anew{
    "Bitte melden Sie sich am Terminal ab und wieder an.",
    "Veuillez vous déconnecter du terminal, puis vous reconnecter.",
    "Esca dal terminale e acceda di nuovo.",
    "Please sign out at the terminal, and sign in again.",
};
constexpr Translated not_for_this_person{
    "Diese Anwendung ist für Sie nicht freigegeben. Bitte wenden Sie sich an die Praxisleitung.",
    "Vous n’avez pas accès à cette application. Veuillez vous adresser à la direction du cabinet.",
    "Non ha accesso a questa applicazione. Si rivolga alla direzione dello studio.",
    "You have no access to this application. Please ask the practice’s manager.",
};
constexpr Translated pin_is_not_enough{
    "Für diese Anwendung genügt die PIN nicht. Bitte melden Sie sich ab, und mit Passwort und Code wieder "
    "an.",
    "Le PIN ne suffit pas pour cette application. Déconnectez-vous, puis utilisez le mot de passe et un "
    "code.",
    "Per questa applicazione il PIN non basta. Esca e acceda di nuovo con password e codice.",
    "A PIN is not enough for this application. Please sign out, and sign in with your password and a code.",
};
constexpr Translated password_is_not_enough{
    "Diese Anwendung verlangt einen zweiten Faktor. Richten Sie ihn im Profil ein, und melden Sie sich neu "
    "an.",
    "Cette application exige un second facteur. Configurez-le dans votre profil, puis reconnectez-vous.",
    "Questa applicazione richiede un secondo fattore. Lo configuri nel profilo e acceda di nuovo.",
    "This application needs a second factor. Set one up in your profile, and sign in again.",
};
constexpr Translated wrongly_set_up{
    "Diese Anwendung ist nicht richtig eingerichtet. Bitte wenden Sie sich an die Praxisleitung.",
    "Cette application est mal configurée. Veuillez vous adresser à la direction du cabinet.",
    "Questa applicazione non è configurata correttamente. Si rivolga alla direzione dello studio.",
    "This application is not set up correctly. Please tell the practice’s manager.",
};
constexpr Translated out_of_service{
    "Die Anmeldung ist zurzeit nicht möglich. Bitte versuchen Sie es gleich noch einmal.",
    "La connexion est impossible pour le moment. Veuillez réessayer dans un instant.",
    "Al momento l’accesso non è possibile. Riprovi tra poco.",
    "Logins are not possible at the moment. Please try again shortly.",
};

/// `cause` is for whoever is asked for help, who finds it in the manual.
Response plain_page(unsigned status, const Translated& text, const char* cause, Language language) {
    const auto index = static_cast<std::size_t>(language);
    return {status,
            {{"Content-Type", "text/html; charset=utf-8"}},
            std::string("<!DOCTYPE html>\n<html lang=\"") + language_tags.at(index) +
                "\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n"
                "<title>AzA</title>\n"
                "<style>body{font:1.6rem/1.4 sans-serif;max-width:32em;margin:25vh auto 0;padding:0 1em}"
                "code{font-size:1rem;color:#555}</style>\n<p>" +
                text.at(index) + "</p>\n<p><code>" + cause + "</code></p>\n</html>\n"};
}

}  // namespace

Response refusal_page(Cause cause, Language language) {
    const auto page = [&](unsigned status, const Translated& text) {
        return plain_page(status, text, cause_name(cause), language);
    };
    switch (cause) {
        case Cause::unknown_client:
        case Cause::wrong_redirect_uri:
        case Cause::bad_request: return page(400, wrongly_set_up);
        case Cause::foreign_ticket: return page(403, wrongly_set_up);
        case Cause::ticket_expired:
        case Cause::ticket_used: return page(403, sign_in_anew);
        case Cause::not_in_group: return page(403, not_for_this_person);
        case Cause::pin_refused: return page(403, pin_is_not_enough);
        case Cause::password_alone: return page(403, password_is_not_enough);
        default: return page(403, sign_in_at_terminal);
    }
}

Response unavailable_page(Language language) {
    return plain_page(503, out_of_service, "unavailable", language);
}

}  // namespace aza::sso
