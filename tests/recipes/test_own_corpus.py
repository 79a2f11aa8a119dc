"""`inritsu init` and its run.sh, as a new user meets them, on synthetic speech."""

import fcntl
import json
import os
import resource
import shutil
import signal
import subprocess
import time

import kaldi_io
import numpy as np
import pytest
import soundfile
import soxr
from praatio import textgrid
from support import ROOT, read_ids, read_tsv, run

import inritsu
from inritsu.accent.scoring import score
from inritsu.commands.predict import predict_file
from inritsu.formats import hts
from inritsu.formats.ctm import read_ctm
from inritsu.formats.labels import Labels
from inritsu.kaldi.data_tools import faults
from inritsu.text.ja.openjtalk import speak

RESULTS = ("prosody.txt", "phones.ctm", "words.ctm", "review.tsv", "labels.jsonl")


def results(recipe):
    return {name: (recipe / "out" / name).read_text(encoding="utf-8") for name in RESULTS}


def test_the_outputs_agree_with_each_other_and_with_what_was_said(labelled, spoken):
    out = labelled / "out"
    prosody, phones = Labels(out / "prosody.txt"), read_ctm(out / "phones.ctm")
    figures = score(Labels(spoken / "jobs/spoken.1.txt"), prosody)
    assert (figures["mora"].value > 86, figures["pause_recall"].value > 90) == (True, True)
    assert figures["pause_precision"].value > 90  # the closures of clean speech are as silent as its pauses
    assert read_tsv(out / "failed.tsv") == []
    assert list(faults(labelled / "data/train")) == []
    scores = [float(row["score"]) for row in read_tsv(out / "review.tsv")]
    assert (len(scores), scores) == (16, sorted(scores, reverse=True))
    for other in (out / "voicevox.txt", out / "katakana.txt", out / "full", out / "textgrid"):
        assert {name: one.phrases for name, one in Labels(other).items()} == {
            k: one.phrases for k, one in prosody.items()
        }
    for name, durations in read_ids(out / "durations.txt").items():
        seconds = soundfile.info(spoken / f"wav/{name}.wav").duration
        grid = textgrid.openTextgrid(str(out / f"textgrid/{name}.TextGrid"), includeEmptyIntervals=False)
        assert [entry.label for entry in grid.getTier("phone").entries] == [phone.symbol for phone in phones[name]]
        assert grid.maxTimestamp == pytest.approx(seconds, abs=1e-4)
        assert sum(map(int, durations.split())) == round(seconds * 22050) // 256 + 1
    tokens, frames = read_ids(out / "prosody.txt"), read_ids(out / "durations.txt")
    for name, durations in read_ids(out / "espnet_durations.txt").items():
        pairs = zip([*tokens[name].split(), "eos"], durations.split(), strict=True)
        assert [count for token, count in pairs if token not in ("[", "]", "#", "eos")] == frames[name].split()
    rows = [line.split("|") for line in (out / "sbv2.list").read_text(encoding="utf-8").splitlines()]
    assert [(row[0], row[2], len(row)) for row in rows] == [(f"{spoken}/wav/{name}.wav", "JP", 7) for name in tokens]
    samples, rate = speak([line.split()[2] for line in (out / "full/demo_001.lab").read_text().splitlines()])
    assert len(samples) / rate == pytest.approx(hts.read_full_contexts(out / "full/demo_001.lab").duration, rel=0.1)


def test_kaldi_io_reads_the_archives(labelled):
    frames = {key: len(matrix) for key, matrix in kaldi_io.read_mat_scp(str(labelled / "data/train/feats.scp"))}
    assert {key: len(f0) for key, f0 in kaldi_io.read_vec_flt_scp(str(labelled / "data/train/f0.scp"))} == frames
    assert {key: len(row) for key, row in kaldi_io.read_vec_int_ark(str(labelled / "exp/ali/ali.ark"))} == frames
    boundaries = dict(kaldi_io.read_vec_int_ark(str(labelled / "exp/accent/boundary.ark")))
    assert np.flatnonzero(boundaries["demo_001"]).tolist() == [
        p.start for p in Labels(labelled / "out/prosody.txt")["demo_001"].phrases
    ]


