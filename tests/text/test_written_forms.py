"""The right way to say each written form is among those that the audio may choose."""

from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inritsu.errors import InputError
from inritsu.languages import get_language
from inritsu.text.forms.ways import MAX_WAYS
from inritsu.text.written import cleaned
from inritsu.utterance import Transcript, Variant, from_dictionary

ROWS = [line.split("\t") for line in Path(__file__).with_name("written_forms.tsv").read_text("utf-8").splitlines()]


@cache
def front_end(language):
    return get_language(language).front_end(None, None)


def spelled(words) -> str:
    return "".join(word.surface for word in words).lower()


def offers(transcript: Transcript, said: str) -> bool:
    """Tell whether some path through the transcript's words and variants spells what was said."""
    options = [*(Variant(i, i + 1, (word,), 0) for i, word in enumerate(transcript.words)), *transcript.variants]
    reached = {(0, said.replace(" ", "").lower())}
    for start, stop, words, _ in sorted(options, key=lambda option: option.start):
        own = spelled(words)
        reached |= {(stop, rest.removeprefix(own)) for at, rest in reached if at == start and rest.startswith(own)}
    return (len(transcript.words), "") in reached


@pytest.mark.parametrize(
    ("language", "kind", "text", "said"), ROWS, ids=[f"{r[0]}-{r[1]}-{i}" for i, r in enumerate(ROWS)]
)
def test_the_right_way_is_offered(language, kind, text, said):
    assert offers(front_end(language)(text), said)


@pytest.mark.parametrize(
    ("language", "text", "said"),
    [
        ("zh", "第2个", "第两个"),
        ("zh", "第2名", "第两名"),
        ("en", "Chapter IV", "chapter I"),
        ("en", "$5", "six dollars"),
    ],
)
def test_a_wrong_way_is_not_offered(language, text, said):
    assert not offers(front_end(language)(text), said)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "I am in a mix, as Jan sat in the sun and did a civil thing"),
        ("en", "No, the art of a fig is an X-ray of Mar and pre- and post-war ills"),
        ("en", "[T]he co-op's rev counter, MIX and CD"),
        ("es", "Lo vi en el mar y di mil vueltas a la col, sin cal ni tel"),
        ("es", "Dijo -y no mintió- que ha de ir"),
        ("zh", "他在第一年买了一米布"),
    ],
)
def test_plain_words_stay_plain(language, text):
    words = front_end(language)(text).words
    assert spelled(words) == "".join(c for c in text.lower() if c.isalpha() or c == "'")


def test_a_mark_is_noted_as_not_said_and_keeps_the_punctuation_around_it():
    fell, nobody, *_ = front_end("en")("Fell[12]. Nobody came.").words
    assert (fell.unsaid, fell.punctuation, nobody.surface) == ("[12]", ".", "Nobody")


def test_a_word_list_overrules_a_whole_span(tmp_path):
    (path := tmp_path / "words.txt").write_text("US$40 F AO1 R T IY0\n")
    transcript = get_language("en").front_end(None, path)("US$ 40")
    assert [phone.symbol for phone in transcript.words[0].phones] == ["F", "AO1", "R", "T", "IY0"]
    assert not transcript.variants


def test_every_spanish_variant_keeps_the_accent_groups_whole():
    transcript = front_end("es")("Pagó 3,50 € por 31-32 de las 10:30 y 2-3 casas.")
    for variant in transcript.variants:
        words = transcript.choose([variant])
        assert [word.joins for word in words[1:]] == [not word.accent for word in words[:-1]]


PIECES = [
    *"0123459.,:/-–~ $€%°ºx#[]()+<²½Ⅳ①'\"",
    " ",
    "00",
    "km",
    "am",
    "st",
    "IV",
    "US$",
    "M",
    "Jan",
    "www",
    "年",
    "ab",
]


@pytest.mark.parametrize(("language", "word"), [("en", "see"), ("es", "ver"), ("zh", "看")])
@settings(max_examples=150, derandomize=True, deadline=None)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=10))
def test_any_way_to_say_any_span_has_phones_and_keeps_the_spelling(language, word, pieces):
    text = f"{word} {''.join(pieces)} {word}"
    try:
        transcript = front_end(language)(text)
    except InputError:
        assert language == "es"  # which refuses letters that it cannot read
        return
    for variant in transcript.variants[:MAX_WAYS]:
        words = transcript.choose([variant])
        assert all(one.phones for one in words)
        written = from_dictionary(words).as_written().words
        assert language == "es" or all(one.surface in cleaned(text) for one in written)
