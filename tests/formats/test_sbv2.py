"""The training list against what Style-Bert-VITS2's bert_gen.py and data loader require of a line."""

import re
from random import Random

import pyopenjtalk
import pytest

from inritsu.formats import sbv2
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import from_dictionary

analyse = Analyser.load()
MARKS = set("!?,.'-")
SYMBOLS = {*"_Nabdefghijkmnopqrstuvwyz", "by", "ch", "dy", "gy", "hy", "ky", "my", "ny", "py", "ry", "sh", "ts", "ty"}


def fields(text):
    return sbv2.fields(text, from_dictionary(analyse(text).words))


def test_a_sentence_in_full():
    assert fields("「雨が、あった」！") == (
        "'雨が,あった'!",
        "_ ' a m e g a , a q t a ' ! _",
        "0 0 1 0 0 0 0 0 1 0 0 0 0 0 0",
        "1 1 3 2 1 1 1 2 1 1 1",
    )


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        ("クォリティ、スクェア、フュージョン、グァム。", ",,,."),
        ("2024年3月1日に、1,500円の50%を払った", ","),
        ("えっ…本当に！？ そうか――", "...!?--"),
        ("魂(たま)と NHK と Windows|♪ ジョン・スミス", ","),
        ("ｺｰﾋｰを３．５杯、𠮷野家で。", ",."),
    ],
)
def test_a_line_passes_its_checks(text, marks):
    written, *lists = fields(text)
    phones, tones, word2ph = (items.split(" ") for items in lists)
    assert len(phones) == len(tones) == sum(map(int, word2ph))
    assert len(word2ph) == len("".join(node["string"] for node in pyopenjtalk.run_frontend(written))) + 2
    assert set(phones) <= SYMBOLS | MARKS
    assert "".join(p for p in phones if p in MARKS) == "".join(c for c in written if c in MARKS) == marks


def phones_by_open_jtalk(text):
    return [phone for phone in pyopenjtalk.g2p(text, use_vanilla=True).split() if phone != "pau"]


def keeps_its_length(written):
    return len("".join(node["string"] for node in pyopenjtalk.run_frontend(written, use_vanilla=True))) == len(written)


def test_no_number_is_written_out_again():
    random = Random(0)
    numbers = [f"{random.randrange(10 ** random.randrange(1, 7))}.{random.randrange(1000):02}" for _ in range(60)]
    texts = [f"{number}{random.choice(['倍', '度', '%', 'kg', '、35'])}になった。" for number in numbers]
    for text in [
        *texts,
        "1.25倍になった。",
        "七五三",
        "二〇二四年",
        "1、2、345",
        "090-1234-5678",
        "十二三人",
        "一万一",
    ]:
        written = fields(text)[0]
        assert keeps_its_length(written), text
        assert not re.search("[〇一二三四五六七八九]{2}", written), text


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("｜超電磁砲《レールガン》を撃つ。", "レールガンを撃つ."),
        ("｜力《スーパーパワー》", "スーパーパワー"),
        ("雨が降る。", "雨が降る."),
    ],
)
def test_a_text_for_inference_has_as_many_phones_as_we_give(text, written):
    found, phones, *_ = sbv2.fields(text, from_dictionary(analyse(text).words), for_inference=True)
    assert found == written
    assert len([phone for phone in phones.split() if phone not in {*MARKS, "_"}]) == len(phones_by_open_jtalk(found))
