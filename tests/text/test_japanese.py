import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import label

from inritsu.errors import InputError
from inritsu.formats import espnet, hts
from inritsu.text.ja import kana, matching, openjtalk, word_lists
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.openjtalk import pyopenjtalk
from inritsu.utterance import Transcript, from_dictionary

analyse = Analyser.load()


def reading(words):
    return "".join(word.reading for word in words)


def offered(transcript):
    return {reading(transcript.choose([variant])) for variant in transcript.variants}


def test_words_keep_their_morae_and_grammar():
    words = analyse("雨が、降った。").words
    assert [(w.surface, w.reading, w.pos[0], w.punctuation) for w in words] == [
        ("雨", "アメ", "名詞", ""),
        ("が", "ガ", "助詞", "、"),
        ("降っ", "フッ", "動詞", ""),
        ("た", "タ", "助動詞", "。"),
    ]
    assert " ".join(espnet.to_tokens(from_dictionary(words))) == "^ a ] m e g a _ f u ] cl t a $"


def test_every_mora_has_open_jtalks_phones():
    node = pyopenjtalk.run_frontend("あ")[0]
    for mora in set(kana._PHONES) - {"ヵ"}:  # which it cannot read
        theirs = [re.search(r"-(\w+)\+", line)[1] for line in pyopenjtalk.make_label([node | {"pron": mora}])[1:-1]]
        assert [phone.symbol for phone in kana.to_morae(mora)[0].phones] == theirs


@pytest.mark.parametrize(
    "text",
    ["雨？買う、はい。そうでしょう。", "1933年から1937年にGNUを5%使った", "長い橋を渡って、古い町へ行こう。" * 25],
)
def test_full_contexts_equal_open_jtalks(text):
    theirs = [re.sub(r"([!#%]\d)_\d", r"\1_xx", line) for line in pyopenjtalk.extract_fullcontext(text)]
    assert hts.full_contexts(from_dictionary(analyse(text).words), openjtalk.grammar_codes) == theirs


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.23", "イッテンニーサン"),
        ("GNU", "ジーエヌユー"),
        ("ｶﾞｽ", "ガス"),
        ("こ、こんにちは😀", "ココンニチワ"),
        ("魂(たま)が", "タマガ"),
        ("｜魂《たま》が", "タマガ"),
        ("魂《はへを》", "ハヘヲ"),
        ("流(なが)し斬(ぎ)り", "ナガシギリ"),
        ("東京（とうきょう）で", "トーキョーデ"),
        ("1日(いちにち)と1日(ついたち)", "イチニチトツイタチ"),
        ("何(なに)でも", "ナニデモ"),
        ("GNU(ぐにゅー)と彁(か)", "グニュートカ"),
    ],
)
def test_readings(text, expected):
    assert reading(analyse(text).words) == expected


@pytest.mark.parametrize("text", ["172.16.0.1", "うっうが", "あ" * 1000, "ーあっ", "そうだね。" * 1500])
def test_awkward_text_still_has_phones(text):
    words = analyse(text).words
    assert words
    assert all(word.morae and all(mora.phones for mora in word.morae) for word in words)


@pytest.mark.parametrize(
    ("text", "message"), [("、。！", "can be read aloud"), ("😀", "can be read aloud"), ("あ" * 10_001, "over 10000")]
)
def test_text_that_cannot_be_said(text, message):
    with pytest.raises(InputError, match=message):
        analyse(text)


@given(st.text("あっー雨1.(た)｜《》A 、？々\u200b😀", max_size=12))
def test_any_text_is_analysed_or_refused(text):
    try:
        transcript = analyse(text)
    except InputError:
        return
    assert Transcript.from_json(transcript.to_json()) == transcript
    assert all(0 <= v.start < v.stop <= len(transcript.words) for v in transcript.variants)


def test_other_readings_are_offered_unless_fixed(tmp_path):
    assert {"アスワニホンエ", "アシタワニッポンエ"} <= offered(analyse("明日は日本へ"))
    assert "シチカイ" in offered(analyse("7回"))
    assert {other[:4] for other in offered(analyse("明日(あした)は日本へ"))} == {"アシタワ"}
    (tmp_path / "list").write_text("# names\n魂 たま\n日本 にっぽん\n", encoding="utf-8")
    listed = replace(analyse, word_list=word_lists.read_word_list(tmp_path / "list"))("日本の魂と闘魂と魂(こん)")
    assert reading(listed.words) == "ニッポンノタマトトーコントコン"
    assert {other[:7] for other in offered(listed)} == {"ニッポンノタマ"}


def test_a_label_decides_readings_and_pauses():
    trusted = label("^ a [ s u ] w a _ n i [ cl _ p o ] N e $")
    respelled = matching.respell(analyse("明日は日本へ"), trusted)
    assert [(word.surface, word.reading) for word in respelled.words][:3] == [
        ("明日", "アス"),
        ("は", "ワ"),
        ("ニッ", "ニッ"),
    ]
    assert espnet.to_tokens(respelled) == espnet.to_tokens(trusted)
    assert matching.as_transcript(respelled).pauses == (2, 3)


def test_a_label_is_laid_over_another_reading():
    heard = from_dictionary(analyse("明日は日本へ").words)
    projected = matching.project(label("^ a [ s u w a # n i [ cl p o ] N e $"), heard)
    assert [phrase[:2] for phrase in projected.phrases] == [(0, 4), (4, 8)]
    with pytest.raises(InputError, match="not a reading of its transcript"):
        matching.project(label("^ k o [ r e m o # b e [ ts u n o # b u ] N d a $"), heard)
