"""What a released version stored must open in every later one. Add to these records; never edit them."""

import json
import os
import shutil
from contextlib import chdir

import kaldi_io
import numpy as np
import pytest
import soundfile
from editing import Tab
from support import ROOT, read_ids, read_tsv, run

import inritsu
from inritsu.accent import labellers
from inritsu.accent.joint.labeller import JointLabeller
from inritsu.commands.review import require_index
from inritsu.formats import espnet
from inritsu.kaldi.archive import read_scp
from inritsu.signal.pitch import track
from inritsu.stages.runner import label_record
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import REFINED, finished

STORED, KEY = ROOT / "tests/stored/0.1.0", "demo_011"
SECOND = ROOT / "tests/stored/0.2.0"
THIRD = ROOT / "tests/stored/0.3.0"
FOURTH = ROOT / "tests/stored/0.4.0"
STAMPED_AT = 1_700_000_000  # the file time that its stamps record

WORD_1 = (
    '{"surface":"雨","morae":[["ア",[["a",0.1,0.2]]],["メ",[["m",0.2,0.25],["e",0.25,0.4]]]],"lemma":"雨",'
    '"pos":["名詞","一般","*","*"],"conjugation":"*","form":"*","accent":1,"sandhi":"C1","joins":false,"fall":1,'
    '"punctuation":"？"}'
)
PHRASE_1 = '{"start":0,"stop":2,"nucleus":1,"after_pause":true,"question":true,"confidence":null}'


def test_an_utterance_of_format_1():
    utterance = Utterance.from_json(f'{{"version":1,"words":[{WORD_1}],"phrases":[{PHRASE_1}],"duration":0.5}}')
    assert espnet.to_line("a", utterance) == "a ^ a ] m e ?"
    assert [phone.end for phone in utterance.timed_phones()] == [0.1, 0.2, 0.25, 0.4, 0.5]


def test_a_transcript_of_format_1():
    variant = f'{{"start":0,"stop":1,"words":[{WORD_1},{WORD_1}],"cost":-1.0}}'
    record = f'{{"version":1,"words":[{WORD_1}],"variants":[{variant}],"pauses":null,"verbatim":false}}'
    assert [word.reading for word in Transcript.from_json(record).likeliest()] == ["アメ", "アメ"]


def test_a_given_accent_of_format_3():
    word = WORD_1.replace('"accent":1', '"accent":2,"accent_from":"list"').replace("？", "")
    particle = WORD_1.replace("雨", "か").replace("名詞", "助詞").replace('"C1"', '"*"').replace("false", "true")
    record = f'{{"version":3,"words":[{word},{particle}],"variants":[],"pauses":null,"verbatim":false}}'
    assert labellers.predict(Transcript.from_json(record)).phrases[0].nucleus == 2


def test_a_labeller_of_format_3_keeps_its_voice_and_its_words():
    labeller = JointLabeller.load(ROOT / "tests/stored/labeller-3/model.npz")
    assert (len(labeller.voice.models), labeller.voice.delay) == (5, -2)
    transcript = Analyser.load()("猫が")
    assert [labellers.predict(transcript, speaker=one).phrases[0].nucleus for one in (None, labeller)] == [1, 0]


def test_a_labeller_of_format_4_keeps_its_voice_and_its_bonus_and_its_words():
    labeller = JointLabeller.load(ROOT / "tests/stored/labeller-4/model.npz")
    assert (len(labeller.voice.models), labeller.voice.mix[:3], labeller.dictionary_bonus) == (5, (1, 2, 3), 2)
    assert labellers.predict(Analyser.load()("猫が"), speaker=labeller).phrases[0].nucleus == 0


@pytest.fixture
def old(tmp_path):
    recipe = shutil.copytree(STORED, tmp_path / "recipe")
    for name in ("steps", "utils", "local"):
        (recipe / name).symlink_to(ROOT / name)
    return recipe


def utterance_in(table):
    return Utterance.from_json(read_ids(table)[KEY])


def boundary_errors(found, expected):
    pairs = zip(utterance_in(found).timed_phones(), utterance_in(expected).timed_phones(), strict=True)
    return np.array([abs(a.start - b.start) for a, b in pairs])


