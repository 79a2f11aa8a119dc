"""The real runtime with the smallest model, on synthetic speech."""

import numpy as np
import pytest
from support import synthesized

from inritsu.asr import store
from inritsu.asr.whisper import Whisper
from inritsu.corpus.recognition.requirements import names_prompt
from inritsu.errors import InputError

TINY = "openai/whisper-tiny"


def whisper(prompt=""):
    return Whisper(store.fetch(TINY), TINY, "ja", gpu=False, prompt=prompt)


def belief(hypotheses, word):
    return sum(np.exp(one.log_probability) for one in hypotheses if word in one.text)


def test_a_short_window_gives_what_the_whole_one_does():
    samples, recogniser = synthesized("今日はとてもいい天気です。"), whisper()
    short, whole = recogniser(samples), recogniser(samples, whole=True)
    assert short[0].text.rstrip("。") == whole[0].text.rstrip("。")
    assert short[0].text.count("今日") == 1
    assert 0.1 < belief(short, "今日") <= sum(np.exp(one.log_probability) for one in short) <= 1


def test_a_listed_name_is_expected(tmp_path):
    (tmp_path / "names.txt").write_bytes("# 名前\r\nミナト\r\n\r\nアカリ\r\n".encode("cp932"))
    assert names_prompt(tmp_path) == "ミナト、アカリ。"
    samples = synthesized("あかりは今日も元気です。")
    assert belief(whisper(names_prompt(tmp_path))(samples), "アカリ") > 2 * belief(whisper()(samples), "アカリ")


def test_names_in_a_spaced_script_and_none(tmp_path):
    assert names_prompt(tmp_path) == ""
    (tmp_path / "names.txt").write_text("Jon Snow\nWinterfell\n", "utf-8")
    assert names_prompt(tmp_path) == "Jon Snow, Winterfell."


def test_too_many_names_are_refused():
    with pytest.raises(InputError, match=r"names\.txt is too long"):
        whisper("アカリ、" * 200)
