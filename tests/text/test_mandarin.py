from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypinyin.constants import PINYIN_DICT
from pypinyin.contrib.tone_convert import to_tone3

from inritsu.align.phones import PhoneSet
from inritsu.errors import InputError
from inritsu.languages.shared_phones import MANDARIN
from inritsu.storage.files import SHARE
from inritsu.text.zh import marks, numbers, pinyin
from inritsu.text.zh.frontend import MandarinAnalyser
from inritsu.utterance import from_dictionary

analyse = MandarinAnalyser()


def test_traditional_characters_are_read_like_simplified_ones_and_stay() -> None:
    simplified, traditional = analyse("银行里的音乐，很好听。").words, analyse("銀行裡的音樂，很好聽。").words
    assert [word.surface for word in traditional] == ["銀行", "裡", "的", "音樂", "很", "好聽"]
    assert [word.morae for word in traditional] == [word.morae for word in simplified]
    assert [phone.symbol for phone in traditional[0].phones] == ["in2", "h", "ang2"]
    assert [word.punctuation for word in traditional] == ["", "", "", "，", "", "。"]


def test_other_readings_are_offered_but_not_those_that_nobody_says() -> None:
    transcript = analyse("他还是不行")
    assert "".join(word.reading for word in transcript.words) == "ta1hai2shi4bu4xing2"
    offered = {variant.words[0].reading for variant in transcript.variants}
    assert "bu4hang2" in offered
    assert offered <= {"huan2shi4", "bu4hang2"}


@pytest.mark.parametrize(
    ("text", "likeliest", "also"),
    [
        ("2024年", "二零二四年", "两千零二十四年"),
        ("２个", "两个", "二个"),
        ("2024-03-05", "二零二四年三月五日", "二零二四年三月五号"),
        ("2:30", "两点三十分", "两点半"),
        ("￥1,200", "一千二百元", "一千两百块"),
        ("$3万", "三万美元", "三万美金"),
        ("12.5%", "百分之十二点五", None),
        ("3/4", "四分之三", "三月四日"),
        ("-5℃", "零下五摄氏度", "零下五度"),
        ("3-5天", "三到五天", "三至五天"),
        ("打110", "打一百一十", "打幺幺零"),
        ("010-62345678", "零幺零六二三四五六七八", "零一零六二三四五六七八"),
        ("你好#1世界#4。", "你好世界", None),
    ],
)
def test_what_is_read_aloud(text: str, likeliest: str, also: str | None) -> None:
    """`also` is another wording that must be offered, or None if there must be no other."""
    transcript = analyse(text)
    assert "".join(word.surface for word in transcript.words) == likeliest
    others = ["".join(word.surface for word in transcript.choose([variant])) for variant in transcript.variants]
    assert also in others if also else set(others) <= {likeliest}


def test_two_is_er_in_an_ordinal_even_before_a_measure_word() -> None:
    assert "".join(word.surface for word in analyse("第2个").words) == "第二个"


@settings(max_examples=200, derandomize=True)
@given(st.integers(1, 10**12 - 1))
def test_a_cardinal_adds_up_to_its_number(number: int) -> None:
    total = group = digit = 0
    for character in numbers.cardinal(number):
        if character in "十百千":
            group, digit = group + (digit or 1) * 10 ** ("十百千".index(character) + 1), 0
        elif character in "万亿":
            total, group, digit = total + (group + digit) * (10**4 if character == "万" else 10**8), 0, 0
        else:
            digit = "零一二三四五六七八九".index(character)
    assert total + group + digit == number


def test_numbers_and_english_keep_their_spelling() -> None:
    words = from_dictionary(analyse("我有２５個 iPhone。").words).as_written().words
    assert [word.surface for word in words] == ["我", "有", "２５", "個", "iPhone"]
    assert [MANDARIN.parts(phone.symbol) for phone in words[-1].phones] == [("aɪ",), ("f",), ("oʊ",), ("n",)]


