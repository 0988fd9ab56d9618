#include "core/import/staff_columns.hpp"

#include <string>
#include <utility>
#include <vector>

#include "core/import/words.hpp"

namespace aza {

std::optional<StaffHeading> staff_heading(std::string_view heading) {
    using enum StaffColumn;
    static const std::vector<std::pair<StaffHeading, std::string_view>> headings = {
        {{id}, " id user userid username login benutzer benutzerid benutzername kurzel kuerzel kennung "},
        {{id, 1},
         " loginname logonname userlogonname anmeldename benutzeranmeldename benutzerkennung identifiant"
         " utilisateur nomdutilisateur nomutilisateur idutilisateur nomdouverturedesessiondelutilisateur"
         " utente nomeutente idutente identificativo nomeaccessoutente "},
        {{id, 2, true}, " samaccountname "},
        {{id, 3, true},
         " userprincipalname upn benutzerprinzipalname nomdutilisateurprincipal nomprincipaldelutilisateur"
         " nomprincipaldutilisateur nomeentitautente nomedellentitautente nomeprincipaleutente "},
        {{id, 4}, " uid sigle sigla "},
        {{full_name}, " fullname displayname anzeigename "},
        {{full_name, 1},
         " vollstandigername vollername nomcomplet nomaffiche nomdaffichage nomecompleto nomevisualizzato "},
        {{name}, " name "},
        {{name, 1}, " nom nome "},
        {{name, 2},
         " cn namevorname vornamename vorundnachname nometprenom prenometnom nomprenom prenomnom"
         " nomeecognome cognomeenome nominativo "},
        {{first_name}, " firstname givenname vorname "},
        {{first_name, 1}, " forename prenom prenoms "},
        {{last_name}, " lastname surname familyname nachname familienname "},
        {{last_name, 1}, " nomdefamille cognome "},
        {{last_name, 2}, " sn "},
        {{email},
         " email mail emailaddress mailaddress emailadresse mailadresse courriel adresseemail adressemail"
         " adresseelectronique adressedemessagerie postaelettronica indirizzoemail indirizzomail"
         " indirizzodipostaelettronica "},
        {{groups}, " groups group gruppen gruppe groupes groupe gruppi gruppo "},
        {{specialty}, " specialty speciality fachgebiet fachrichtung fachbereich "},
        {{specialty, 1}, " specialite specialisation specialita specializzazione "},
        {{clinic}, " clinic practice praxis klinik "},
        {{clinic, 1}, " cabinet cabinetmedical clinique studio studiomedico clinica ambulatorio "},
        {{object_class}, " objectclass "},
        {{enabled}, " enabled accountenabled "},
        {{blocked}, " blockcredential "},
        {{account_control}, " useraccountcontrol "},
        {{built_in}, " iscriticalsystemobject "},
    };
    const auto look_up = [](std::string_view text) -> std::optional<StaffHeading> {
        const std::string word = " " + plain_words(text, "") + " ";
        for (const auto& [meaning, words] : headings) {
            if (words.find(word) != std::string_view::npos) {
                return meaning;
            }
        }
        return std::nullopt;
    };
    if (const auto whole = look_up(heading)) {
        return whole;
    }
    // Entra's templates name the property in brackets, in every language: "Nom [displayName] Obligatoire".
    const std::size_t open = heading.find('[');
    const std::size_t close = heading.find(']', open);
    const auto property =
        close == std::string_view::npos ? std::nullopt : look_up(heading.substr(open, close - open));
    // There, "Block sign in [accountEnabled]" says the opposite of its property.
    return property && property->column != enabled ? property : std::nullopt;
}

}  // namespace aza
