"""Each of the four models of Tachibana et al. on its own, so that none can hide behind the others.

The speech is made up: words are nonsense of one part of speech, so that only F0 tells their phrases and accents.
"""

from dataclasses import replace

import numpy as np
import pytest

from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.accent.scoring import score
from inritsu.accent.tachibana import boundaries, tones
from inritsu.accent.tachibana.boundaries import SearchWindow
from inritsu.accent.tachibana.labeller import TachibanaLabeller, as_printed
from inritsu.accent.tachibana.ngram import AccentNgram
from inritsu.accent.tachibana.pos_tree import PosTree
from inritsu.kaldi.config import load_config
from inritsu.storage.models import load_model, save_model
from inritsu.utterance import FRAME_SHIFT, Mora, Phone, Utterance, Word, phrases_from_marks

PRINTED = as_printed(load_config(AccentConfig, "accent.conf"))
MORA = 24  # frames
NOUN, PARTICLE = ("名詞", "一般"), ("助詞", "格助詞")


def utterance_of(parts_of_speech, starts=(), nuclei=()):
    """Words of two morae, in one breath group. `starts` and `nuclei` are morae."""
    edges = MORA * FRAME_SHIFT * np.arange(2 * len(parts_of_speech) + 1)
    morae = [Mora("ア", (Phone("a", *edges[i : i + 2]),)) for i in range(len(edges) - 1)]
    words = [Word("語", tuple(morae[2 * i : 2 * i + 2]), pos=pos) for i, pos in enumerate(parts_of_speech)]
    return Utterance(tuple(words), phrases_from_marks(len(morae), starts, nuclei, pauses=[]), edges[-1])


def speech_of(utterance, octaves):
    return Speech(utterance, "s", 200 * 2**octaves, np.zeros(len(octaves)))


def labelled(count, seed, lag=0):
    """F0 falls through each phrase, drops at its nucleus, and is reset over the next one's first mora, `lag` late."""
    random, corpus = np.random.default_rng(seed), []
    for _ in range(count):
        lengths = 2 * random.integers(2, 5, 4)
        starts = np.cumsum(lengths) - lengths
        nuclei = [start + random.integers(1, n - 1) for start, n in zip(starts, lengths, strict=True) if n > 4]
        label = utterance_of([NOUN] * (lengths.sum() // 2), starts, nuclei)
        at_ends = [
            0.6 - 0.04 * i - 0.3 * (0 < phrase.nucleus <= i) for phrase in label.phrases for i in range(phrase.length)
        ]
        frames = np.arange(MORA * len(at_ends) + lag)
        octaves = np.interp(frames - lag, MORA * np.arange(len(at_ends) + 1), [0, *at_ends])
        corpus.append((speech_of(label, octaves + random.normal(0, 0.02, len(frames))), label))
    return corpus


def measured(measure, corpus, labeller):
    reference = {str(i): label for i, (_, label) in enumerate(corpus)}
    return score(reference, {str(i): labeller(*pair) for i, pair in enumerate(corpus)})[measure].value


def test_the_boundary_features_are_those_of_figure_3():
    """F0 falls at 2 octaves a second up to the junction, and then rises at 4. Smoothing rounds the corner."""
    seconds = FRAME_SHIFT * (np.arange(4 * MORA) - 2 * MORA)
    speech = speech_of(utterance_of([NOUN] * 2), np.maximum(-2 * seconds, 4 * seconds))
    (found,) = boundaries.features(speech, SearchWindow(delay=0))
    assert found == pytest.approx([-2 * MORA * FRAME_SHIFT, 4, 6], rel=0.15)


def test_the_tone_features_are_those_of_figure_4():
    """The phrase is morae 2 to 5 of a steady climb at an octave a second."""
    speech = speech_of(utterance_of([NOUN] * 4), FRAME_SHIFT * np.arange(8 * MORA))
    expected = [[level, 0.25, 1] for level in (0, 0.25, 0.5, 0.75)]
    np.testing.assert_allclose(tones.features(speech, 2, 6, delay=0), expected, atol=0.05)


def test_f0_alone_finds_the_boundaries_that_the_words_cannot():
    model, unseen = TachibanaLabeller.train(labelled(30, 0), PRINTED), labelled(10, 1)
    assert measured("boundary_f", unseen, lambda speech, _: model.with_boundaries(speech, "A")) > 0.95
    assert measured("boundary_f", unseen, lambda speech, _: model.with_boundaries(speech, "AL")) > 0.95
    assert measured("boundary_f", unseen, lambda speech, _: model.with_boundaries(speech, "L")) < 0.6


def test_the_peak_delay_moves_the_boundary_features():
    lag = round(1.25 * MORA)
    training, unseen, found = labelled(30, 0, lag), labelled(10, 1, lag), []
    for delay in (0.0, 0.09):
        model = TachibanaLabeller.train(training, replace(PRINTED, peak_delay=delay))
        found.append(measured("boundary_f", unseen, lambda speech, _, model=model: model.with_boundaries(speech, "A")))
    assert found[0] < 0.7
    assert found[1] > 0.95


def test_f0_alone_finds_the_accent_types():
    model, unseen = TachibanaLabeller.train(labelled(60, 0), PRINTED), labelled(10, 1)
    assert measured("phrase", unseen, lambda speech, label: model.with_types(speech, label, "A")) > 90
    assert measured("phrase", unseen, lambda speech, label: model.with_types(speech, label, "L")) < 60


def test_the_tree_learns_from_both_words_and_from_the_boundary_before():
    """A noun after a particle starts a phrase, unless that would leave the particle a phrase of its own."""
    random, labels = np.random.default_rng(0), []
    for _ in range(60):
        is_noun, starts = random.random(10) < 0.5, [0]
        for i in range(1, 10):
            if (is_noun[i] and not is_noun[i - 1] and starts[-1] != i - 1) or random.random() < 0.15:
                starts.append(i)
        labels.append(utterance_of([NOUN if noun else PARTICLE for noun in is_noun], [2 * i for i in starts]))
    unseen = utterance_of([NOUN, PARTICLE, NOUN, NOUN])
    of_boundary = np.exp(PosTree.train(labels).log_probabilities(unseen))[..., 1]  # by junction and b_i-1
    np.testing.assert_allclose(of_boundary, [[0.15, 0.15], [1, 0.15], [0.15, 0.15]], atol=0.1)


def test_the_ngram_learns_how_the_next_word_changes_an_accent():
    def phrase(particle, nuclei):
        label = utterance_of([NOUN, PARTICLE], nuclei=nuclei)
        return replace(label, words=(label.words[0], label.words[1]._replace(surface=particle)))

    labels = [phrase("から", [0]), phrase("だけ", []), phrase("まで", [2])]
    ngram = AccentNgram.train(5 * labels)
    assert [ngram.conditional(Lattice.over(label, [(0, 4)])).argmax() for label in labels] == [1, 0, 3]


def test_a_stored_labeller_reads_f0_as_it_was_trained_to(tmp_path):
    model = TachibanaLabeller.train(labelled(12, 0), replace(PRINTED, peak_delay=0.05))
    model.save(tmp_path / "new.npz")
    ((speech, _),) = labelled(1, 1)
    assert TachibanaLabeller.load(tmp_path / "new.npz", PRINTED).label(speech) == model.label(speech)

    header, arrays = load_model(tmp_path / "new.npz", "Tachibana labeller", 2)
    save_model(
        tmp_path / "old.npz", "Tachibana labeller", 1, {name: header[name] for name in ("tags", "delay")}, arrays
    )
    assert TachibanaLabeller.load(tmp_path / "old.npz", PRINTED).window == (0, 1, 2)
