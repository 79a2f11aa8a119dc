"""Spaced text, Chinese, what is dropped, and the places where plain text is read otherwise."""

import re
import sys

import pytest
from support import ROOT, read_ids, run

import inritsu
from inritsu.errors import InputError
from inritsu.findings import describe
from inritsu.text.ja import openjtalk
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.spacing import closed_up
from inritsu.text.unread import dropped

analyse = Analyser.load()
PLAIN = [*list(read_ids(ROOT / "egs/demo/sentences.txt").values())[:30], "1,200円の3.5%です。", "雨だ", "東京へ行く"]


@pytest.mark.parametrize("space", [" ", "\u3000"])
def test_text_spaced_by_characters_or_words_is_the_plain_text(space):
    for text in PLAIN:
        assert closed_up(space.join(text)) == text
        assert closed_up(space.join(text[entry.start : entry.stop] for entry in openjtalk.best(text))) == text
    assert analyse(space.join(PLAIN[0])) == analyse(PLAIN[0])


@pytest.mark.parametrize("text", ["山田 太郎です", "1 2 3と数える", "花子 はい", "きょうは いい てんきですね", "a b c"])
def test_other_spaces_stay(text):
    assert closed_up(text) == text


@pytest.mark.parametrize("text", ["今天天气很好", "我是学生。", "你好", "谢谢", "今天天氣很好。", "明天见！"])
def test_chinese_is_not_read_as_japanese(text):
    with pytest.raises(InputError, match="--lang zh"):
        analyse(text)


@pytest.mark.parametrize("text", ["東京都知事選挙", "是非", "魑魅魍魎", "我慢", "國語辭典", "我(われ)思う", "自我"])
def test_japanese_without_kana_is_read(text):
    assert analyse(text).words


@pytest.mark.parametrize(
    ("text", "gone"),
    [
        ("太郎：そろそろ帰ろう。", "太郎："),
        ("見てね https://example.com", "https://example.com"),
        ("【速報】雨だ。まじかwww", "【速報】 www"),
        ("雨だ。#天気", "#天気"),
        ("<|NEUTRAL|>雨が降る。", "<|NEUTRAL|>"),
        ("｜魂《たま》と会議（オンライン）は〜い", ""),
    ],
)
def test_what_is_dropped_is_reported(text, gone):
    assert describe(dropped(analyse(text).likeliest())) == (gone and f"taken as not said: {gone}")


def test_predict_tells_what_it_dropped_and_a_name_that_is_said_is_not_dropped():
    assert inritsu.predict("太郎：そろそろ帰ろう。").dropped == "太郎："
    transcript = analyse("太郎：そろそろ帰ろう。")
    (named,) = (variant for variant in transcript.variants if variant.words[0].surface == "太郎")
    assert dropped(transcript.choose([named])) == []


def test_plain_sentences_are_read_otherwise_in_no_new_place(corpora):
    """If a place is new, read its sentence: add a mended reading to read_otherwise.tsv, and fix a rule's misfire."""
    *places, total = run(sys.executable, ROOT / "local/readings/list_differences.py", corpora).stdout.splitlines()
    known = (ROOT / "tests/text/ja/read_otherwise.tsv").read_text(encoding="utf-8").splitlines()[1:]
    assert [place.rpartition("\t")[0] for place in places] == known
    assert int(re.search(r"in (\d+) sentences", total)[1]) > 10_000
