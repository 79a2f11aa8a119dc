"""Stage 7 as a user runs it, on synthetic speech that stands in for what stages 0 to 5 wrote."""

import json

import numpy as np
import pytest
import soundfile
from scipy.signal import sawtooth
from support import ROOT, copy_recipe, label_writer, read_ids, read_tsv, run

from inritsu.kaldi.archive import archive_writer, read_scp
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.languages import get_language
from inritsu.prosody.speech import frame, frame_times, spoken, timed
from inritsu.signal.audio import HOP, RATE, write_audio
from inritsu.utterance import from_dictionary

PARTS = {
    "es": ["la casa ", "sube ", "por la mañana, ", "un médico ", "de Madrid "],
    "ja": ["猫は、", "山の", "学校に", "本を", "歩いて"],
}


def intonation(utterance, language):
    """In octaves at each frame: high on the stressed syllables, or on the morae with a high tone."""
    if language == "es":
        high = [i == word.accent for word in utterance.words for i in range(1, len(word.morae) + 1)]
    else:
        high = [tone for phrase in utterance.phrases for tone in phrase.tones]
    ends = [mora.end for mora in utterance.morae]
    return np.interp(frame_times(frame(utterance.duration)), ends, 0.5 * np.array(high))


def prepared(folder, language, count=12):
    """A recipe in which u00 has no pitch."""
    recipe, random = copy_recipe("spanish", folder), np.random.default_rng(0)
    script = recipe / "run.sh"
    script.write_text(script.read_text("utf-8").replace("lang=es", f"lang={language}"), "utf-8")
    data, analyse, entries, utterances = recipe / "data" / "train", get_language(language).front_end(None, None), [], {}
    with archive_writer(data / "f0.scp") as write_f0, label_writer(recipe / "exp" / "accent") as write_label:
        for key in (f"u{i:02}" for i in range(count)):
            text = from_dictionary(analyse("".join(random.permutation(PARTS[language])[:3])).words)
            utterance = timed(text, random.uniform(0.03, 0.08, len(spoken(text))), np.full(len(text.morae), 0.2))
            f0 = 130 * 2 ** (intonation(utterance, language))
            write_audio(folder / f"{key}.wav", 0.3 * sawtooth(2 * np.pi * np.cumsum(np.repeat(f0, HOP)) / RATE))
            write_f0(key, f0 * (key != "u00"))
            write_label(key, utterance)
            entries.append(DataRow(key, "voice", Source(str(folder / f"{key}.wav")), "text", utterance.duration))
            utterances[key] = utterance.to_json()
    write_data_dir(data, entries)
    write_table(data / "language", {"language": language})
    write_table(recipe / "exp" / "refined" / "utterances", utterances)
    (folder / "ids").write_text("u03\nu07\n")
    return recipe


@pytest.mark.parametrize(
    ("language", "table", "system", "files", "sentence"),
    [
        ("es", "test", "database 100%", ["test/u07.pho"], "¿Tienes 21 libros, Sr. Gil?"),
        ("ja", "components", "network", ["splits.png", "network.png"], "雨が降ったので、家で本を読みました。"),
    ],
)
def test_stage_7_trains_evaluates_and_predicts(tmp_path, language, table, system, files, sentence):
    recipe = prepared(tmp_path, language)
    run(recipe / "run.sh", "--stage", 7, "--nj", 1, "--test-ids", tmp_path / "ids")

    out = recipe / "out" / "prosody_model"
    assert all((out / name).stat().st_size for name in [*files, "results.md", "test/u03.png"])
    natural = [np.log2(read_scp(recipe / "data/train/f0.scp")[key]) for key in ("u03", "u07")]
    flat_error = 12 * np.concatenate(natural).std()  # in semitones
    scores = json.loads((out / "results.json").read_text())[table][system]
    assert scores["f0_error"]["value"] < 0.8 * flat_error
    assert scores["f0_correlation"] > 0.75
    assert sorted(path.stem for path in out.glob("test/*.wav")) == ["u03", "u07"]
    assert np.abs(soundfile.read(out / "test" / "u03.wav")[0]).max() > 0.05
    assert not {"u00", "u03", "u07"} & set((recipe / "exp" / "prosody" / "train").read_text().split())
    assert "no pitch" in read_ids(recipe / "exp" / "prosody" / "failed")["u00"]

    (tmp_path / "new.txt").write_text(f"../a {sentence}\nb ...\nc {sentence}\nc {sentence}\n", "utf-8")
    new = tmp_path / "new"
    done = run(ROOT / "steps" / "predict_prosody.py", out / "model.npz", tmp_path / "new.txt", new, ok=False)
    assert "2 of the 3 sentences" in done.stderr
    assert sorted(read_ids(new / "failed")) == ["b", "c"]
    phones, frames, f0 = (
        read_ids(new / "phones")[".._a"].split(),
        *(read_scp(new / f"{name}.scp")[".._a"] for name in ("durations", "f0")),
    )
    assert (phones[0], phones[-1], "pau" in phones) == ("sil", "sil", True)
    assert (len(frames), frames.sum()) == (len(phones), len(f0))
    assert not f0[np.isin(np.repeat(phones, frames), ["sil", "pau", "s", "t"])].any()
    assert 100 < np.median(f0[np.repeat(phones, frames) == "o"]) < 220
    assert (new / "pho" / ".._a.pho").exists() == (language == "es")


def test_a_large_corpus_is_learned_from_a_sample(tmp_path):
    recipe = prepared(tmp_path, "es", count=40)
    (recipe / "conf/prosody_es.conf").write_text("--train-minutes=0.3\n--rounds=5\n")
    done = run(recipe / "run.sh", "--stage", 7, "--nj", 1, "--test-ids", tmp_path / "ids")

    training, seconds = (recipe / "exp/prosody/train").read_text().split(), DataDir(recipe / "data/train").duration
    assert 18 <= sum(seconds[key] for key in training) < 18 + max(seconds.values())
    assert f"from {len(training)} of the 37 utterances" in done.stdout
    assert f"on {len(training)} training utterances" in (recipe / "out/prosody_model/results.md").read_text()
    assert list(read_ids(recipe / "exp/prosody/failed")) == ["u00"]


def test_too_few_utterances_are_refused(tmp_path):
    done = run(prepared(tmp_path, "es", count=4) / "run.sh", "--stage", 7, ok=False)
    assert "add recordings" in done.stdout + done.stderr


def test_other_languages_pass(tmp_path):
    recipe = copy_recipe("spanish", tmp_path)
    assert "nothing to do" in run(recipe / "run.sh", "--stage", 7, "--lang", "phones").stdout
    assert read_tsv(recipe / "out" / "failed.tsv") == []
