import json
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.errors import InputError
from inritsu.formats.script import read_script, split_sentences

A = "今朝は霧が深くて、遠くの山が見えなかった。"
B = "駅前の本屋で雑誌を二冊買いましたか？"
C = "「はい。そうです。」と彼は言った。"
SRT = "1\n00:00:01,000 --> 00:00:03,000\n{}\n\n2\n00:00:03,100 --> 00:00:05,000\n{}\n"


def read(tmp_path, text, name="script.txt", encoding="utf-8"):
    (tmp_path / name).write_bytes(text.encode(encoding))
    return read_script(tmp_path / name)


@pytest.mark.parametrize(
    "text",
    [
        f"{A}\n{B}\n{C}\n",
        f"　{A}{B}\r\n\r\n＊＊＊\r\n　{C}",
        "\n".join(textwrap.wrap(A + B + C, 18)),
        SRT.format(A[:9], A[9:] + B + C),
        "WEBVTT\n\n" + SRT.replace(",", ".").format(A + B, C),
        json.dumps(
            {"segments": [{"start": 0, "end": 2, "text": A + B[:5]}, {"start": 2, "end": 5, "text": B[5:] + C}]}
        ),
    ],
)
def test_text_without_ids_becomes_its_sentences(tmp_path, text):
    assert [(one.id, one.text) for one in read(tmp_path, text)] == [("", A), ("", B), ("", C)]


@pytest.mark.parametrize("line", ["{} {}", "{}:{}", "{}\t{}", "{}|{}", "{},{}", "{}. {}"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_line_with_an_id_stays_whole(tmp_path, line, encoding):
    lines = {"001": A + B, "002": C}
    found = read(tmp_path, "\n".join(line.format(*item) for item in lines.items()), encoding=encoding)
    assert {one.id: one.text for one in found} == lines


@pytest.mark.parametrize(
    "text",
    ["Python を使う\nはい\n", "注意：火を使う\n理由：寒い\n", "第1章 出会い\n雨が降る。\n風が吹く。"],
)
def test_what_merely_opens_a_line_is_no_id(tmp_path, text):
    assert [(one.id, one.text) for one in read(tmp_path, text)] == [("", line) for line in text.splitlines()]


def test_cues_without_full_stops_are_sentences_and_keep_their_times(tmp_path):
    found = read(tmp_path, SRT.format("雨が降る", "風が吹く"), "a.srt")
    assert [(one.text, one.hint) for one in found] == [("雨が降る", (1, 3)), ("風が吹く", (3.1, 5))]


def test_a_script_with_no_text_is_named(tmp_path):
    with pytest.raises(InputError, match=r"script\.txt has no text"):
        read(tmp_path, "\n……\n")


@given(st.text("あい漢。！？「」（）とっ3.", max_size=40))
def test_splitting_loses_no_word(text):
    assert [c for c in "".join(split_sentences(text)) if c.isalnum()] == [c for c in text if c.isalnum()]
