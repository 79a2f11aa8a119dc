import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inritsu.errors import InputError
from inritsu.text.en.dictionary import look_up
from inritsu.text.en.frontend import ARPABET, EnglishAnalyser
from inritsu.text.en.g2p import JointSequenceModel
from inritsu.text.written import is_unknown
from inritsu.utterance import Transcript, Word, from_dictionary
from inritsu_lab.training.graphones import spell_in_graphones

analyse = EnglishAnalyser.load()


def phones(word: Word) -> str:
    return " ".join(phone.symbol for phone in word.phones)


def readings(transcript: Transcript) -> list[str]:
    ways = [transcript.words, *(transcript.choose([variant]) for variant in transcript.variants)]
    return [" ".join(word.surface for word in words).lower() for words in ways]


@pytest.mark.parametrize(
    ("text", "likeliest", "also"),
    [
        ("in 1905", "in nineteen oh five", "in one thousand nine hundred and five"),
        ("1,200 men", "one thousand two hundred men", "twelve hundred men"),
        ("$12.50", "twelve dollars and fifty cents", "twelve fifty"),
        ("£1", "one pound", "a pound"),
        ("$2.5 million", "two point five million dollars", "two point five million"),
        ("a $5 bill", "a five dollar bill", "a five dollars bill"),
        ("0.5%", "zero point five percent", "point five percent"),
        ("on May 3", "on may third", "on may the third"),
        ("21 June", "the twenty first of june", "twenty one june"),
        ("3/4/2021", "march fourth twenty twenty one", "the third of april twenty twenty one"),
        ("10:30 a.m.", "ten thirty a m", "half past ten a m"),
        ("the 1980s", "the nineteen eighties", "the one thousand nine hundred eighties"),
        ("2 1/2 cups", "two and a half cups", "two and one half cups"),
        ("5 km", "five kilometers", "five k"),
        ("-3°C", "minus three degrees celsius", "negative three degrees"),
        ("pp. 10-12", "pages ten to twelve", "pages ten through twelve"),
        ("call 555-0134", "call five five five zero one three four", "call five five five oh one three four"),
        ("Dr. Lee of Elm St.", "doctor lee of elm street", "doctor lee of elm saint"),
        ("Henry VIII", "henry the eighth", "henry eight"),
        ("Chapter IV", "chapter four", "chapter the fourth"),
        ("No. 7", "number seven", "no seven"),
        ("I said no.", "i said no", None),
        ("R&D", "r and d", None),
        ("ann@example.com", "ann at example dot com", "ann at example com"),
    ],
)
def test_what_is_read_aloud(text: str, likeliest: str, also: str | None) -> None:
    """`also` is another wording that must be offered, or None if there must be no other."""
    ways = readings(analyse(text))
    assert ways[0] == likeliest
    others = set(ways) - {likeliest}
    assert also in others if also else not others


def test_only_the_numeral_one_may_be_the_pronoun() -> None:
    assert "chapter i" not in readings(analyse("Chapter IV"))
    assert set(readings(analyse("Chapter I"))) >= {"chapter one", "chapter i"}


def test_outputs_keep_the_spelling_whichever_reading_is_chosen() -> None:
    transcript = analyse("“Mr. O’Neil’s café,” she said—cost $5 million in 1998.")
    written = ["Mr.", "O’Neil’s", "café", "she", "said", "cost", "$5 million", "in", "1998"]
    assert transcript.variants
    for variant in transcript.variants:
        words = from_dictionary(transcript.choose([variant])).as_written().words
        assert [word.surface for word in words] == written
        assert [word.surface for word in words if word.ends_clause] == ["café", "1998"]


def test_the_audio_may_choose_among_pronunciations() -> None:
    transcript = analyse("either US")
    assert [phones(word) for word in transcript.words] == ["IY1 DH ER0", "AH1 S"]
    assert [phones(variant.words[0]) for variant in transcript.variants] == ["AY1 DH ER0", "Y UW2 EH1 S"]


def test_a_compound_is_its_parts_unless_it_is_said_otherwise() -> None:
    words = analyse("twenty-two semi-arid").words
    assert [word.surface + word.punctuation for word in words] == ["twenty-", "two", "semi-", "arid"]
    assert [word.surface for word in analyse("vis-a-vis").words] == ["vis-a-vis"]


def test_capitals_throughout_mark_no_initials() -> None:
    assert not analyse("SEE THY MAN").variants
    assert from_dictionary(analyse("SEE THY MAN").words).as_written().words[1].surface == "THY"


def test_unknown_words_get_a_guess_and_other_scripts_a_filler() -> None:
    words = analyse("The flimbering XQZ saw Привет 😀").words
    assert [phones(word) for word in words if is_unknown(word)] == [
        "F L IH1 M B ER0 IH0 NG",
        "EH1 K S K Y UW1 Z IY1",
        "spn",
    ]
    assert look_up("flimbering") == []


def test_a_lexicon_adds_and_overrules(tmp_path: Path) -> None:
    (path := tmp_path / "lexicon.txt").write_text("tomato T AH0 M AA1 T OW2\nk8s K EY1 T S\nInritsu IH1 N\n")
    words = EnglishAnalyser.load(path)("Tomato, K8s and Inritsu's").words
    assert [phones(word) for word in words] == ["T AH0 M AA1 T OW2", "K EY1 T S", "AH0 N D", "IH1 N Z"]
    path.write_text("tomato t ə m\n")
    with pytest.raises(InputError, match=r'"tomato" has the phone "t".*ARPAbet'):
        EnglishAnalyser.load(path)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.text("0123456789$£%.,:/-'’ &#½²°IVXamsté٣İß你", max_size=16))
def test_any_text_gives_arpabet_or_a_clear_error(text: str) -> None:
    transcript = analyse(f"see {text}")
    for word in [*transcript.words, *(word for variant in transcript.variants for word in variant.words)]:
        assert word.phones
        assert all(ARPABET.fullmatch(phone.symbol) or phone.symbol == "spn" for phone in word.phones)


def test_text_with_no_english_is_refused() -> None:
    for text in ("…", "你好"):
        with pytest.raises(InputError, match="write what was said, in English"):
            analyse(text)


def test_the_model_recovers_the_rules_of_a_made_up_spelling() -> None:
    """An x is two phones, an h none, and a c depends on the letter after it."""
    said = {"ca": "K AA0", "ci": "S IY0", "xa": "K S AA0", "thi": "T IY0", "ta": "T AA0", "si": "S IY0"}
    rng = random.Random(0)
    drawn = [rng.choices(list(said), k=4) for _ in range(400)]
    words = {"".join(parts): tuple(" ".join(map(said.get, parts)).split()) for parts in drawn}
    entries = list(words.items())
    model = JointSequenceModel(*spell_in_graphones(entries[30:]))
    assert [model.guess(word)[0][0] for word, _ in entries[:30]] == [way for _, way in entries[:30]]
    assert np.isclose(model._next(3).sum(), 1)
