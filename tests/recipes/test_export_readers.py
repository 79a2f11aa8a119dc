"""Exports, moved elsewhere and loaded by Piper, lhotse and datasets themselves. .ci/toolkits installs and runs this."""

import json
import os
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
from exporting import commands, export, labelled_as, said, sets
from pypinyin import Style, lazy_pinyin
from support import ROOT, label, read_ids, run

from inritsu.exports.toolkits.piper_phonemes import NOTATIONS
from inritsu.text.ja import kana
from inritsu.text.zh.pinyin import syllable
from inritsu.utterance import Word, from_dictionary

READERS = Path(os.environ.get("INRITSU_READERS", "")).absolute()
pytestmark = pytest.mark.skipif("INRITSU_READERS" not in os.environ, reason="needs the toolkits: run .ci/toolkits")


@pytest.fixture
def shell(tmp_path):
    """Runs a script in the toolkits' environment, with no network."""
    environment = {
        "PATH": f"{READERS / 'bin'}{os.pathsep}{os.defpath}",
        "HF_HUB_OFFLINE": "1",
        "HF_HOME": str(tmp_path / "hub"),
    }
    return lambda script: run("bash", "-ec", script, cwd=tmp_path, env=environment).stdout


@pytest.fixture
def read(shell):
    return lambda *words: json.loads(shell(shlex.join(map(str, ["python", ROOT / "tests/readers.py", *words]))))


@pytest.fixture(scope="module")
def recipe(spoken, tmp_path_factory):
    """Ten sentences, in the folders of two speakers."""
    folder = tmp_path_factory.mktemp("speakers")
    texts = dict(list(read_ids(spoken / "list.txt").items())[:10])
    for i, name in enumerate(texts):
        (speaker := folder / "wav" / ("花子", "mei")[i % 2]).mkdir(parents=True, exist_ok=True)
        shutil.copy(spoken / f"wav/{name}.wav", speaker)
    (folder / "list.txt").write_text("".join(f"{name} {text}\n" for name, text in texts.items()), "utf-8")
    run("inritsu", "init", folder / "recipe", "--audio", folder / "wav", "--text", folder / "list.txt", "--lang", "ja")
    run(folder / "recipe/run.sh", "--nj", 1)
    return folder / "recipe"


@pytest.fixture
def labels(recipe):
    return {one["id"]: one for one in map(json.loads, (recipe / "out/labels.jsonl").read_text("utf-8").splitlines())}


def moved_export(recipe, tmp_path, toolkit):
    """Return the folder, and the commands that its README.txt gives for its new place."""
    export(recipe, tmp_path / "voice", toolkit, everything=True)
    folder = (tmp_path / "voice").rename(tmp_path / "on another machine")
    return folder, f"dataset={shlex.quote(str(folder))}\n{commands((folder / 'README.txt').read_text('utf-8'))}"


def test_piper_takes_the_printed_options_and_finds_the_speakers_and_the_accents(recipe, labels, tmp_path, shell):
    folder, script = moved_export(recipe, tmp_path, "piper")
    reader = shlex.join(["python", str(ROOT / "tests/readers.py"), "piper"])
    found = json.loads(shell(script.replace("python -m piper.train fit", reader)))
    training = [labels[name] for name, own in sets(folder).items() if own == "train"]
    assert min(found["batches"]) > 0
    assert found["clips"].keys() == {one["text"] for one in training}
    for one in training:
        clip = found["clips"][one["text"]]
        assert clip["speaker"] == one["speaker"]
        assert clip["samples"] == soundfile.info(folder / f"wavs/{one['id']}.wav").frames
        assert clip["phonemes"].count("↓") == sum(phrase["type"] > 0 for phrase in one["phrases"])


def ids_of(one):
    notation = NOTATIONS[one.language.phone_set]
    return list(map(int, notation.to_ids(notation.phonemes(one)).split()))


def test_the_ids_and_the_japanese_phones_are_pipers(read):
    theirs, notation = read("piper_symbols"), NOTATIONS["openjtalk"]
    assert notation.ids == {symbol: i for symbol, i in theirs["ids"].items() if len(symbol) == 1}
    for phone, spelled in theirs["japanese"].items():
        phones = [phone] if phone in kana.MORA_ENDS else [phone, "a"]
        one = labelled_as(label(f"^ {' '.join(phones)} $"))
        assert "".join(notation.phonemes(one)) == spelled + "a" * (len(phones) - 1) + "."


@pytest.mark.parametrize(
    ("lang", "voice", "texts"),
    [
        ("ja", "ja", ["雨が降る。", "明日は、晴れますか？"]),
        ("en", "en-us", ["She had dark suits, in city water.", "Birds sing again?"]),
        ("es", "es", ["El niño bebe agua, y canta.", "Hoy hace mucho calor?"]),
        ("fr", "fr", ["Bonjour, un bon vin blanc."]),
    ],
)
def test_plain_sentences_get_the_ids_that_piper_gives_them(read, lang, voice, texts):
    assert [ids_of(said(text, lang)) for text in texts] == read("piper_ids", voice, *texts)


def test_every_mandarin_syllable_gets_the_ids_that_piper_gives_it(read):
    characters = [bytes([row, cell]).decode("gb2312") for row in range(0xB0, 0xD7) for cell in range(0xA1, 0xFF)]
    syllables = sorted(set(lazy_pinyin(characters, Style.TONE3, neutral_tone_with_five=True)))
    ours = [ids_of(labelled_as(from_dictionary([Word("字", (syllable(one),))]), "zh")) for one in syllables]
    assert len(ours) > 1000
    assert ours == read("piper_pinyin_ids", *syllables)


@pytest.mark.parametrize(("toolkit", "reader"), [("lhotse", "lhotse_cuts"), ("huggingface", "huggingface")])
def test_the_sets_speakers_alignments_and_measures_are_loaded(recipe, labels, tmp_path, shell, read, toolkit, reader):
    folder, script = moved_export(recipe, tmp_path, toolkit)
    shell(script)
    found = read(reader, folder)
    assert {name: one["set"] for name, one in found.items()} == sets(folder)
    for name, one in found.items():
        spoken = [phone for phone in labels[name]["phones"] if phone["phone"] != "sil"]
        symbols, starts, ends = zip(*(phone for phone in one["phones"] if phone[0] != "sil"), strict=True)
        assert (one["speaker"], one["fit"]) == (labels[name]["speaker"], pytest.approx(labels[name]["fit"], abs=1e-4))
        assert list(symbols) == [phone["phone"] for phone in spoken]
        np.testing.assert_allclose(np.subtract(ends, starts), [p["end"] - p["start"] for p in spoken], atol=1e-5)
        assert one["phones"][-1][2] == pytest.approx(one["samples"] / 16000)


@pytest.mark.parametrize(("toolkit", "rate"), [("kaldi", 16000), ("espnet", 22050)])
def test_lhotse_imports_the_data_directories_once_their_paths_are_mended(recipe, tmp_path, shell, read, toolkit, rate):
    folder, _ = moved_export(recipe, tmp_path, toolkit)
    shell(shlex.join(["python", str(folder / "mend_paths.py")]))
    for name in ("train", "validation"):
        assert read("lhotse_kaldi", folder / name, rate) == read_ids(folder / name / "utt2spk")


def test_lhotse_imports_the_recipes_own_data_directory(recipe, read):
    assert read("lhotse_kaldi", recipe / "data/train", 16000) == read_ids(recipe / "data/train/utt2spk")
