"""Japanese as people write it. Open JTalk, given what was said in plain spelling, is the reference."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT

from inritsu.errors import InputError
from inritsu.findings import describe
from inritsu.text.ja import kana, word_lists
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.heard import HeardReadings
from inritsu.text.ja.openjtalk import pyopenjtalk
from inritsu.text.unread import unreadable
from inritsu.utterance import Transcript, from_dictionary

analyse = Analyser.load()
seeded = settings(derandomize=True, max_examples=40, deadline=None, database=None)


def cases():
    rows = (ROOT / "tests/text/writing.tsv").read_text(encoding="utf-8").splitlines()[1:]
    return [pytest.param(*row.split("\t")[1:], id=f"{row.split(chr(9))[0]} {i}") for i, row in enumerate(rows, 2)]


def phones(words):
    return tuple(kana.voiced(phone.symbol) for word in words for phone in word.phones)


def spoken(text):
    return tuple(kana.voiced(phone) for phone in pyopenjtalk.g2p(text).split() if phone != "pau")


def allows(transcript, wanted):
    """Whether some choice of variants has these phones."""
    options = [(i, i + 1, (word,)) for i, word in enumerate(transcript.words)] + [v[:3] for v in transcript.variants]
    reached = {(0, 0)}
    for start, stop, words in sorted(options, key=lambda option: option[0]):
        own = phones(words)
        reached |= {(stop, n + len(own)) for at, n in reached if at == start and wanted[n : n + len(own)] == own}
    return (len(transcript.words), len(wanted)) in reached


def spellings(text):
    return [word.surface for word in from_dictionary(analyse(text).words).as_written().words]


@pytest.mark.parametrize(("written", "said", "rank"), cases())
def test_what_was_said_is_offered(written, said, rank):
    transcript = analyse(written)
    assert allows(transcript, spoken(said))
    assert rank == "offered" or phones(transcript.likeliest()) == spoken(said)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("は〜い、お父さぁん", ["は〜い", "お父さぁん"]),
        ("2024/03/05に¥1,980で", ["2024/03/05", "に", "¥1,980", "で"]),
        ("⽇本で3㎏を𠮟る", ["⽇本", "で", "3", "㎏", "を", "𠮟る"]),
        ("Thank youとｶﾞｽと1933年", ["Thank you", "と", "ｶﾞｽ", "と", "1933", "年"]),
        ("流(なが)し、か゛っこう(笑)", ["流し", "か゛っこう"]),
    ],
)
def test_words_keep_their_spelling(text, words):
    assert spellings(text) == words


@pytest.mark.parametrize(
    ("text", "plain", "nucleus"),
    [
        ("お父さーん", "お父さん", 2),
        ("ラ〜メン", "ラーメン", 1),
        ("バナ〜ナ", "バナナ", 1),
        ("お兄ちゃぁん", "お兄ちゃん", 2),
        ("あ〜りがとう", "ありがとう", 3),
    ],
)
def test_a_drawn_out_word_keeps_its_accent(text, plain, nucleus):
    words = analyse(text).words
    assert [word.lemma for word in words] == [word.lemma for word in analyse(plain).words]
    assert [phrase.nucleus for phrase in from_dictionary(words).phrases] == [nucleus]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("时间がない", "时间"),
        ("雨が안녕降る", "안녕"),
        ("时间。雨だ。", "时间"),
        ("雨\ue000が", "U+E000"),
        ("雨が降る\ufffd", "\ufffd"),
        ("(笑)「雨」が降る😀♪ https://example.com", None),
    ],
)
def test_what_cannot_be_read_is_named(text, named):
    message = describe(unreadable(analyse(text).words))
    assert f"for {named};" in message if named else message == ""


def test_a_reading_in_brackets_is_never_said_twice():
    transcript = analyse("美しい（うつくしい）花。")
    assert not allows(transcript, spoken("美しい、美しい花"))
    assert not allows(transcript, spoken("花"))


def test_a_listed_word_may_have_spaces(tmp_path):
    (tmp_path / "list").write_text("Thank you アリガト\n山田 月　やまだ らいと  # a name\nAI あい\n", encoding="utf-8")
    listed = replace(analyse, word_list=word_lists.read_word_list(tmp_path / "list"))
    words = listed("Ｔｈａｎｋ ｙｏｕ、山田 月のAIとAIR").words
    assert [word.reading for word in words][:5] == ["アリガト", "ヤマダライト", "ノ", "アイ", "ト"]
    assert not words[5].reading.startswith("アイ")


def test_heard_readings_can_be_pasted(tmp_path):
    found = HeardReadings()
    for name, text, said in [
        ("a", "明日は", "アス"),
        ("b", "明日は日本", "アス"),
        ("c", "日本へ", "ニッポン"),
        ("d", "日本", ""),
    ]:
        transcript = analyse(text)
        chosen = [v for v in transcript.variants if v.words[0].reading == said][:1]
        found.add(name, transcript.likeliest(), transcript.choose(chosen))
    lines = list(found.lines())
    assert lines[3:] == ["明日 アス  # 2 of 2, not アシタ; as in a", "# 日本 ニッポン  # 1 of 3, not ニホン; as in c"]
    (tmp_path / "list").write_text("\n".join(lines), encoding="utf-8")
    assert word_lists.read_word_list(tmp_path / "list") == {"明日": ("アス", None)}


@seeded
@given(st.integers(0, 23), st.integers(1, 59), st.integers(1, 10**7))
def test_any_time_and_price(hour, minute, price):
    words = analyse(f"{hour:02}:{minute:02}に¥{price:,}です").words
    assert phones(words) == phones(analyse(f"{hour}時{minute}分に{price}円です").words)


PARTS = [
    *"あはっーんぁぉ〜―-雨日人本ア０12/:.,¥$%℃(た)（）[]{}｜|《》「」Aw #。、？々゛时①½\u200b😀",
    "お金",
    "km",
    "笑",
    "http://a.jp",
]


@settings(seeded, max_examples=200)
@given(st.lists(st.sampled_from(PARTS), max_size=10).map("".join))
def test_any_text_gives_a_sound_transcript(text):
    try:
        transcript = analyse(text)
    except InputError:
        return
    assert Transcript.from_json(transcript.to_json()) == transcript
    for chosen in [[], *([variant] for variant in transcript.variants)]:
        assert all(0 <= v.start < v.stop <= len(transcript.words) for v in chosen)
        words = transcript.choose(chosen)
        assert words
        assert all(word.morae and 0 <= word.fall <= len(word.morae) for word in words)
    rest = iter(text)
    assert all(character in rest for character in "".join(spellings(text)))
    words = transcript.words
    for before, word in pairwise(words):
        assert word.joins or before.punctuation or not re.match("[ァィゥェォ]", word.reading)
