"""A recipe and `inritsu.label(recipe=)` give the same labels, under each setting that changes them."""

import json
import shutil

import pytest
import soundfile
from support import read_ids, run

import inritsu
from inritsu_lab.simulation.recordings import other_voice

# Each adds to those before it, so that only the stages that it changes run again.
SETTINGS = [
    {"accent.conf": "--audio-weight=0.3", "refine.conf": "--method=posterior"},
    {
        "align.conf": "--encoder=none\n--adapt=false\n--comma-pause-bonus=0\n--devoicing-penalty=0",
        "pitch.conf": "--tracker=dio",
        "readings.txt": "今朝 コンチョー",
    },
    {"align.conf": "--method=rendel\n--iterations=1\n--flat-iterations=4", "accent.conf": "--method=tachibana"},
]


def exported(recipe):
    return [json.loads(line) for line in (recipe / "out/labels.jsonl").read_text(encoding="utf-8").splitlines()]


def require_same(recipe, wav):
    records = exported(recipe)[::3]
    assert len(records) >= 4
    for record in records:
        (path,) = wav.rglob(f"{record['id']}.wav")
        assert inritsu.label(path, record["text"], recipe=recipe, speaker=record["speaker"]).to_dict() == record


def test_each_setting(recipe, spoken):
    require_same(recipe, spoken / "wav")
    for settings in SETTINGS:
        before = exported(recipe)
        for name, lines in settings.items():
            with (recipe / "conf" / name).open("a", encoding="utf-8") as file:
                print(lines, file=file)
        run(recipe / "run.sh", "--nj", 1, "--stage", 6)
        assert exported(recipe) != before, settings
        require_same(recipe, spoken / "wav")


def test_the_only_speaker_need_not_be_named(labelled, spoken):
    record = exported(labelled)[0]
    found = inritsu.label(spoken / "wav" / f"{record['id']}.wav", record["text"], recipe=labelled)
    assert found.to_dict() == record | {"speaker": ""}


def test_each_of_several_speakers(spoken, tmp_path):
    for number, path in enumerate(sorted((spoken / "wav").iterdir())):
        samples, rate = soundfile.read(path)
        copy = tmp_path / "wav" / ("alice", "bob")[number % 2] / path.name
        copy.parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(copy, other_voice(samples, -0.7, 0.9) if number % 2 else samples, rate, "FLOAT")
    recipe = tmp_path / "recipe"
    run("inritsu", "init", recipe, "--audio", tmp_path / "wav", "--text", spoken / "list.txt", "--lang", "ja")
    run(recipe / "run.sh", "--nj", 1)
    require_same(recipe, tmp_path / "wav")
    with pytest.raises(inritsu.InputError, match='no speaker "carol"; choose from alice, bob'):
        inritsu.label(copy, "雨", recipe=recipe, speaker="carol")


def test_settings_count_before_the_recipe_has_run_with_them(recipe, spoken):
    name, text = next(iter(read_ids(spoken / "list.txt").items()))

    def labels():
        return inritsu.label(spoken / "wav" / f"{name}.wav", text, recipe=recipe).to_dict()

    before = labels()
    assert before["phones"] == inritsu.label(spoken / "wav" / f"{name}.wav", text).to_dict()["phones"]
    (recipe / "conf/align.conf").write_text("--prior-weight=0\n")
    assert labels()["phones"] != before["phones"]

    for folder in ("exp", "out", "data", "labels"):
        shutil.rmtree(recipe / folder)
    plain = labels()
    (recipe / "conf/accent.conf").write_text("--audio-weight=0\n")
    assert labels()["phrases"] != plain["phrases"]

    (recipe / "conf/refine.conf").write_text("--method=svm\n")
    with pytest.raises(inritsu.InputError, match="needs Rendel's aligner and some sentences in --segmented"):
        labels()
