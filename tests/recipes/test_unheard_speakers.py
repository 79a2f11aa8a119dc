"""The shipped models on real speakers that they never heard. Each fails well below the figures in docs/methods/."""

import numpy as np
import pytest
import soundfile
from support import read_ids

import inritsu
from inritsu.accent.scoring import score
from inritsu.align.config import AlignConfig
from inritsu.align.long.scan import scan
from inritsu.align.long.search import SoughtLine, find_lines
from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.scoring import agreement
from inritsu.asr.edit_distance import edit_distance
from inritsu.formats import espnet
from inritsu.kaldi.config import load_config
from inritsu.signal.audio import from_array
from inritsu.text.ja import kana
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Phone
from inritsu_lab import jsut_label
from inritsu_lab.simulation import recordings
from inritsu_lab.simulation.edits import EDITS, vocabulary_of, with_wrong_mora, with_wrong_word
from inritsu_lab.simulation.long_takes import Mishaps, long_take
from inritsu_lab.training.phones import noises

CONFIG = load_config(AlignConfig, "align.conf")


@pytest.fixture(scope="module")
def jsut(corpora, head):
    """The samples, the text and the labelling of each of the first 60 recordings."""
    texts, found = jsut_label.read_texts(corpora / "jsut/jsut-label"), {}
    for path in sorted((corpora / "jsut/jsut_ver1.1/basic5000/wav").glob("*.wav"))[:60]:
        samples = from_array(*soundfile.read(path))
        found[path.stem] = samples, texts[path.stem], inritsu.label((samples, 16000), texts[path.stem])
    return found


def ends(labels):
    morae = labels.to_dict()["morae"]
    return np.array([morae[0]["start"], morae[-1]["end"]])


def test_each_recording_alone(jsut, corpora):
    folder, errors = corpora / "jsut/jsut-label", []
    reference = jsut_label.read_labels(folder)
    said = {name: espnet.from_tokens(labels.prosody.split()) for name, (_, _, labels) in jsut.items()}
    assert score({name: reference[name] for name in said}, said)["mora"].value >= 95.5
    for name, (samples, _, labels) in jsut.items():
        ours = [Phone(one["phone"], one["start"], one["end"]) for one in labels.to_dict()["phones"]]
        errors += agreement(jsut_label.read_times(folder, name, len(samples) / 16000), ours)
    assert np.mean(np.array(errors) <= 0.020001) >= 0.86
    assert sum(labels.fit < 0.5 or any("noise" in w for w in labels.warnings) for _, _, labels in jsut.values()) <= 1


@pytest.mark.parametrize(
    ("worsen", "lead", "warning"),
    [
        (lambda rng, x: recordings.under(rng, x, noises.tune(rng, 260_000), 20, 1.5), 1.5, "music"),
        (lambda _, x: recordings.between(x, recordings.buzz(2), 15, 2), 2, "noise or music"),
        (lambda _, x: recordings.clipped(x, 15), 0, "clipped"),
        (lambda _, x: x / 100, 0, None),
    ],
    ids=["tune", "hum", "clipped", "quiet"],
)
def test_faults_of_the_audio_move_no_end_and_are_not_blamed_on_the_transcript(jsut, worsen, lead, warning):
    rng, right = np.random.default_rng(0), []
    for samples, text, clean in list(jsut.values())[:20]:
        labels = inritsu.label((worsen(rng, samples), 16000), text)
        same_ends = np.abs(ends(labels) - lead - ends(clean)).max() <= 0.1
        is_told_truly = warning in "".join(labels.warnings) if warning else labels.warnings == clean.warnings
        right.append((same_ends, labels.fit > 0.5, is_told_truly))
    assert (np.sum(right, axis=0) >= [19, 19, 17]).all()


def test_few_morae_are_misheard_and_a_wrong_noun_or_mora_is_caught(jsut, head, corpora):
    rng, analyse, said = np.random.default_rng(0), Analyser.load(), jsut_label.read_labels(corpora / "jsut/jsut-label")
    transcripts = {name: analyse(text) for name, (_, text, _) in jsut.items()}
    nouns, caught, misheard = vocabulary_of(transcripts.values()), {"noun": [], "mora": []}, 0
    for name, (samples, text, _) in jsut.items():
        aligner = ForcedAligner(head, samples, CONFIG)
        misheard += edit_distance(kana.sounds(said[name].words), list(map(kana.sound, aligner.morae)))
        for edit in EDITS:
            wrong_noun = with_wrong_word(rng, text, transcripts[name], edit, nouns)
            for fault, wrong in (("noun", wrong_noun), ("mora", with_wrong_mora(rng, text, transcripts[name], edit))):
                if wrong:
                    caught[fault].append(aligner.fit(aligner.align(analyse(wrong))) < 0.5)
    assert misheard / sum(len(said[name].morae) for name in jsut) < 0.08
    assert np.mean(caught["noun"]) >= 0.95
    assert np.mean(caught["mora"]) >= 0.7


def test_a_live_room_replaces_no_word(jsut):
    rng = np.random.default_rng(0)
    for samples, text, _ in list(jsut.values())[:20]:
        warnings = inritsu.label((recordings.reverberant(rng, samples, 0.8), 16000), text).warnings
        assert "labelled so" not in "".join(warnings)


def test_a_long_take_is_cut_rightly(jsut, head):
    speech = [samples[slice(*np.rint(ends(labels) * 16000).astype(int))] for samples, _, labels in jsut.values()]
    take, analyse = long_take(np.random.default_rng(0), speech[:55], speech[55:], Mishaps()), Analyser.load()
    script = {line: SoughtLine(analyse(text)) for line, (_, text, _) in enumerate(list(jsut.values())[:55])}
    cuts = find_lines(
        head,
        scan(head, [take.samples], len(take.samples)),
        script,
        CONFIG,
    ).cuts
    found = take.score({cut.line: (cut.start / 100, cut.stop / 100) for cut in cuts})
    assert (found["right"] >= found["spoken"] - 1, found["skipped_with_clip"]) == (True, 0)


@pytest.mark.parametrize(
    ("name", "reading"),
    [
        ("t2478124", "デンワ"),
        ("t3538435", "イッショ"),
        ("t3479883", "イッショ"),
        ("t3459009", "ジユー"),
        ("t4270219", "レンラク"),
        ("t2659118", "イエ"),
        ("t2419798", "ダレ"),
        ("t3565442", "アイ"),  # 開いて, which is not the first reading
    ],
)
def test_a_common_word_that_is_slurred_keeps_a_usual_reading(corpora, head, name, reading):
    (path,) = (corpora / "tatoeba/audio").glob(f"*/{name}.*")
    morae = inritsu.label(path, read_ids(corpora / "tatoeba/text")[name]).to_dict()["morae"]
    assert reading in "".join(mora["text"] for mora in morae)
