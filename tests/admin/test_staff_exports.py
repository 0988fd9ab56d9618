"""Staff lists as Excel, Active Directory and Entra export them."""

import json

import pytest

from support.admin_tool import SAMPLES

GUID = "3f2b8c1e-7a4d-4e0b-9c55-0d6a1b2c3d4e"
NORA = ["nora", "Nora Bär", "", ""]


@pytest.fixture
def read(tool, tmp_path):
    def dry_run(content, *options, status=0):
        file = tmp_path / "staff.csv"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        if status != 0:
            return tool.run("import", "staff", file, *options, status=status).stderr
        return [list(person.values()) for person in tool.json("import", "staff", file, "--dry-run", *options)]

    return dry_run


@pytest.mark.parametrize(
    "content",
    [
        "Identifiant;Nom;Prénom\nnora;Bär;Nora",
        "Nom d’utilisateur;Prénom;Nom de famille\nnora;Nora;Bär",
        "Utente;Nome;Cognome\nnora;Nora;Bär",
        "Nome utente;Cognome;Nome\nnora;Bär;Nora",
        "Benutzeranmeldename;Name;Vorname;Anzeigename\nnora;Bär;Nora;Nora Bär",
        '"Benutzer-\nname";"Vor-\nname";Nachname\nnora;Nora;Bär',
        'id,name\nnora,"Nora \r\nBär"',
        '#TYPE Selected.ADUser\n"SamAccountName","Name"\n"nora","Nora Bär"'.encode("utf-16"),
        "GivenName,Name,SamAccountName,Surname,UserPrincipalName\nNora,nbaer,nora,Bär,n@praxis.example",
        "givenName,sn,sAMAccountName,cn\nNora,Bär,nora,nbaer",
        "GivenName,Name,SamAccountName\nNora,Nora Bär,nora",
        f"id,displayName,givenName,surname,userPrincipalName\n{GUID},Nora Bär,Nora,Bär,nora",
        "version:v1.0\nNom [displayName] Obligatoire,Nom d'utilisateur [userPrincipalName] Obligatoire\n"
        "Nora Bär,nora",
    ],
)
def test_headings_of_every_language_and_directory_give_the_same_person(read, content):
    assert read(content) == [NORA]


def test_french_and_italian_lists_keep_specialty_and_clinic(read):
    expected = [["martina", "Martina Martin", "ORL", "Lac"]]
    assert read("Identifiant;Prénom;Nom;Spécialité;Cabinet\nmartina;Martina;Martin;ORL;Lac") == expected
    assert read("Utente;Nome;Cognome;Specialità;Studio\nmartina;Martina;Martin;ORL;Lac") == expected


def test_a_guid_never_becomes_a_user_name(read):
    rows = f"userPrincipalName,displayName,id\nnora@praxis.example,Nora Bär,{GUID}"
    assert read(rows)[0][0] == "nora@praxis.example"
    assert "GUID" in read(f"displayName,id\nNora Bär,{GUID}", status=2)


def test_a_list_with_its_own_ids_is_not_taken_for_a_directory_export(read):
    assert read("id,name,Nom,UserPrincipalName,Enabled\nnora,Nora Bär,x,n@praxis.example,False") == [NORA]


def test_a_name_that_holds_the_family_name_stays_as_it_is(read):
    assert read("id,name,surname\nnora,Nora Bär-Rey,Bär")[0][1] == "Nora Bär-Rey"
    assert read("id,name,SN\nnora,Nora Bär,4711") == [NORA]


def test_a_running_number_beside_a_login_is_not_chosen_in_silence(read):
    assert "'ID' and 'Identifiant'" in read("ID;Identifiant;Nom\n1;nora;Bär", status=2)