def test_the_aligner_aligns_as_it_did(old):
    run("steps/align.sh", "data/train", "exp/aligner", "exp/again", cwd=old)
    assert boundary_errors(old / "exp/again/utterances", old / "expected/aligned").mean() < 0.003


@pytest.mark.parametrize("method", ["network", "svm"])
def test_a_refiner_and_a_speakers_transforms_refine_as_they_did(old, method):
    workspace = Workspace(old, moved={"refined": f"models/{method}"})
    with chdir(old):
        record = label_record(Records(workspace)[KEY], Models(workspace), stages=[4])
    (found := old / "found").write_text(f"{KEY} {record[REFINED].to_json()}\n", encoding="utf-8")
    untrained = boundary_errors(found, old / "exp/refined/utterances").mean()
    assert boundary_errors(found, old / f"expected/refined_{method}").mean() < min(0.001, untrained)


@pytest.mark.parametrize(("method", "folder"), [("joint", "exp/accent"), ("tachibana", "models/tachibana")])
def test_a_labeller_labels_as_it_did(old, method, folder):
    """Nearly: the shipped models, which may be better now, have their say too."""
    (old / "conf/accent.conf").write_text(f"--method={method}\n")
    workspace = Workspace(old, moved={"accent": folder})
    with chdir(old):
        record = label_record(Records(workspace)[KEY], Models(workspace), stages=[5])
    found, expected = (
        np.concatenate([phrase.tones for phrase in utterance.phrases])
        for utterance in (
            finished(record),
            utterance_in(old / f"expected/labelled_{method}"),
        )
    )
    assert (found == expected).mean() > 0.8


@pytest.mark.parametrize(
    ("method", "model", "text"),
    [
        ("linear", "out/prosody_model/model.npz", "ja.txt"),
        ("network", "models/prosody_network.npz", "ja.txt"),
        ("boosting", "models/prosody_boosting.npz", "ja.txt"),
        ("spanish", "models/prosody_spanish.npz", "es.txt"),
    ],
)
def test_a_prosody_model_predicts_as_it_did(old, method, model, text):
    run("steps/predict_prosody.py", model, text, "new", cwd=old)
    durations = dict(kaldi_io.read_vec_int_ark(str(old / f"expected/durations_{method}.ark")))["a"]
    f0 = dict(kaldi_io.read_vec_flt_ark(str(old / f"expected/f0_{method}.ark")))["a"]
    assert read_scp(old / "new/durations.scp")["a"].tolist() == durations.tolist()
    assert read_scp(old / "new/f0.scp")["a"] == pytest.approx(f0, rel=0.02)


def test_the_voice_speaks_as_it_did(old):
    run("inritsu", "say", old, "雨が降る。", old / "said.wav")
    found, expected = (soundfile.read(path)[0] for path in (old / "said.wav", old / "expected/said.flac"))
    assert len(found) == len(expected)
    assert found.std() == pytest.approx(expected.std(), rel=0.3)
    now, then = (track(samples, "dio", (100, 600)) for samples in (found, expected))
    voiced = (now > 0) & (then > 0)
    assert np.median(np.abs(np.log2(now[voiced] / then[voiced]))) < 1 / 12


def test_predict_reads_the_habits_and_pauses(old):
    run("inritsu", "predict", "ja.txt", "predicted", "--recipe", ".", "--pauses", cwd=old)
    assert read_ids(old / "predicted") == {"a": "^ a ] m e g a # f u ] r u $"}


def test_a_recipe_runs_again_from_another_place_after_relinking(tmp_path):
    recipe = shutil.copytree(STORED, tmp_path / "moved")
    for name in ("steps", "utils", "local"):
        (recipe / name).symlink_to(f"/home/you/inritsu/{name}")
    run("inritsu", "relink", recipe)
    shutil.copytree(recipe / "exp/aligner", recipe / "models/aligner")
    done = run(recipe / "run.sh", "--nj", 1, "--aligner", recipe / "models/aligner", env={"PATH": os.defpath})
    assert list(read_ids(recipe / "out/prosody.txt")) == [KEY]
    assert "the voice is out of date" in done.stderr
    assert "the voice is out of date" in run("inritsu", "say", recipe, "雨", tmp_path / "said.wav").stderr


def relinked(stored, folder):
    """A copy of a stored recipe, as its user has it after an upgrade."""
    recipe = shutil.copytree(stored, folder / "recipe")
    for path in recipe.rglob("*"):
        os.utime(path, (STAMPED_AT, STAMPED_AT))
    run("inritsu", "relink", recipe)
    return recipe


