"""The training list against what Style-Bert-VITS2's bert_gen.py and data loader require of a line."""

import pyopenjtalk
import pytest

from inritsu.formats import sbv2
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import from_dictionary

MARKS = set("!?,.'-")
SYMBOLS = {*"_Nabdefghijkmnopqrstuvwyz", "by", "ch", "dy", "gy", "hy", "ky", "my", "ny", "py", "ry", "sh", "ts", "ty"}


def fields(text):
    return sbv2.fields(text, from_dictionary(Analyser.load()(text).words))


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
