"""Speakers by voice, damage and repeats in whole recipes, on real speakers whom no shipped model has heard."""

import json

import numpy as np
import pytest
import soundfile
from support import read_ids, run

from inritsu_lab.simulation.recordings import telephone
from inritsu_lab.training.phones.corpora import jsut, tatoeba
from inritsu_lab.training.recordings.sources import samples_of


@pytest.fixture(scope="module")
def said(corpora):
    """Seven sentences of each of two women, with their samples at one level."""
    others = [one for one in tatoeba(corpora) if one.speaker == "huizi99" and len(one.text) > 14]
    speakers = list(jsut(corpora))[:7], others[:7]
    return [[(one.text, 0.05 * (x := samples_of(one.path)) / x.std()) for one in own] for own in speakers]


def exported(recipe):
    return {one["id"]: one for one in map(json.loads, (recipe / "out/labels.jsonl").read_text("utf-8").splitlines())}


def test_clips_in_one_folder(said, tmp_path):
    (host, guest), recipe = said, tmp_path / "recipe"
    clips = {f"{name}{i}": one for name, own in (("a", host), ("b", guest)) for i, one in enumerate(own[:6])}
    clips |= {"a2": (host[2][0], telephone(host[2][1])), "copy": (host[0][0], host[0][1][800:] / 3)}
    (tmp_path / "wav").mkdir()
    for name, (_, samples) in clips.items():
        soundfile.write(tmp_path / f"wav/{name}.wav", samples, 16000)
    soundfile.write(tmp_path / "the host.wav", host[6][1], 16000)
    (tmp_path / "list.txt").write_text("".join(f"{name} {text}\n" for name, (text, _) in clips.items()), "utf-8")
    run("inritsu", "init", recipe, "--audio", tmp_path / "wav", "--text", tmp_path / "list.txt", "--lang", "ja")
    assert 'the speaker "wav" seems to be 2 different speakers' in run(recipe / "run.sh", "--nj", 1).stderr
    strangers = [
        name for name, one in exported(recipe).items() for x in one["findings"] if x["kind"] == "other_speaker"
    ]
    assert {name[0] for name in strangers} == {"b"}

    script = (recipe / "run.sh").read_text("utf-8").splitlines(keepends=True)  # as earlier releases wrote it
    (recipe / "run.sh").write_text("".join(x for x in script if not x.startswith(("speakers=", "voice="))), "utf-8")
    assert "seems to be" not in run(recipe / "run.sh", "--nj", 1, "--voice", "the host.wav", cwd=tmp_path).stderr
    records = exported(recipe)
    assert {name: one["speaker"] for name, one in records.items()} == {
        name: "speaker1" if name.startswith("b") else "the_host" for name in clips
    }
    ours = ("narrow_band", "duplicate", "other_speaker", "other_voice", "music")
    found = {(name, x["kind"]) for name, one in records.items() for x in one["findings"] if x["kind"] in ours}
    assert found == {("a2", "narrow_band"), ("copy", "duplicate")}
    assert records["a0"]["measures"]["loudness"] - records["copy"]["measures"]["loudness"] == pytest.approx(
        9.5, abs=0.3
    )


def test_a_line_of_a_script_is_cut_where_the_speaker_changes(said, tmp_path):
    turns = [one for pair in zip(*said, strict=True) for one in pair]
    soundfile.write(tmp_path / "take.wav", np.concatenate([np.pad(samples, 2000) for _, samples in turns]), 16000)
    lines = [text for text, _ in turns[:-2]] + [turns[-2][0] + turns[-1][0]]
    (tmp_path / "script.txt").write_text("".join(f"s{i:02}:{text}\n" for i, text in enumerate(lines)), "utf-8")
    recipe, options = tmp_path / "recipe", ["--lang", "ja", "--split", "--speakers", "auto"]
    run("inritsu", "init", recipe, "--audio", tmp_path / "take.wav", "--text", tmp_path / "script.txt", *options)
    run(recipe / "run.sh", "--nj", 1, "--stop-stage", 0)
    ids, speakers, texts = (read_ids(recipe / "data/train" / table) for table in ("utt2id", "utt2spk", "text"))
    found = [(texts[key], speakers[key]) for key in sorted(ids, key=ids.get)]
    assert found == [(text, f"speaker{1 + number % 2}") for number, (text, _) in enumerate(turns)]
    assert sorted(path.stem for path in (recipe / "out/clips").iterdir()) == sorted(ids.values())
