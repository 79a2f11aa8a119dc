"""`inritsu export` on whole recipes. Speech is synthetic."""

import csv
import json
import shutil
from contextlib import chdir

import pyloudnorm
import pytest
import soundfile
from editing import Tab
from exporting import commands, export, sets
from support import ROOT, read_ids, read_tsv, run

from inritsu.errors import InputError
from inritsu.exports.toolkits import TOOLKITS

RATES = {"sbv2": 44100, "gpt-sovits": 32000, "f5": 24000, "kaldi": 16000, "lhotse": 16000, "huggingface": 16000}


@pytest.fixture(scope="module")
def exported(labelled, tmp_path_factory):
    """A folder with a copy of the recipe, and an export for each toolkit."""
    folder = tmp_path_factory.mktemp("exports")
    shutil.copytree(labelled, folder / "recipe", symlinks=True)
    for toolkit in TOOLKITS:
        (folder / f"{toolkit}.txt").write_text(export(folder / "recipe", folder / toolkit, toolkit), "utf-8")
    return folder


def rows(path, delimiter="|"):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def in_set(folder, name):
    return sorted(key for key, own in sets(folder).items() if own == name)


@pytest.mark.parametrize("toolkit", TOOLKITS)
def test_every_utterance_is_accounted_for_and_every_clip_is_level(exported, spoken, toolkit):
    folder = exported / toolkit
    assert list(sets(folder)) == list(read_ids(spoken / "list.txt"))
    assert in_set(folder, "validation") == in_set(exported / "piper", "validation") != []
    waves = {path.stem: soundfile.read(path) for path in folder.glob("*/*.wav")}
    assert sorted(waves) == sorted(in_set(folder, "train") + in_set(folder, "validation"))
    for samples, rate in waves.values():
        assert rate == RATES.get(toolkit, 22050)
        assert pyloudnorm.Meter(rate).integrated_loudness(samples) == pytest.approx(-23, abs=0.2)
    for instructions in (exported / f"{toolkit}.txt", folder / "README.txt"):
        script = commands(instructions.read_text("utf-8"))
        assert script
        run("bash", "-n", input=script)
    texts = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".wav")
    assert any(bytes(exported) in path.read_bytes() for path in texts) == (folder / "mend_paths.py").exists()


def test_style_bert_vits2_gets_its_lists_and_its_speakers(exported, labelled):
    folder = exported / "sbv2"
    heard = {wav.rpartition("/")[2]: rest for wav, *rest in rows(labelled / "out/sbv2.list")}
    for name, file in {"train": "train.list", "validation": "val.list"}.items():
        assert rows(folder / file) == [
            [f"Data/sbv2/wavs/{key}.wav", *heard[f"{key}.wav"]] for key in in_set(folder, name)
        ]
    assert all((folder / "wavs" / row[0]).is_file() for row in rows(folder / "esd.list"))
    data = json.loads((folder / "config.json").read_bytes())["data"]
    assert (data["spk2id"], data["training_files"]) == ({heard["demo_001.wav"][0]: 0}, "Data/sbv2/train.list")


def test_espnets_durations_are_one_for_each_token_and_sum_to_the_frames(exported, labelled):
    tokens = read_ids(labelled / "out/prosody.txt")
    for name in ("train", "validation"):
        text, waves, durations = (
            read_ids(exported / "espnet" / name / file) for file in ("text", "wav.scp", "durations")
        )
        assert text == {key: tokens[key] for key in in_set(exported / "espnet", name)}
        for key, line in durations.items():
            frames = list(map(int, line.split()))
            assert len(frames) == len(text[key].split()) + 1
            assert sum(frames) == soundfile.info(waves[key]).frames // 256 + 1
            assert max(frames[0], frames[-2]) <= 0.2 * 22050 / 256 + 2


def test_the_lists_of_text_are_as_their_readers_want_them(exported, spoken):
    texts, names = read_ids(spoken / "list.txt"), in_set(exported / "f5", "train")
    first, speaker = names[0], read_ids(exported / "kaldi/train/utt2spk")[names[0]]
    assert rows(exported / "f5/metadata.csv")[:2] == [
        ["audio_file", "text"],
        [f"{exported}/f5/wavs/{first}.wav", texts[first]],
    ]
    assert rows(exported / "coqui/metadata_train.csv")[:2] == [
        ["audio_file", "text", "speaker_name"],
        [f"wavs/{first}.wav", texts[first], speaker],
    ]
    assert rows(exported / "gpt-sovits/train.list")[0] == [f"{first}.wav", speaker, "ja", texts[first]]
    phonemised = rows(exported / "gpt-sovits/2-name2text.txt", "\t")
    assert [(row[0], len(row)) for row in phonemised] == [(f"{name}.wav", 4) for name in names]