def paste_stages(recipe, stages):
    before, after = (recipe / "run.sh").read_text().split(". steps/stages.sh\n")
    (recipe / "run.sh").write_text(before + stages.read_text() + after)


def phone_starts(ctm):
    """By utterance, without the pauses, which a better model may hear otherwise."""
    starts = {}
    for name, _, start, _, phone, *_ in map(str.split, ctm.read_text().splitlines()):
        if phone not in ("sil", "pau"):
            starts.setdefault(name, []).append(float(start))
    return starts


def assert_labelled_as_by_the_second_release(recipe):
    """Trusted labels and corrections exactly, and the rest nearly: the shipped models may be better now."""
    stored = SECOND / "corpus"
    found = read_ids(recipe / "out/prosody.txt")
    assert found.keys() == read_ids(stored / "out/prosody.txt").keys()
    assert found.items() >= (read_ids(stored / "trusted.txt") | read_ids(stored / "labels/corrections.txt")).items()
    now, then = phone_starts(recipe / "out/phones.ctm"), phone_starts(stored / "out/phones.ctm")
    assert np.abs(np.subtract(now[KEY], then[KEY])).mean() < 0.01


def test_a_recipe_of_the_first_release_runs_with_its_stages_pasted(tmp_path):
    recipe = relinked(STORED, tmp_path)
    paste_stages(recipe, STORED / "stages.sh")
    shutil.copytree(recipe / "exp/aligner", recipe / "models/aligner")
    run(recipe / "run.sh", "--nj", 1, "--aligner", recipe / "models/aligner")
    assert list(read_ids(recipe / "out/prosody.txt")) == [KEY]


def test_a_recipe_of_the_second_release_runs_on_from_a_later_stage(tmp_path):
    recipe = relinked(SECOND / "corpus", tmp_path)
    (recipe / "out/prosody.txt").unlink()
    run(recipe / "run.sh", "--nj", 1, "--stage", 5)
    assert_labelled_as_by_the_second_release(recipe)


def test_a_recipe_of_the_second_release_runs_with_its_stages_pasted(tmp_path):
    recipe = relinked(SECOND / "corpus", tmp_path)
    paste_stages(recipe, SECOND / "stages.sh")
    (recipe / "out/prosody.txt").unlink()
    run(recipe / "run.sh", "--nj", 1)
    assert_labelled_as_by_the_second_release(recipe)


def test_the_tables_of_the_second_release_export_as_they_did(tmp_path):
    """The step is called by itself, so that no stamp sends the run back to make the tables anew."""
    recipe = relinked(SECOND / "corpus", tmp_path)
    shutil.rmtree(recipe / "out")
    folders = "data/train exp/ali exp/refined exp/accent exp/export out"
    run("bash", "-c", f". ./path.sh && steps/export.sh --nj 1 {folders}", cwd=recipe)
    for name in ("katakana.txt", "durations.txt", f"full/{KEY}.lab"):
        assert (recipe / "out" / name).read_text() == (SECOND / "corpus/out" / name).read_text()
    now, then = (folder / "out/labels.jsonl" for folder in (recipe, SECOND / "corpus"))
    assert [json.loads(line)["fit"] for line in now.read_text().splitlines()] == [
        json.loads(line)["fit"] for line in then.read_text().splitlines()
    ]


def test_label_uses_the_network_adaptation_and_labeller_of_the_second_release(tmp_path):
    recipe = relinked(SECOND / "corpus", tmp_path)
    then = json.loads((recipe / "expected/label.jsonl").read_text())
    wav = recipe / f"wav/{then['id']}.flac"
    now = json.loads(run("inritsu", "label", wav, then["text"], "--recipe", recipe, "--format", "json").stdout)
    np.testing.assert_allclose(*([mora["start"] for mora in one["morae"]] for one in (now, then)), atol=0.003)
    assert np.mean([a["high"] == b["high"] for a, b in zip(now["morae"], then["morae"], strict=True)]) > 0.8


