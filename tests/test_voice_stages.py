"""Stages 8 and 9 and `inritsu say`, on a toy corpus whose earlier stages are written down rather than run."""

import json
import shutil

import numpy as np
import pytest
import soundfile
from support import label_writer, read_tsv, run
from voices import HIGH, LOW, TOY_CONFIG, toy_speech

from inritsu.commands.create import create_recipe
from inritsu.commands.say import say
from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.datadir import DataRow, Source, write_data_dir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.signal.audio import write_audio
from inritsu.signal.pitch import track
from inritsu.storage.files import write_lines

SPEAKERS = {"JOBS": 12, "other": 4, "rare": 1}  # sentences of each
TESTED = ["JOBS-0", "JOBS-1", "other-0"]
WHISPERED, MISLABELLED = "JOBS-2", "JOBS-3"


def make_recipe(folder, speakers):
    create_recipe(folder, {"lang": "ja", "raw_rate": "0", "test_ids": "test_ids"})
    write_lines(folder / "test_ids", [name for name in TESTED if name.partition("-")[0] in speakers])
    write_lines(
        folder / "conf/voice.conf", ["--cepstra=10", "--clusterings=1", "--iterations=0", "--durations=natural"]
    )
    names = [f"{speaker}-{i}" for speaker in speakers for i in range(SPEAKERS[speaker])]
    entries, utterances, reference, vocoder = [], {}, [], TOY_CONFIG.vocoder
    with archive_writer(folder / "data/train/f0.scp") as f0, label_writer(folder / "exp/accent") as labels:
        for seed, name in enumerate(names):
            utterance, features = toy_speech(seed)
            write_audio(wav := folder / "wav" / f"{name}.wav", vocoder.decode(features))
            entries.append(DataRow(name, name.partition("-")[0], Source(str(wav)), "", utterance.duration))
            f0(name, np.nan_to_num(np.exp(features.log_f0[:, 0])) * (name != WHISPERED))
            wrong = utterance.with_phrases(p._replace(nucleus=int(p.nucleus != 1)) for p in utterance.phrases)
            labels(name, wrong if name == MISLABELLED else utterance)
            utterances[name] = utterance.to_json()
            reference.append(espnet.to_line(name, utterance))
    write_data_dir(folder / "data/train", entries)
    write_table(folder / "data/train/language", {"language": "ja"})
    write_table(folder / "exp/refined/utterances", utterances)
    write_lines(folder / "reference.txt", reference)
    return folder


@pytest.fixture(scope="module")
def recipe(tmp_path_factory):
    """Its runner notes each submission in the file `submitted`."""
    folder = make_recipe(tmp_path_factory.mktemp("voice") / "my recipe", SPEAKERS)
    write_lines(folder / "noting.sh", ["#!/bin/sh", 'echo "$@" >> submitted', 'exec utils/run.py "$@"'])
    (folder / "noting.sh").chmod(0o755)
    options = ["--stage", 8, "--stop-stage", 9, "--nj", 1, "--cmd", "./noting.sh"]
    done = run(folder / "run.sh", *options, env={"reference": "reference.txt"})
    (folder / "warnings").write_text(done.stderr)
    return folder


def test_a_voice_from_little_speech_is_warned_of(recipe):
    assert "the voice of other has only 0." in (recipe / "warnings").read_text()


def test_all_speakers_share_each_pass_of_training(recipe):
    """The schedule here has two passes, and one clustering."""
    submitted = (recipe / "submitted").read_text()
    assert len(list(recipe.glob("exp/voice/voices/*/final.npz"))) == 2
    assert [submitted.count(name) for name in ("gather_voice_stats", "grow_voice_trees", "update_voice")] == [2, 1, 2]


def test_each_speaker_gets_a_voice_and_what_is_left_out_is_listed(recipe):
    assert [path.name for path in (recipe / "out/voices").iterdir()] == ["other.htsvoice"]
    assert (recipe / "out/voice.htsvoice").read_bytes().startswith(b"[GLOBAL]")
    failed = read_table(recipe / "exp/voice/failed")
    assert list(failed) == [WHISPERED, "rare-0"]
    assert "no pitch" in failed[WHISPERED]
    assert "too little speech" in failed["rare-0"]


