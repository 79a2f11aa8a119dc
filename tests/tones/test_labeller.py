"""Tones and breaks from text, and from made-up F0 that is drawn with Chao's tone letters."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.errors import InputError
from inritsu.formats.baker import BakerLabel, to_label
from inritsu.languages import get_language
from inritsu.text.zh.frontend import MandarinAnalyser
from inritsu.tones.cues import Cues
from inritsu.tones.given import Given
from inritsu.tones.labeller import label
from inritsu.utterance import FRAME_SHIFT, Phone, Utterance, from_dictionary

MANDARIN, analyse = get_language("zh"), MandarinAnalyser()
CHAO = {"1": (5, 5, 5), "2": (3, 3, 5), "3": (2, 1, 1), "4": (5, 4, 1)}


def predicted(text, front_end=analyse):
    return MANDARIN.predict(replace(front_end(text), text=text))


def pinyin(utterance):
    return " ".join(mora.text for mora in utterance.morae)


def spoken(text, tones, pause_before=None, long=()):
    """Return an aligned utterance and its cues, with a pause before one word and with some syllables drawn out."""
    words, time, knots, count = [], 0.1, [], 0
    for i, word in enumerate(analyse(text).words):
        time += 0.3 * (i == pause_before)
        morae = []
        for mora in word.morae:
            length = 0.36 if count in long else 0.22
            edges = [time, time + length] if len(mora.phones) == 1 else [time, time + 0.06, time + length]
            morae.append(
                mora._replace(phones=tuple(Phone(p.symbol, *edges[k : k + 2]) for k, p in enumerate(mora.phones)))
            )
            knots += zip(np.linspace(time + 0.06, time + length, 3), CHAO[tones[count]], strict=True)
            time, count = time + length, count + 1
        words.append(word._replace(morae=tuple(morae)))
    utterance = from_dictionary(words, [pause_before] if pause_before else [], time + 0.1)
    f0 = 150 * 2 ** (np.interp(np.arange(0, time + 0.1, FRAME_SHIFT), *zip(*knots, strict=True)) / 5)
    return utterance, Cues.of(utterance, f0, np.zeros(len(f0)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("你好", "ni2 hao3"),
        ("展览馆", "zhan2 lan2 guan3"),
        ("纸老虎", "zhi3 lao2 hu3"),
        ("好，走", "hao3 zou3"),
        ("姐姐的椅子", "jie3 jie5 de5 yi3 zi5"),
        ("一天，一样，一个", "yi4 tian1 yi2 yang4 yi2 ge5"),
        ("第一天，统一，十一岁", "di4 yi1 tian1 tong3 yi1 shi2 yi1 sui4"),
        ("1991年", "yi1 jiu2 jiu3 yi1 nian2"),
        ("不是不好", "bu2 shi4 bu4 hao3"),
        ("有点儿", "you2 dianr3"),
    ],
)
def test_the_text_alone_gives_the_textbook_sandhi(text, expected):
    assert pinyin(predicted(text)) == expected


@pytest.mark.parametrize(
    ("text", "tones"),
    [("他说老板买书", "112331"), ("他说老板买书", "112231"), ("他为国家工作", "142114"), ("他为国家工作", "122114")],
)
def test_f0_decides_what_the_text_leaves_open(text, tones):
    heard = label(*spoken(text, tones), Given())
    assert "".join(mora.text[-1] for mora in heard.morae) == tones
    assert "".join(mora.phones[-1].symbol[-1] for mora in heard.morae) == tones


def test_a_tone_that_f0_contradicts_is_less_sure():
    agreeing, contrary = (label(*spoken("今天开会", tones), Given()) for tones in ("1114", "1134"))
    assert contrary.confidences[2] < 0.99 < agreeing.confidences[2] < 1


def test_lengthening_makes_a_phrase_and_a_pause_a_stronger_break():
    ways = ({}, {"long": [3]}, {"long": [3], "pause_before": 2})
    assert [label(*spoken("公司经理开会", "111314", **way), Given()).breaks[3] for way in ways] == [1, 2, 3]


def test_the_transcript_and_the_lexicon_overrule_f0(tmp_path):
    heard = label(*spoken("你(ni3)好", "23"), Given())
    assert (pinyin(heard), heard.confidences[0]) == ("ni3 hao3", 0.9999)
    (path := tmp_path / "lexicon.txt").write_text("雨伞 v3 s an3\n好 hao3\n", encoding="utf-8")
    assert pinyin(predicted("雨伞，好，好冷", MandarinAnalyser(path))) == "yu3 san3 hao3 hao2 leng3"


def test_marks_in_the_transcript_are_the_breaks():
    assert to_label(predicted("今#2天有25#3个iPhone#1啊#4。")).text == "今#2天有二十五#3个iPhone#1啊#4。"
    assert to_label(predicted("今天#0天气#3很好")).text == "今天天气#3很好#4"


def test_a_label_settles_syllables_and_breaks_unless_it_is_for_another_text():
    utterance, cues = spoken("银行关门", "2212")
    trusted = BakerLabel("银#1行关门#4", ["yin2", "xing4", "guan1", "men2"])
    heard = label(utterance, cues, Given.of(utterance, "银行关门", trusted))
    assert (to_label(heard), set(heard.confidences)) == (trusted, {1})
    assert [phone.symbol for phone in heard.morae[1].phones] == ["x", "ing4"]
    assert (heard.morae[1].start, heard.morae[1].end) == (utterance.morae[1].start, utterance.morae[1].end)
    with pytest.raises(InputError, match="for another text"):
        Given.of(utterance, "银行关门", BakerLabel("你好#4", ["ni2", "hao3"]))


def test_speech_with_no_f0_keeps_the_tones_of_its_text():
    utterance, _ = spoken("今天开会", "1114")
    silent = np.zeros(round(utterance.duration / FRAME_SHIFT))
    assert pinyin(label(utterance, Cues.of(utterance, silent, silent), Given())) == "jin1 tian1 kai1 hui4"


@given(st.text("我你很好一不个儿兒著得子2a，。“#𪜀", max_size=12))
def test_any_text_has_a_label_that_keeps_its_breaks_and_survives_storage(text):
    utterance = predicted(f"好{text}")
    written = to_label(utterance)
    assert len(written.syllables) == len(utterance.breaks) == len(utterance.confidences)
    assert Utterance.from_json(utterance.to_json()) == utterance
    assert Given.of(utterance, "", written).breaks == dict(enumerate(utterance.breaks[:-1]))


def test_marks_change_only_their_syllables_and_follow_them_through_a_mended_text():
    marking, utterance = MANDARIN.marking, predicted("他有iPhone")
    stored = marking.by_word(utterance, [4 + 8 * 2, None, 1])
    mended = predicted("说他有iPhone")
    marked = marking.write(mended, marking.carried(stored, mended))
    assert pinyin(marked) == "shuo1 ta4 you3 iPhone"
    assert marked.breaks == (mended.breaks[0], 2, mended.breaks[2], 4)
    assert [confidence == 1 for confidence in marked.confidences] == [False, True, False, True]