def test_a_take_that_the_second_release_cut_runs_on(tmp_path):
    recipe = relinked(SECOND / "split", tmp_path)
    run(recipe / "run.sh", "--nj", 1, "--stage", 1, "--stop-stage", 2)
    assert list(read_ids(recipe / "data/train/f0.scp")) == ["demo_007", "demo_008"]
    assert list(read_ids(recipe / "out/segments")) == ["demo_007", "demo_008"]
    assert [row["id"] for row in read_tsv(recipe / "out/failed.tsv")] == ["demo_009"]


def test_a_word_of_version_3_keeps_what_was_dropped_beside_it():
    word = WORD_1.removesuffix("}") + ',"unsaid":"太郎： "}'
    utterance = Utterance.from_json(f'{{"version":3,"words":[{word}],"phrases":[{PHRASE_1}],"duration":0.5}}')
    assert utterance.words[0].unsaid == "太郎： "


def assert_edits_of_the_third_release_hold(recipe):
    stored = THIRD / "corpus"
    found = read_ids(recipe / "out/prosody.txt")
    assert found.keys() == read_ids(stored / "out/prosody.txt").keys()
    assert found["demo_007"] == read_ids(stored / "out/prosody.txt")["demo_007"]
    assert read_ids(recipe / "data/train/text") == read_ids(stored / "data/train/text")
    assert read_ids(recipe / "data/import/text") == read_ids(stored / "list.txt")
    assert read_ids(recipe / "data/train/utt2dur") == read_ids(stored / "data/train/utt2dur")
    assert [row["id"] for row in read_tsv(recipe / "out/failed.tsv")] == ["demo_009"]
    # Only the lists whose paths were made relative for storing count as edited.
    assert {path.name for path in recipe.glob("out/edited/*/*")} <= {"esd.list", "sbv2.list"}


@pytest.mark.parametrize("pasted", [False, True])
def test_a_recipe_of_the_third_release_runs_on_with_its_edits(tmp_path, pasted):
    recipe = relinked(THIRD / "corpus", tmp_path)
    if pasted:
        paste_stages(recipe, THIRD / "stages.sh")
    run(recipe / "run.sh", "--nj", 1, "--stage", 5)
    assert_edits_of_the_third_release_hold(recipe)


def test_label_reads_a_recipe_of_the_third_release_that_was_never_relinked(tmp_path):
    recipe = shutil.copytree(THIRD / "corpus", tmp_path / "recipe")
    then = json.loads((recipe / "expected/label.jsonl").read_text())
    now = inritsu.label(recipe / f"wav/{then['id']}.flac", then["text"], recipe=recipe).to_dict()
    np.testing.assert_allclose(*([mora["start"] for mora in one["morae"]] for one in (now, then)), atol=0.01)
    assert now.keys() >= then.keys()


def test_the_editor_opens_a_take_that_the_third_release_cut_and_takes_its_edits_back(tmp_path, monkeypatch):
    recipe = relinked(THIRD / "split", tmp_path)
    monkeypatch.chdir(recipe)
    require_index(Workspace(recipe))
    tab, before = Tab(recipe), read_ids(recipe / "out/segments")
    (clip,) = before.keys() - {"demo_007", "demo_008"}
    assert (sorted(tab.find()), tab.find("unmatched")) == (sorted(before), [])
    for name in ("demo_008", clip):
        tab.edit(name, "revert")
    run("steps/update.sh", cwd=recipe)
    _, start, end = before["demo_008"].split()
    assert read_ids(recipe / "out/segments") == {
        "demo_007": before["demo_007"],
        "demo_008": f"take {float(start) - 0.05:.2f} {end}",
    }
    assert sorted(path.stem for path in (recipe / "out/clips").iterdir()) == ["demo_007", "demo_008"]
    assert tab.find("unmatched") == [clip]


def test_a_recipe_of_the_fourth_release_runs_on_with_its_edits(tmp_path):
    stored = FOURTH / "corpus"
    recipe = relinked(stored, tmp_path)
    run(recipe / "run.sh", "--nj", 1, "--stage", 5)
    found, then = (read_ids(folder / "out/prosody.txt") for folder in (recipe, stored))
    assert found.keys() == then.keys()
    assert found["demo_007"] == then["demo_007"]
    for table in ("data/train/text", "data/train/utt2dur", "data/import/text"):
        assert read_ids(recipe / table) == read_ids(stored / table)
    assert [row["id"] for row in read_tsv(recipe / "out/failed.tsv")] == ["demo_009"]