def test_the_test_utterances_are_spoken_and_scored_but_not_trained_on(recipe):
    assert sorted(path.stem for path in (recipe / "out/synth").iterdir()) == TESTED
    for name in TESTED:
        assert (
            soundfile.info(recipe / f"out/synth/{name}.wav").frames == soundfile.info(recipe / f"wav/{name}.wav").frames
        )
    assert not set(TESTED) & {key for path in recipe.glob("exp/voice/voices/*/train") for key in read_table(path)}
    results = json.loads((recipe / "exp/voice/results.json").read_text())
    assert results["sentences"] == 3
    assert results["scores"]["f0"]["value"] < results["scores"]["flat_f0"]["value"]


def test_the_comparison_has_every_condition_at_four_sizes(recipe):
    results = json.loads((recipe / "out/criteria/results.json").read_text())
    assert (results["tested"], results["sentences"]) == ({"JOBS": 2}, [1, 2, 4, 8])
    assert set(results["figures"]) == {
        *("labelled", "type0", "two-stage", "separated", "combined"),
        *("automatic", "open-jtalk", "no-accents", "labelled-from-text", "automatic-from-text"),
    }
    f0 = {name: row["f0"][-1]["value"] for name, row in results["figures"].items()}
    assert f0["labelled"] < min(f0["open-jtalk"], f0["no-accents"])
    assert results["natural"]["errors"]["value"] == 0 < results["natural"]["checked"]["value"]
    assert results["leaves"]["JOBS"]["two-stage"]["mixed"] == 0
    assert [path.read_bytes()[:4] for path in recipe.glob("out/criteria/*.png")] == [b"\x89PNG"] * 4


def test_the_check_of_tones_finds_the_wrong_labels(recipe):
    assert {row["id"] for row in read_tsv(recipe / "out/criteria/hl_errors.tsv")} == {MISLABELLED}


def test_results_depend_neither_on_the_jobs_nor_on_other_speakers(recipe, tmp_path):
    folder = make_recipe(tmp_path / "recipe", ["JOBS"])
    run(folder / "run.sh", "--stage", 8, "--stop-stage", 9, "--nj", 2, env={"reference": "reference.txt"})
    for name in ("out/voice.htsvoice", "out/synth/JOBS-0.wav", "out/synth/JOBS-1.wav", "exp/criteria/outcomes"):
        assert (folder / name).read_bytes() == (recipe / name).read_bytes(), name


def test_say_speaks_every_sentence_at_the_speakers_pitch(recipe, tmp_path):
    run("inritsu", "say", recipe, "水を飲みます。海に行きましょう！", tmp_path / "two.wav")
    say(recipe, "水を飲みます。", tmp_path / "one.wav")
    (two, rate), (one, _) = (soundfile.read(tmp_path / f"{name}.wav") for name in ("two", "one"))
    assert rate == 16000
    assert len(two) > 1.7 * len(one) > rate
    f0 = track(two, "dio", (100, 400))
    assert 0.9 * LOW < np.median(f0[f0 > 0]) < 1.1 * HIGH


def test_say_explains_what_it_cannot_do(recipe, tmp_path):
    create_recipe(tmp_path / "new", {"lang": "ja"})
    for folder, text, name, message in [
        (tmp_path, "水", "a.wav", "is not a recipe"),
        (tmp_path / "new", "水", "a.wav", "--stop-stage 8"),
        (recipe, "。。", "a.wav", "can be read aloud"),
        (recipe, "水", "notes.txt", "ends in .wav"),
    ]:
        with pytest.raises(InputError, match=message):
            say(folder, text, tmp_path / name)
        assert not (tmp_path / name).exists()


def test_a_mistaken_setting_leaves_the_voice_as_it_was(recipe, tmp_path):
    folder = shutil.copytree(recipe, tmp_path / "copy", symlinks=True)
    write_lines(folder / "conf/voice.conf", ["--speaker=nobody"])
    assert "choose from JOBS, other" in run(folder / "run.sh", "--stage", 8, ok=False).stderr
    assert (folder / "exp/voice/voices/1/final.npz").exists()


def test_other_languages_pass(tmp_path):
    create_recipe(tmp_path / "recipe", {"lang": "es"})
    assert run(tmp_path / "recipe/run.sh", "--stage", 8, "--stop-stage", 9).stdout.count("nothing to do") == 2
