"""`init --split`, on takes put together from synthetic sentences, whose cuts are therefore known."""

import json

import numpy as np
import pytest
import soundfile
import soxr
from support import read_ids, read_tsv, run

from inritsu.corpus import long_corpus
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings
from inritsu_lab.simulation.long_takes import Mishaps, long_take


@pytest.fixture(scope="module")
def sentences(spoken):
    """The text and the samples of each, without the silence around it."""
    found = {}
    for name, text in read_ids(spoken / "list.txt").items():
        samples = soundfile.read(spoken / f"wav/{name}.wav", dtype="float32")[0]
        loud = np.flatnonzero(np.abs(samples) > 0.02 * np.abs(samples).max())
        found[text] = samples[loud[0] : loud[-1]]
    return found


def cuts_of(recipe):
    rows = {name: row.split() for name, row in read_ids(recipe / "out/segments").items()}
    return {name: (recording, float(start), float(end)) for name, (recording, start, end) in rows.items()}


def test_a_take_with_mishaps_is_cut_by_its_script_and_labelled(sentences, tmp_path):
    texts, speech = list(sentences), list(sentences.values())
    take = long_take(np.random.default_rng(0), speech[:12], speech[12:], Mishaps(0.1, 0.2, 0.1, 0.1))
    source, recipe = tmp_path / "my JOB.flac", tmp_path / "r"
    soundfile.write(source, np.outer(soxr.resample(take.samples, 16000, 44100), [1, 0.5]), 44100, "PCM_24")
    (tmp_path / "script.txt").write_text("".join(f"s{i}:{text}\n" for i, text in enumerate(texts[:12])), "utf-8")
    before = source.read_bytes()
    run("inritsu", "init", recipe, "--audio", source, "--text", tmp_path / "script.txt", "--lang", "ja", "--split")
    run(recipe / "run.sh", "--nj", 2)
    cuts = cuts_of(recipe)
    assert take.score({int(name[1:]): cut[1:] for name, cut in cuts.items()}) == {
        "spoken": 10,
        "right": 10,
        "skipped_with_clip": 0,
    }
    failed = read_tsv(recipe / "out/failed.tsv")
    assert {row["id"] for row in failed} == {f"s{i}" for i in range(12) if i not in take.spans}
    assert all("script.txt:" in row["reason"] for row in failed)
    listed = [(float(row["start"]), float(row["end"])) for row in read_tsv(recipe / "out/unmatched.tsv")]
    for start, end in set(take.speech) - set(take.spans.values()):
        assert any(first < (start + end) / 2 < last for first, last in listed)

    whole = soundfile.read(source, dtype="int32")[0]
    for record in map(json.loads, (recipe / "out/labels.jsonl").read_text("utf-8").splitlines()):
        recording, start, end = cuts.pop(record["id"])
        clip = recipe / f"out/clips/{record['id']}.wav"
        assert (recording, soundfile.info(clip).subtype, record["fit"] > 0.5) == ("my_JOB", "PCM_24", True)
        assert np.array_equal(soundfile.read(clip, dtype="int32")[0], whole[round(start * 44100) : round(end * 44100)])
        assert start + record["morae"][0]["start"] == pytest.approx(take.spans[int(record["id"][1:])][0], abs=0.1)
    assert (cuts, source.read_bytes() == before) == ({}, True)


def test_one_script_of_paragraphs_over_several_recordings(sentences, tmp_path):
    texts, speech = list(sentences), list(sentences.values())
    (tmp_path / "wav").mkdir()
    for name, lines in {"part9": [0, 1, 2], "part10": [3, 1, 4]}.items():  # the second line is read again
        take = long_take(np.random.default_rng(0), [speech[i] for i in lines], [], Mishaps(0, 0, 0, 0))
        soundfile.write(tmp_path / f"wav/{name}.wav", take.samples, 16000)
    (tmp_path / "wav/broken.wav").write_text("RIFF")
    (tmp_path / "book.txt").write_text(f"{''.join(texts[:2])}\n\n{''.join(texts[2:5])}\n", "utf-8")
    run("inritsu", "init", "r", "--audio", "wav", "--text", "book.txt", "--lang", "ja", "--split", cwd=tmp_path)
    run(tmp_path / "r/run.sh", "--nj", 2, "--stop-stage", 0)
    assert set(cuts_of(tmp_path / "r")) == {"part9_0001", "part10_0002", "part9_0003", "part10_0004", "part10_0005"}
    assert [row["note"] for row in read_tsv(tmp_path / "r/out/unmatched.tsv")] == ["another try, of part10_0002"]
    assert [row["id"] for row in read_tsv(tmp_path / "r/out/failed.tsv")] == ["broken"]

    (tmp_path / "book.txt").write_text("".join(texts[8:14]), "utf-8")
    assert "Is this the script" in run(tmp_path / "r/run.sh", "--nj", 1, ok=False).stderr
    assert list((tmp_path / "r/out/clips").iterdir()) == []


def test_subtitles_that_are_seconds_off_and_break_inside_a_clause(sentences, tmp_path):
    texts, speech = [text.rstrip("。？") for text in sentences], list(sentences.values())
    take = long_take(np.random.default_rng(0), speech[:3], [], Mishaps(0, 0, 0, 0))
    soundfile.write(tmp_path / "talk.wav", take.samples, 16000)
    assert texts[1].startswith("駅前の本屋")
    cues = [texts[0], "駅前の", texts[1].removeprefix("駅前の"), texts[2]]
    srt = "".join(f"00:00:{4 + 3 * i:02},000 --> 00:00:{7 + 3 * i:02},000\n{cue}\n\n" for i, cue in enumerate(cues))
    (tmp_path / "talk.srt").write_text(srt, "utf-8")
    run("inritsu", "init", tmp_path / "r", "--audio", tmp_path, "--text", tmp_path, "--lang", "ja", "--split")
    run(tmp_path / "r/run.sh", "--nj", 1, "--stop-stage", 0)
    assert read_ids(tmp_path / "r/data/train/text") == dict(
        zip(["talk_0001", "talk_0002", "talk_0003"], texts, strict=False)
    )
    assert take.score(dict(enumerate(cut[1:] for cut in cuts_of(tmp_path / "r").values())))["right"] == 3


def test_the_limits_are_refused_at_once(tmp_path, monkeypatch):
    soundfile.write(tmp_path / "long.wav", np.resize([0.1, -0.1], 8000 * 620), 8000)
    (tmp_path / "script.txt").write_text("雨が降る。", "utf-8")
    init = ["inritsu", "init", tmp_path / "r", "--audio", tmp_path / "long.wav", "--text", tmp_path / "script.txt"]
    assert "--split" in run(*init, "--lang", "ja", ok=False).stderr
    assert "--split needs" in run(*init, "--lang", "phones", "--split", ok=False).stderr
    monkeypatch.setattr(long_corpus, "MAX_HOURS", 0.1)
    with pytest.raises(InputError, match=r"long\.wav lasts 0.2 hours"):
        long_corpus.find_passes(find_recordings(tmp_path), tmp_path / "script.txt")
