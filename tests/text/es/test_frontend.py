from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.errors import InputError
from inritsu.languages import get_language
from inritsu.text.es.frontend import breath_group_starts
from inritsu.utterance import Transcript, from_dictionary

analyse = get_language("es").front_end(None, None)


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("en 1921 nació", "en mil novecientos veintiuno nació"),
        ("21 días, 201 personas y 1 vez", "veintiún días, doscientas una personas y una vez"),
        ("21.000 y 2 500 000", "veintiún mil y dos millones quinientos mil"),
        ("1.000.000 € o $1", "un millón de euros o un dólar"),
        ("3,05 y -5 °C", "tres coma cero cinco y menos cinco grados centígrados"),
        ("el 15% a 80 km/h", "el quince por ciento a ochenta kilómetros por hora"),
        ("el 1.er piso, la 2.ª y el 40º", "el primer piso, la segunda y el cuadragésimo"),
        ("el 03/05/2001 a las 21:30", "el tres de mayo de dos mil uno a las veintiuna y treinta"),
        ("Isabel II, siglo XIX, Juan XXIII", "Isabel segunda, siglo diecinueve, Juan veintitrés"),
        ("La Sra. Gil, p. ej., y J. R. Ruiz", "La señora Gil, por ejemplo, y jota erre Ruiz"),
        ("peras, etc. Luego, uvas, etc", "peras, etcétera. Luego, uvas, etcétera"),
        ("el DNI de la ONU en MP3", "el de ene i de la ONU en eme pe tres"),
        ("NO ES MI CASA", "NO ES MI CASA"),
        ("2/3 del total y ¾ más", "dos tercios del total y tres cuartos más"),
        ("007", "cero cero siete"),
    ],
)
def test_numbers_and_abbreviations(text, spoken):
    said = " ".join(word.surface + word.punctuation for word in analyse(text).words)
    assert said == spoken


def groups(text):
    words = analyse(text).words
    utterance = from_dictionary(words, breath_group_starts(words))
    return [
        [
            " ".join(w.surface for w in words[utterance.word_of[p.start] : utterance.word_of[p.stop - 1] + 1])
            for p in group
        ]
        for group in utterance.breath_groups
    ]


def test_function_words_lean_on_the_next_stressed_word():
    assert groups("Él se lo dio a su hermana, pero, al fin, volvió") == [
        ["Él", "se lo dio", "a su hermana"],
        ["pero"],
        ["al fin"],
        ["volvió"],
    ]
    assert groups("el sobre está sobre treinta y dos libros") == [["el sobre", "está", "sobre treinta y dos", "libros"]]
    assert [word.accent for word in analyse("tú y tu camión").words] == [1, 0, 0, 2]


def test_opening_marks_and_dashes_start_breath_groups():
    assert groups("¿Vienes? Y tú ¡qué dices! Un físico-químico - creo") == [
        ["Vienes"],
        ["Y tú"],
        ["qué", "dices"],
        ["Un", "físico", "químico"],
        ["creo"],
    ]


def test_seseo_comes_from_the_settings(tmp_path):
    (tmp_path / "spanish.conf").write_text("--seseo=true\n")
    assert [phone.symbol for phone in get_language("es").front_end(tmp_path, None)("luz").words[0].phones] == [
        "l",
        "u",
        "s",
    ]


@pytest.mark.parametrize(("text", "message"), [("¿...?", "read aloud"), ("hola мир", "мир"), ("a " * 20_000, "split")])
def test_unreadable_text_is_refused_with_a_reason(text, message):
    with pytest.raises(InputError, match=message):
        analyse(text)


PIECES = [*"aeyqhxñüXIVD0179 .,:/-¿?¡!%€º²½ª٣Ⅷßİ'\t", "etc", "Sr.", " km", "1.000", "siglo ", "9" * 20]


@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_transcript_or_an_input_error(text):
    try:
        transcript = analyse(text)
    except InputError:
        return
    assert Transcript.from_json(transcript.to_json()) == transcript
    assert transcript.words[-1].accent
    assert all(syllable.phones for word in transcript.words for syllable in word.morae)


def test_outputs_keep_the_spelling() -> None:
    text = "¿El Dr. Gil pagó 21 € el 3/5/1998 a EE. UU., 1 000 000 de veces?"
    words = from_dictionary(analyse(text).words).as_written().words
    assert "|".join(word.surface for word in words) == "El|Dr.|Gil|pagó|21|€|el|3/5/1998|a|EE. UU.|1 000 000|de|veces"


def test_a_lexicon_overrules_spelling_stress_and_initials(tmp_path: Path) -> None:
    (path := tmp_path / "lexicon.txt").write_text("jazz jj a s\njazz x a s\nWWF w a1 f e r\n")
    transcript = get_language("es").front_end(None, path)("El jazz y WWF.")
    _, jazz, _, initials = transcript.words
    assert [phone.symbol for phone in jazz.phones] == ["jj", "a", "s"]
    assert [variant.words[0].phones[0].symbol for variant in transcript.variants] == ["x"]
    assert (initials.surface, len(initials.morae), initials.accent) == ("WWF", 2, 1)
