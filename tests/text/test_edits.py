"""Tags in a text, and mending a text by its words."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.text.edits import WordEdit, mended
from inritsu.text.places import word_spans
from inritsu.text.tags import find_tags, without_tags
from inritsu.utterance import Word


def words(surfaces):
    return [Word(surface, ()) for surface in surfaces.split()]


@pytest.mark.parametrize(
    ("text", "said", "tags"),
    [
        ("（咳払い）雨だ(笑)", "雨 だ", {0: ["（咳払い）"], 2: ["(笑)"]}),
        ("雨だ(わら)[音楽]傘だ", "雨 だ 傘 だ", {2: ["(わら)", "[音楽]"]}),
        ("A [Laughs] laugh, *sigh* no", "A laugh no", {1: ["[Laughs]"], 2: ["*sigh*"]}),
        ("Son 21 (risas) años", "Son veinte y uno años", {4: ["(risas)"]}),
        ("好（笑声）吧", "好 吧", {1: ["（笑声）"]}),
    ],
)
def test_tags_are_found_between_their_words_and_left_unsaid(text, said, tags):
    assert find_tags(text, words(said)) == tags
    assert not any(tag in without_tags(text) for own in tags.values() for tag in own)


@pytest.mark.parametrize("text", ["咳(せき)が出る", "文末に(笑)を付ける", "a laugh (a loud one)", "雨(あめ)だ"])
def test_ruby_asides_and_mentions_are_no_tags(text):
    assert without_tags(text) == text


@pytest.mark.parametrize(
    ("text", "said", "edits", "expected"),
    [
        ("私は「机」だ", "私 は 机 だ", [WordEdit(2, 2, "あの、"), WordEdit(2, 2, "ツ、")], "私は、あの、ツ、「机」だ"),
        ("雨だ。", "雨 だ", [WordEdit(0, 0, "えー、"), WordEdit(2, 2, "あー、")], "えー、雨だ。あー"),
        ("｜雨《あめ》だ(笑)", "雨 だ", [WordEdit(0, 1, "ユキ")], "ユキだ(笑)"),
        ("東(ひがし)さん", "東 さん", [WordEdit(0, 1, "アズマ", is_reading=True)], "｜東《アズマ》さん"),
        ('He said "no way".', "he said no way", [WordEdit(2, 2, "um,"), WordEdit(3, 4, "")], 'He said um, "no".'),
        ("Son 21 ya", "Son veinte y uno ya", [WordEdit(1, 1, "eh,")], "Son eh, 21 ya"),
        ("Son 21 ya", "Son veinte y uno ya", [WordEdit(3, 4, "")], "Son 21 ya"),
    ],
)
def test_mending_leaves_the_rest_as_written(text, said, edits, expected):
    assert mended(text, words(said), edits) == expected


@given(st.lists(st.sampled_from(["a", "an", "the", "then", "he", "Straße"]), min_size=1, max_size=8), st.data())
def test_an_insertion_into_plain_text_is_that_into_its_list_of_words(surfaces, data):
    text, place = " ".join(surfaces), data.draw(st.integers(0, len(surfaces)))
    assert [text[start:stop] for start, stop in word_spans(text, words(text))] == surfaces
    assert mended(text, words(text), [WordEdit(place, place, "um")]).split() == [
        *surfaces[:place],
        "um",
        *surfaces[place:],
    ]