def test_a_line_break_in_a_profile_becomes_a_space(tool, tmp_path):
    profile = json.loads((SAMPLES / "profile-without-2fa.json").read_text())
    (tmp_path / "profile").write_text(json.dumps({**profile, "clinic": "Praxis XY\r\nSeestrasse 1\n"}))
    assert tool.json("import", "profile", tmp_path / "profile")["clinic"] == "Praxis XY Seestrasse 1"


def test_a_directory_export_invites_only_people_with_enabled_accounts(read, tool, tmp_path):
    name = "X'" + "Nora Bär".encode().hex() + "'"
    csvde = (
        "DN,objectClass,cn,name,sAMAccountName,userAccountControl,isCriticalSystemObject\n"
        '"OU=Praxis,DC=example",organizationalUnit,,Praxis,,,\n'
        '"CN=Alle,DC=example",group,Alle,Alle,Alle Leute,,\n'
        '"CN=PC1,DC=example",computer,PC1,PC1,PC1$,4096,FALSE\n'
        '"CN=Administrator,DC=example",user,Administrator,Administrator,Administrator,512,TRUE\n'
        '"CN=Muster\\\\, Ben,DC=example",user,"Muster, Ben","Muster, Ben",ben,514,\n'
        f"X'00',user,{name},{name},nora,66048,\n"
    )
    assert read(csvde) == [NORA]
    notices = tool.run("import", "staff", tmp_path / "staff.csv").stderr
    assert "Line 6 was left out: it is a disabled account." in notices
    entra = (
        "userPrincipalName,displayName,accountEnabled\nb,B,False\ng_x.example#EXT#@p.example,G,True\nc,C,True"
    )
    assert read(entra) == [["c", "C", "", ""]]


def test_an_id_may_hold_an_apostrophe(read, tool):
    assert read("id,name\nNora.D’Amico@praxis.example,Nora")[0][0] == "nora.d'amico@praxis.example"
    tool.add_user("nora.d'amico@praxis.example", "Lauter-Kranich-73!")
    assert tool.verify("Nora.D'Amico@praxis.example", "Lauter-Kranich-73!") == 0


@pytest.mark.parametrize(
    "name, codec, encoding",
    [
        ("Jörg Bär", "mac-roman", "macintosh"),
        ("Jörg Meier", "mac-roman", "mac-roman"),
        ("Émile Roux", "mac-roman", "macintosh"),
        ("Nicolò Rossi", "mac-roman", "macintosh"),
        ("Nora D’Amico", "mac-roman", "macintosh"),
        ("Ali Özkan", "cp850", "cp850"),
        ("Eva Übel", "cp850", "cp850"),
        ("Léa Roux", "cp850", "cp850"),
        ("Ana Šimić", "cp1250", "windows-1250"),
    ],
)
def test_an_unclear_code_page_is_named_and_can_be_stated(read, name, codec, encoding):
    content = f"id,name\na,{name}\n".encode(codec)
    message = read(content, status=2)
    assert "line 2" in message and "--encoding" in message
    assert any(f"'{word}' in" in message for word in name.split())
    assert read(content, "--encoding", encoding)[0][1] == name


@pytest.mark.parametrize(
    "name", ["Miloš Štefan", "Žana Saša", "Nora D’Amico", "Søren Kjær", "Rey–Weiß", "MÜLLER"]
)
def test_windows_1252_needs_no_option(read, name):
    assert read(f"id,name\na,{name}\n".encode("cp1252"))[0][1] == name


def test_a_stated_encoding_that_cannot_be_right_is_refused(read):
    for encoding in ("", "klingon", "ascii//IGNORE"):
        assert "is unknown" in read("id,name\na,Bär", f"--encoding={encoding}", status=2)
    assert "is UTF-8" in read("id,name\na,Bär", "--encoding", "macintosh", status=2)


@pytest.mark.parametrize("name", ["J?rg", "Ren?", "J\ufffdrg", "JÃ¶rg"])
def test_letters_that_an_export_lost_are_not_imported(read, name):
    assert "UTF-8" in read(f"id,name\na,{name}", status=2)
