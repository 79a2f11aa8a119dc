"""A take whose script has only its first line, with the smallest real recogniser for the rest."""

import json

import numpy as np
import pysubs2
import pytest
import soundfile
from editing import Tab
from support import read_ids, run, synthesized
from updating import assert_update_is_a_run_with_the_same_models

SCRIPTED = "駅前の本屋で雑誌を買ってから、公園をゆっくり歩きました。"
UNSCRIPTED = "今日はとてもいい天気です。"


def test_a_script_is_cut_to_length_and_the_other_speech_is_recognised(tmp_path):
    first, second, tone = synthesized(SCRIPTED), synthesized(UNSCRIPTED), 0.1 * np.sin(np.arange(32000) / 5)
    soundfile.write(tmp_path / "take.wav", np.concatenate([first, np.zeros(16000), second, tone]), 16000)
    (tmp_path / "script.txt").write_text(SCRIPTED, "utf-8")
    options = ["--audio", "take.wav", "--text", "script.txt", "--lang", "ja", "--split", "--asr", "openai/whisper-tiny"]
    run("inritsu", "init", "r", *options, cwd=tmp_path)
    recipe = tmp_path / "r"
    (recipe / "conf/align.conf").write_text("--encoder=none")
    (recipe / "conf/clips.conf").write_text("--longest=3.5")
    run(recipe / "run.sh", "--nj", 1)

    records = [json.loads(line) for line in (recipe / "out/labels.jsonl").read_text("utf-8").splitlines()]
    assert [(one["id"], one["recogniser"]) for one in records] == [
        ("take_0001-1", None),
        ("take_0001-2", None),
        ("take_unscripted_0001", "openai/whisper-tiny"),
    ]
    texts = [one["text"] for one in records]
    assert texts[:2] == ["駅前の本屋で雑誌を買ってから、", "公園をゆっくり歩きました。"]
    assert texts[2].startswith("今日はとても")
    assert max(one["duration"] for one in records) <= 3.5
    assert (recipe / "out/esd.list").read_text("utf-8").splitlines() == [
        f"{recipe}/out/clips/{one['id']}.wav|{one['speaker']}|JP|{one['text']}" for one in records
    ]
    cues = pysubs2.load(recipe / "out/subtitles/take.srt")
    assert [cue.text for cue in cues] == texts
    begins = (len(first) + 16000 + np.argmax(np.abs(second) > 0.01)) / 16000
    assert cues[2].start / 1000 == pytest.approx(begins, abs=0.1)

    start, end = (tab := Tab(recipe)).entry("take_unscripted_0001")["ends"]
    tab.edit("take_unscripted_0001", "ends", start=start - 0.05, end=end)
    assert_update_is_a_run_with_the_same_models(recipe, lang="ja", asr="openai/whisper-tiny")
    assert '"recogniser": "openai/whisper-tiny"' in (recipe / "out/labels.jsonl").read_text("utf-8")

    (recipe / "recognised/text.txt").write_text("take_unscripted_0001 きょうはとても良い天気です。\n", "utf-8")
    assert (
        "recognised/text.txt has changed" in run(recipe / "run.sh", "--nj", 1, "--stage", 1, "--stop-stage", 1).stderr
    )
    assert read_ids(recipe / "data/train/text")["take_unscripted_0001"] == "きょうはとても良い天気です。"
    assert not (recipe / "data/train/recognised").exists()