def test_edits_that_were_only_saved_reach_the_export_and_the_validation_set_stays(recipe, tmp_path):
    folder = tmp_path / "voice"
    export(recipe, folder, "espnet", validation=3)
    held, (dropped, mended, kept) = in_set(folder, "validation"), in_set(folder, "train")[:3]
    with chdir(recipe):
        tab = Tab(recipe)
        tab.edit(dropped, "drop")
        for name in (mended, kept):
            tab.edit(name, "text", text="今日は海で泳ぎました。" + "ね" * (name == kept))
        tab.edit(kept, "confirm")
    printed = run("inritsu", "export", recipe, folder, "--for", "espnet", "--validation", 3).stdout
    reasons = {row["id"]: row["reason"].partition(":")[0] for row in read_tsv(folder / "selection.tsv")}
    assert [reasons[name] for name in (dropped, mended, kept)] == ["dropped in the editor", "suspect transcript", ""]
    assert "dropped in the editor: 1" in printed
    assert read_ids(folder / "train/text")[kept] == read_ids(recipe / "out/prosody.txt")[kept]
    assert "y o" in read_ids(folder / "train/text")[kept]
    assert in_set(folder, "validation") == held
    assert not (folder / f"wavs/{dropped}.wav").exists()
    export(recipe, folder, "espnet", everything=True)
    assert in_set(folder, "left out") == [dropped]


def test_minutes_rate_and_no_levelling(exported, spoken, tmp_path):
    export(exported / "recipe", tmp_path / "voice", "piper", minutes=0.4, rate=16000, loudness=None)
    waves = {path.name: soundfile.read(path)[0] for path in (tmp_path / "voice/wavs").iterdir()}
    assert 20 < sum(map(len, waves.values())) / 16000 <= 24
    assert in_set(tmp_path / "voice", "validation") == in_set(exported / "piper", "validation")
    for name, samples in waves.items():
        assert samples.max() == pytest.approx(soundfile.read(spoken / "wav" / name)[0].max(), abs=1e-4)
    with pytest.raises(InputError, match=r"\(beyond --minutes 0.01\); give more minutes"):
        export(exported / "recipe", tmp_path / "voice", "piper", minutes=0.01)
    assert waves.keys() == {path.name for path in (tmp_path / "voice/wavs").iterdir()}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--for", "vits"], "choose from sbv2, gpt-sovits, piper"),
        (["--for", "piper", "--min", "fit"], "must be a measure, = and a number"),
        (["--for", "piper", "--loudness", "23"], "must be in LUFS"),
        (["--for", "sbv2", "--rate", "22050"], "only at 44100 Hz"),
        (["--for", "piper"], "holds files that no export wrote (mine)"),
    ],
)
def test_a_mistake_gets_one_line(exported, tmp_path, options, message):
    (tmp_path / "mine").touch()
    (line,) = run("inritsu", "export", exported / "recipe", tmp_path, *options, ok=False).stderr.splitlines()
    assert message in line


def test_an_export_among_the_recordings_is_refused(exported, spoken):
    with pytest.raises(InputError, match="among the recordings"):
        export(exported / "recipe", spoken / "wav/voice", "piper")


def test_a_recipe_of_the_third_release_exports_with_its_edits(tmp_path):
    stored = ROOT / "tests/stored/0.3.0/corpus"
    export(shutil.copytree(stored, tmp_path / "recipe"), tmp_path / "voice", "espnet", everything=True, validation=0)
    assert in_set(tmp_path / "voice", "left out") == ["demo_009"]
    assert read_ids(tmp_path / "voice/train/text")["demo_007"] == read_ids(stored / "out/prosody.txt")["demo_007"]


@pytest.mark.parametrize("stored", ["0.1.0", "0.2.0/split"])
def test_a_recipe_that_has_not_finished_is_told_what_to_run(tmp_path, stored):
    recipe = shutil.copytree(ROOT / "tests/stored" / stored, tmp_path / "recipe")
    with pytest.raises(InputError, match=f"first run: inritsu relink {recipe} && {recipe}/run.sh"):
        export(recipe, tmp_path / "voice", "piper")
