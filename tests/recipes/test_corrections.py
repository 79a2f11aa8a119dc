"""Corrections through whole runs, on synthetic speech."""

import json
import os
import shutil

import numpy as np
import pytest
import soundfile
from editing import Tab
from support import ROOT, read_ids, read_tsv, run, synthesized

from inritsu.formats.textgrid import read_tiers

SAID = ["今日は朝から雨です。", "駅前の花屋で雑誌を買いました。", "猫が庭で鳴いています。"]
DROPPED, UNSCRIPTED = "来週の会議は中止になりました。", "少し休憩しましょう。"
SUSPECT = "^ e ] k i m a e n o # h o ] N y a d e # z a ] cl sh i o # k a ] i m a sh i t a $"
CAT = "^ n e [ k o ] g a # n i ] w a d e # n a ] i t e i m a s u $"


def test_corrections_outlast_a_new_line_a_mended_one_another_download_and_a_copy(tmp_path):
    take = np.concatenate([np.pad(synthesized(text), 4000) for text in [*SAID, DROPPED, UNSCRIPTED]])
    soundfile.write(tmp_path / "take.wav", take, 16000)
    script, first, recipe = tmp_path / "script.txt", tmp_path / "first", tmp_path / "copy"
    script.write_text("\n".join([*SAID[1:], DROPPED]).replace("花屋", "本屋"), encoding="utf-8")
    run("inritsu", "init", first, "--audio", tmp_path / "take.wav", "--text", script, "--lang", "ja", "--split")
    stages = (ROOT / "tests/stored/0.2.0/stages.sh").read_text()
    (first / "run.sh").write_text((first / "run.sh").read_text().replace(". steps/stages.sh", stages))
    run(first / "run.sh", "--nj", 1)

    tab = Tab(first)
    for name, text in zip(tab.find("unmatched"), ["朝から雨。", UNSCRIPTED], strict=True):
        tab.edit(name, "text", text=text)
    tab.edit("take_0003", "drop")
    start, end = tab.entry("take_0002")["ends"]
    tab.edit("take_0002", "ends", start=start + 0.05, end=end)

    grids = first / "out/textgrid"
    shutil.copy(grids / "take_0001.TextGrid", grids / "take_0001 copy.TextGrid")
    (first / "labels/old.txt").write_text(f"take_0002 {CAT.replace('n i ]', 'n i [')}\n")
    (first / "labels/labels.txt").write_text(f"take_0001 {SUSPECT}\n")
    run("steps/adopt_corrections.py", "out", cwd=first)
    (first / "labels/labels.txt").write_text(f"take_0002 {CAT}\n")
    shutil.copytree(first, recipe, symlinks=True)
    os.utime(recipe / "labels/labels.txt", (1, 1))
    script.write_text("\n".join([*SAID, DROPPED]), encoding="utf-8")
    told = run(recipe / "run.sh", "--nj", 1, "--stage", 5).stdout

    prosody = read_ids(recipe / "out/prosody.txt")
    assert list(prosody) == ["take_0001", "take_0002", "take_0003", name]
    assert prosody[name].startswith("^ s u [ k o ] sh i ")
    assert read_ids(recipe / "out/segments")["take_0003"] == f"take {start + 0.05:.2f} {end:.2f}"
    assert soundfile.info(recipe / "out/clips/take_0003.wav").duration == pytest.approx(end - start - 0.05)
    assert prosody["take_0003"] == CAT
    assert prosody["take_0002"].startswith("^ e ] k i m a e n o # h a ")
    assert prosody["take_0002"].endswith(" z a ] cl sh i o # k a ] i m a sh i t a $")
    records = [json.loads(line) for line in (recipe / "out/labels.jsonl").read_text("utf-8").splitlines()]
    trusted = [[phrase["confidence"] == 1 for phrase in record["phrases"]] for record in records]
    assert (any(trusted[0]), trusted[1], all(trusted[2])) == (False, [True, False, True, True], True)
    assert not any("suspect" in row["reason"] for row in read_tsv(recipe / "out/review.tsv"))
    assert "take_0001 is now take_0002" in told
    assert "has changed since its correction was made: take_0002" in told
    assert "本屋" in [text for _, _, text in read_tiers(recipe / "out/textgrid/take_0001 copy.TextGrid")["word"]]
