import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inritsu.corrections.mending import remainder
from inritsu.corrections.trusted import Trusted
from inritsu.formats.kana_labels import to_symbols
from inritsu.formats.labels import parse_label
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.kana import sounds
from inritsu.utterance import from_dictionary

ANALYSE = Analyser.load()
OLD, LABEL = (
    "駅前の本屋で雑誌を買う。",
    "^エキマ]エノ#ホン]ヤデ#ザ]ッシヲ#カ]ウ$",
)  # unlike the dictionary in every phrase


def heard(words):
    """The dictionary stands in for the labeller."""
    utterance = from_dictionary(words, pauses=[])
    return utterance.with_phrases(phrase._replace(confidence=0.7) for phrase in utterance.phrases)


def mended(text, old=OLD, label=LABEL):
    """As stages 1 and 5 use it, through its table."""
    trusted = Trusted.from_json(Trusted(label, remainder(parse_label(label), ANALYSE(old), ANALYSE(text))).to_json())
    aligned = heard(trusted.constrain(ANALYSE(text)).likeliest())
    result = trusted.apply(aligned, lambda: aligned)
    return to_symbols(result).replace("[", ""), [phrase.confidence is None for phrase in result.phrases]


@pytest.mark.parametrize(
    ("text", "symbols", "trusted"),
    [
        ("駅前の花屋で雑誌を買う。", "^エキマ]エノ#ハナ]ヤデ#ザ]ッシヲ#カ]ウ$", [True, False, True, True]),
        ("駅前の本屋で雑誌も買う。", "^エキマ]エノ#ホン]ヤデ#ザ]ッシモ#カ]ウ$", [True, True, False, True]),
        ("駅前の本屋でも雑誌を買う。", "^エキマ]エノ#ホン]ヤデモ#ザ]ッシヲ#カ]ウ$", [True, False, True, True]),
        (
            "駅前の本屋で古い雑誌を買う。",
            "^エキマ]エノ#ホン]ヤデ#フル]イ#ザ]ッシヲ#カ]ウ$",
            [True, True, False, True, True],
        ),
        ("本屋で雑誌を買う。", "^ホン]ヤデ#ザ]ッシヲ#カ]ウ$", [True, True, True]),
        ("駅前の｜本屋《もとや》で雑誌を買う。", "^エキマ]エノ#モトヤデ#ザ]ッシヲ#カ]ウ$", [True, False, True, True]),
        ("雨が降る。", "^ア]メガ#フ]ル$", [False, False]),
    ],
)
def test_the_new_text_wins_and_only_untouched_phrases_stay_trusted(text, symbols, trusted):
    assert mended(text) == (symbols, trusted)


@pytest.mark.parametrize(
    ("old", "new"),
    [(OLD, "駅前の本屋で、ざっしを買う！"), ("駅前の花屋で雑誌を買う。", OLD)],
    ids=["spelling", "to what the label says"],
)
def test_a_label_that_is_a_reading_of_the_new_text_stays_whole(old, new):
    assert remainder(parse_label(LABEL), ANALYSE(old), ANALYSE(new)) is None


@pytest.mark.parametrize("reading", ["ニッポ]ン", "ニホ]ン", "ヒノモ]ト"])
def test_an_unchanged_word_keeps_its_corrected_reading(reading):
    found, trusted = mended("日本の海を見る。", "日本の山を見る。", f"^{reading}ノ#ヤマ]ヲ#ミル$")
    assert (found, trusted) == (f"^{reading}ノ#ウ]ミヲ#ミル$", [True, False, True])


def test_the_audio_still_chooses_the_reading_of_a_new_word():
    new = ANALYSE("駅前の本屋で明日買う。")
    left = remainder(parse_label(LABEL), ANALYSE(OLD), new).transcript
    readings = {"".join(word.reading for word in left.choose([variant])) for variant in left.variants}
    assert "エキマエノホンヤデアスカウ" in readings | {"".join(word.reading for word in left.words)}
    assert {one[:9] for one in readings} == {"エキマエノホンヤデ"}


PARTS = st.lists(st.sampled_from(["雨が", "山の", "赤い", "猫を", "静かに", "走る", "、"]), min_size=1, max_size=5)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(PARTS, PARTS)
def test_after_any_change_the_phrases_cover_the_new_text(before, after):
    old, new = (ANALYSE("".join(parts) + "町。") for parts in (before, after))
    label = from_dictionary(old.words)
    if (left := remainder(label, old, new)) is None:
        assert sounds(label.words) in {sounds(new.words), *(sounds(new.choose([one])) for one in new.variants)}
        return
    result = left.over(heard(left.transcript.words))
    assert [word.surface for word in result.words] == [word.surface for word in new.words]
    assert [i for p in result.phrases for i in range(p.start, p.stop)] == list(range(len(result.morae)))
    own = {(sounds(label.words)[p.start : p.stop], p.nucleus) for p in label.phrases}
    assert {(sounds(result.words)[p.start : p.stop], p.nucleus) for p in result.phrases if not p.confidence} <= own