def test_both_aligners_know_every_syllable() -> None:
    classes = PhoneSet.read(SHARE / "conf/phones/zh.txt")
    for marked in {reading.split(",")[0] for reading in PINYIN_DICT.values()}:
        for phone in pinyin.syllable(to_tone3(marked, neutral_tone_with_five=True)).phones:
            assert phone.symbol.rstrip("12345") in MANDARIN.table, marked
            assert classes.sound(phone.symbol), marked


def test_a_lexicon_has_syllables_or_phones_and_keeps_its_words_whole(tmp_path: Path) -> None:
    (path := tmp_path / "lexicon.txt").write_text("单于乐 shan4 yu2 le4\n好 h ao4\n", encoding="utf-8")
    words = MandarinAnalyser(path)("單于樂說：好").words
    assert [(word.surface, word.reading) for word in words[::2]] == [("單于樂", "shan4yu2le4"), ("好", "hao4")]
    path.write_text("好 hau\n", encoding="utf-8")
    with pytest.raises(InputError, match="pinyin with tones"):
        MandarinAnalyser(path)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text("0129０¥$%.,:/-~年月万个km℃ a²㐂𪜀あ", max_size=14))
def test_any_text_gives_phones_that_the_model_knows(text: str) -> None:
    for word in analyse(f"好{text}").words:
        assert word.phones
        assert all(MANDARIN.parts(phone.symbol) for phone in word.phones)


def test_text_with_no_chinese_is_refused() -> None:
    with pytest.raises(InputError, match="in Chinese characters"):
        analyse("It rains.")


def readings(text: str) -> str:
    return " ".join(mora.text for word in analyse(text).words for mora in word.morae)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("他跑得很快", "pao3 de5 hen3"),
        ("总价为50元", "wei2"),
        ("为了你", "wei4 le5"),
        ("我养了三只猫", "san1 zhi1"),
        ("只要", "zhi3"),
        ("他慢慢地走在地上", "de5 zou3 zai4 di4"),
        ("他看著我笑", "kan4 zhe5"),
        ("著名的著作", "zhu4 ming2 de5 zhu4"),
        ("衣服乾了", "gan1 le5"),
        ("乾隆", "qian2"),
        ("你在幹什麼", "gan4 shen2 me5"),
        ("白髮", "fa4"),
        ("隻", "zhi1"),
        ("孩子明白", "hai2 zi5 ming2 bai5"),
        ("你去哪儿玩儿", "nar3 wanr2"),
        ("有點兒累", "dianr3 lei4"),
        ("女儿和儿子", "nv3 er2 he2 er2 zi5"),
    ],
)
def test_a_character_is_read_by_its_context(text: str, expected: str) -> None:
    assert expected in readings(text)


@pytest.mark.parametrize(
    "text", ["银行(yin2 xing2)在哪儿(nar2)", "银行（xíng）在哪兒《nár》", "银 yin2 行 xing2 在 zai4 哪儿 nar2"]
)
def test_pinyin_in_the_transcript_is_the_only_reading(text: str) -> None:
    assert readings(text) == "yin2 xing2 zai4 nar2"
    assert not [one for one in analyse(text).variants if "hang" in one.words[0].reading]


def test_brackets_that_hold_no_pinyin_are_text_and_too_much_pinyin_is_refused() -> None:
    assert marks.unmarked("苹果(Apple)和马(ma)，C#1").text == "苹果(Apple)和马(ma)，C#1"
    with pytest.raises(InputError, match="more syllables than there are characters"):
        analyse("好，我(wo3 men5)")


def test_every_syllable_is_spelled_again_from_its_phones() -> None:
    for marked in {reading.split(",")[0] for reading in PINYIN_DICT.values()}:
        spelling = to_tone3(marked, neutral_tone_with_five=True)
        as_phones = pinyin.from_lexicon([phone.symbol for phone in pinyin.syllable(spelling).phones])[0]
        assert pinyin.spelled(as_phones) == spelling or spelling[:-1] in ("n", "ng", "m", "hm", "hng", "ê", "wong")