def test_a_messy_corpus_in_an_awkward_place(spoken, tmp_path):
    home = tmp_path / "私の $HOME 'voice' | \"JOB\""
    texts = read_ids(spoken / "list.txt")
    forms = [("WAV", "PCM_24", 96000), ("FLAC", "PCM_16", 44100), ("OGG", "VORBIS", 22050), ("NIST", "PCM_16", 16000)]
    for i, name in enumerate(texts):
        kind, subtype, rate = forms[i % 4]
        samples = np.pad(soxr.resample(soundfile.read(spoken / f"wav/{name}.wav")[0], 16000, rate), rate // 4)
        (folder := home / "声" / ("b" if i < 8 else "a 1")).mkdir(parents=True, exist_ok=True)
        stereo = np.clip(np.outer(samples, [4, 1]), -1, 1)
        soundfile.write(folder / f"{name} $x.{kind.replace('NIST', 'sph')}", stereo, rate, subtype, format=kind)
    for name in ("unlisted", "empty", "symbols", "long"):
        shutil.copy(spoken / "wav/demo_001.wav", folder / f"{name}.wav")
    soundfile.write(folder / "silent.wav", np.zeros(8000), 16000)
    (folder / "broken.wav").write_text("RIFF")
    texts["demo_003"] = texts["demo_003"].replace("ギター", "算数")
    lines = [f"{name} $x|{text}" for name, text in texts.items()]
    lines += ["empty|", "symbols|、。", f"long|{'あ' * 1000}", "silent|はい", "broken|はい", "absent|はい"]
    (home / "台本.csv").write_bytes("\r\n".join(["id|text", *lines, ""]).encode("cp932"))
    run("inritsu", "init", "recipe", "--audio", "声", "--text", "台本.csv", "--lang", "ja", cwd=home)
    assert "Left out 7 utterances" in run(home / "recipe/run.sh", "--nj", 2, cwd="/").stdout
    out = home / "recipe/out"
    assert list(read_ids(out / "prosody.txt")) == [f"{name}_$x" for name in texts]
    stages = {"absent": "0", "broken": "0", "empty": "0", "unlisted": "0", "symbols": "1", "silent": "2", "long": "3"}
    assert {row["id"]: row["stage"] for row in read_tsv(out / "failed.tsv")} == stages
    assert read_tsv(out / "review.tsv")[0]["id"] == "demo_003_$x"
    assert len(list((out / "audio").iterdir())) == 4  # browsers cannot play SPHERE
    assert all(line.startswith("wavs/demo_") for line in (out / "sbv2.list").read_text("utf-8").splitlines())

    data, copy = home / "recipe/data/train", home / "for espnet"
    assert "silent is not in feats.scp" in run(ROOT / "utils/validate_data_dir.py", data, ok=False).stdout
    lists = ["--text", out / "prosody.txt", "--durations", out / "espnet_durations.txt"]
    run(ROOT / "utils/export_data_dir.py", "--rate", 22050, *lists, data, copy)
    run(ROOT / "utils/validate_data_dir.py", copy)
    wavs, tokens, durations = (read_ids(copy / name) for name in ("wav.scp", "text", "durations"))
    assert len(wavs) == 16
    for key, wav in wavs.items():
        info, counts = soundfile.info(wav), list(map(int, durations[key].split()))
        assert (info.format, info.subtype, info.channels, info.samplerate) == ("WAV", "PCM_16", 1, 22050)
        assert (len(counts), sum(counts)) == (len(tokens[key].split()) + 1, info.frames // 256 + 1)


@pytest.mark.parametrize(
    "cmd",
    [
        "utils/run.py --max-jobs-run 2",  # with an option, its jobs are programs of their own, as on a cluster
        pytest.param(
            "utils/slurm.py --mem 1G",
            marks=pytest.mark.skipif("SLURM_CONF" not in os.environ, reason="needs a running Slurm"),
        ),
    ],
)
def test_a_killed_run_finishes_with_the_same_labels_on_more_jobs(labelled, recipe, cmd):
    for folder in ("data", "exp", "out"):
        shutil.rmtree(recipe / folder)
    with subprocess.Popen(
        [recipe / "run.sh", "--nj", "2"], stdout=subprocess.DEVNULL, start_new_session=True
    ) as process:
        while not (recipe / "exp/stamps/1.running").exists() and process.poll() is None:
            time.sleep(0.01)
        os.killpg(process.pid, signal.SIGKILL)
    assert "did not finish" in run(recipe / "run.sh", "--stage", 3, "--nj", 2, "--cmd", cmd).stderr
    assert results(recipe) == results(labelled)


def test_a_full_disk_is_named_and_spoils_nothing(labelled, recipe):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    assert "free some space" in run(recipe / "run.sh", "--stage", 6, ok=False, preexec_fn=limit).stderr
    assert results(recipe) == results(labelled)
    run(recipe / "run.sh", "--stage", 6, "--nj", 1)
    assert results(recipe) == results(labelled)
    assert not (recipe / "out/edited").exists()


def test_changes_are_noticed(recipe, spoken, tmp_path):
    def starts_at():
        return run(recipe / "run.sh", "--stage", 6, "--nj", 1, "--cmd", "false", ok=False).stdout.partition(":")[0]

    with (recipe / "conf/accent.conf").open("a") as file:
        file.write("# only a comment\n")
    assert starts_at() == "stage 6"
    (recipe / "conf/accent.conf").write_text("--method=tachibana\n")
    assert starts_at() == "stage 5"
    (recipe / "conf/pitch.conf").write_text("--tracker=dio\n")
    assert starts_at() == "stage 2"
    (tmp_path / "list.txt").write_text((spoken / "list.txt").read_text("utf-8").replace("霧", "雪"), "utf-8")
    (recipe / "run.sh").write_text(
        (recipe / "run.sh").read_text().replace(str(spoken / "list.txt"), str(tmp_path / "list.txt"))
    )
    assert starts_at() == "stage 0"


def test_labels_and_corrections_are_kept(recipe, tmp_path):
    given = "^ e ] k i m a e n o # h o ] N y a d e _ ry o ] o r i n o"
    given += " # z a [ cl sh i o # n i ] s a ts u # k a ] i m a sh i t a $"
    (tmp_path / "JOB mine.txt").write_text(f"demo_002 {given}\ndemo_004 ^ x $\n")
    path = recipe / "out/textgrid/demo_001.TextGrid"
    grid = textgrid.openTextgrid(str(path), includeEmptyIntervals=False)
    first, *others = grid.getTier("phrase").entries
    grid.replaceTier("phrase", textgrid.IntervalTier("phrase", [(first.start, first.end, "ケサワ/2"), *others]))
    grid.save(str(path), "long_textgrid", includeBlankSpaces=True)
    edited = path.read_bytes()
    (recipe / "out/tones.txt").write_text("my own notes\n")
    (recipe / "conf/accent.conf").write_text("--method=tachibana\n")
    (recipe / "conf/export.conf").write_text("--frame-shift=5\n--sbv2-wavs=Data/v/wavs\n")
    (recipe / "out/prosody_model").mkdir()
    done = run(recipe / "run.sh", "--stage", 5, "--nj", 1, "--labels", "JOB mine.txt", cwd=tmp_path)
    assert "the prosody model is out of date, as an accent label has changed" in done.stderr
    assert "exports" not in done.stderr
    assert len(read_ids(recipe / "out/espnet_durations.txt")["demo_002"].split()) == len(given.split()) + 1
    assert (recipe / "out/sbv2.list").read_text("utf-8").startswith("Data/v/wavs/demo_001.wav|")
    for path in (recipe / "out/mono/demo_001.lab", recipe / "out/full/demo_001.lab"):
        assert {int(line.split()[1]) % 50_000 for line in path.read_text().splitlines()} == {0}
    prosody = read_ids(recipe / "out/prosody.txt")
    assert prosody["demo_002"] == given
    assert prosody["demo_001"].startswith("^ k e [ s a ] w a ")
    assert (recipe / "labels/praat1/demo_001.TextGrid").read_bytes() == edited
    assert (recipe / "out/edited/1/tones.txt").read_text() == "my own notes\n"
    assert [(row["id"], "mine.txt:2" in row["reason"]) for row in read_tsv(recipe / "out/failed.tsv")] == [
        ("demo_004", True)
    ]
    assert not (recipe / "out/full/demo_004.lab").exists()


def test_one_recording_is_labelled_alike_by_a_recipe_and_by_the_python_interface(labelled, spoken, tmp_path):
    (tmp_path / "wav").mkdir()
    shutil.copy(wav := spoken / "wav/demo_007.wav", tmp_path / "wav")
    run("inritsu", "init", tmp_path / "r", "--audio", tmp_path / "wav", "--text", spoken / "list.txt", "--lang", "ja")
    run(tmp_path / "r/run.sh", "--nj", 1)
    for recipe, given in ((tmp_path / "r", None), (labelled, labelled)):
        record = json.loads(next(line for line in results(recipe)["labels.jsonl"].splitlines() if "demo_007" in line))
        ours = inritsu.label(wav, record["text"], recipe=given).to_dict()
        assert [ours[name] for name in ("fit", "phones", "words")] == [
            record[name] for name in ("fit", "phones", "words")
        ]
        assert [phrase["type"] for phrase in ours["phrases"]] == [phrase["type"] for phrase in record["phrases"]]


def test_rendels_aligner_can_be_chosen_reused_and_used_for_one_recording(labelled, recipe, spoken, tmp_path):
    (recipe / "conf/align.conf").write_text("--method=rendel\n")
    run(recipe / "run.sh", "--stage", 3, "--stop-stage", 5, "--nj", 1)
    assert (recipe / "exp/aligner/steps/initial.npz").exists()
    (tmp_path / "wav").mkdir()
    shutil.copy(wav := spoken / "wav/demo_007.wav", tmp_path / "wav")
    other = ["--text", spoken / "list.txt", "--lang", "ja", "--aligner", recipe / "exp/aligner"]
    run("inritsu", "init", tmp_path / "one", "--audio", tmp_path / "wav", *other)
    run(tmp_path / "one/run.sh", "--nj", 1, "--stop-stage", 4)
    network, rendel, reused = (
        np.array([word.start for word in read_ctm(folder / "out/words.ctm")["demo_007"]])
        for folder in (labelled, recipe, tmp_path / "one")
    )
    alone = inritsu.label(wav, read_ids(spoken / "list.txt")["demo_007"], recipe=recipe).to_dict()["words"]
    assert 0 < np.median(np.abs(rendel - network)) < 0.02
    assert np.median(np.abs(reused - rendel)) < 0.01
    np.testing.assert_allclose([word["start"] for word in alone], reused, atol=0.002)


def test_guards(recipe, spoken):
    arguments = ["--audio", spoken / "wav", "--text", spoken / "list.txt"]
    assert "already has content" in run("inritsu", "init", recipe, *arguments, "--lang", "ja", ok=False).stderr
    assert "does not exist" in run("inritsu", "init", recipe / "new", *arguments, "--lexicon", "none", ok=False).stderr
    assert "nothing to run" in run(recipe / "run.sh", "--stage", 4, "--stop-stage", 2, ok=False).stderr
    with (recipe / "exp/.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run.sh" in run(recipe / "run.sh", ok=False).stderr
    shutil.rmtree(recipe / "exp")
    assert "run ./run.sh --stage 3" in run(recipe / "run.sh", "--stage", 4, ok=False).stderr
    done = run("inritsu", "predict", spoken / "list.txt", recipe / "new", "--recipe", recipe, ok=False)
    assert "model.npz is missing" in done.stderr


def test_predict(labelled, tmp_path):
    (tmp_path / "in").write_text("a 飴を買う。\nb 、\nc 魂(たま)ですか？\n", encoding="utf-8")
    done = run("inritsu", "predict", tmp_path / "in", tmp_path / "out", "--recipe", labelled, ok=False)
    assert "in:2" in done.stderr
    found = read_ids(tmp_path / "out")
    assert found["a"] == "^ a [ m e o # k a [ u $"
    assert found["c"].replace("[ ", "").replace("] ", "") == "^ t a m a d e s u k a ?"


def test_predict_for_other_toolkits(tmp_path):
    (tmp_path / "in").write_text("a 飴を買う。\n", encoding="utf-8")
    for form in ("voicevox", "sbv2", "full"):
        assert predict_file(tmp_path / "in", tmp_path / form, None, False, form) == 0
    assert (tmp_path / "voicevox").read_text("utf-8") == "a アメオ'/カウ'\n"
    assert (tmp_path / "sbv2").read_text("utf-8") == "a|飴を買う.|_ a m e o k a u . _|0 0 1 1 1 0 0 1 0 0\n"
    assert [phrase[:3] for phrase in hts.read_full_contexts(tmp_path / "full/a.lab").phrases] == [(0, 3, 0), (3, 5, 0)]


def test_installed_from_a_wheel(labelled, spoken, tmp_path):
    """Into a folder of its own, with this environment's dependencies."""
    run("hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=ROOT)
    run("pip", "install", "--no-deps", "--no-index", "--target", tmp_path / "site", *tmp_path.glob("*.whl"))
    installed = {"PYTHONPATH": str(tmp_path / "site")}
    arguments = ["--audio", spoken / "wav", "--text", spoken / "list.txt", "--lang", "ja"]
    run(tmp_path / "site/bin/inritsu", "init", tmp_path / "r", *arguments, env=installed)
    assert (tmp_path / "r/steps").resolve().is_relative_to(tmp_path)
    run(tmp_path / "r/run.sh", "--nj", 1, env=installed)
    assert results(tmp_path / "r") == results(labelled)
    assert (tmp_path / "r/out/report.html").exists()


def test_a_data_directory_put_in_place_with_segments_and_features(labelled, spoken, recipe):
    for folder in ("data", "exp", "out"):
        shutil.rmtree(recipe / folder)
    (data := recipe / "data/train").mkdir(parents=True)
    tables = {
        "wav.scp": f"r cat {spoken}/wav/demo_001.wav |",
        "segments": "u r 0.1 -1",
        "utt2spk": "u s",
        "spk2utt": "s u",
    }
    for name, line in (
        tables | {"text": f"u {read_ids(spoken / 'list.txt')['demo_001']}", "feats.scp": "u a.ark:2"}
    ).items():
        (data / name).write_text(f"{line}\n", encoding="utf-8")
    assert "start at --stage 1" in run(recipe / "run.sh", ok=False).stderr
    run(recipe / "run.sh", "--stage", 1, "--stop-stage", 4, "--nj", 1, "--aligner", labelled / "exp/aligner")
    assert next(data.glob(".backup/*/feats.scp")).read_text() == "u a.ark:2\n"
    first = read_ctm(labelled / "out/words.ctm")["demo_001"][1]
    assert read_ctm(recipe / "out/words.ctm")["u"][1].start == pytest.approx(first.start - 0.1, abs=0.03)
