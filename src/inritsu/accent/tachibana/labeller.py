"""The paper's layers put together: pauses, then phrase boundaries, then the accent type of each phrase."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np

from inritsu.accent.config import SHIPPED, AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.accent.tachibana import boundaries
from inritsu.accent.tachibana.boundaries import SearchWindow
from inritsu.accent.tachibana.ngram import AccentNgram
from inritsu.accent.tachibana.pos_tree import PosTree
from inritsu.accent.tachibana.tones import ToneModel
from inritsu.arrays import Floats
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.tree import Tree
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import StoredAs, from_arrays, to_arrays
from inritsu.utterance import Utterance

_KIND, _VERSION = "Tachibana labeller", 2
_BOUNDARY_LAG = 1.6  # times --peak-delay: the rise that shows a boundary comes later than the tones do
_WINDOW_OF_FORMAT_1 = SearchWindow(delay=0.0, minimum_reach=1.0, maximum_reach=2)


def as_printed(config: AccentConfig) -> AccentConfig:
    """Return the settings without any of our departures from the paper."""
    return replace(config, boundary_tree="speaker", boundary_weight=1.0, tone_weight=1.0, peak_delay=0.0)


@cache
def _shipped_ngram() -> AccentNgram:
    return AccentNgram.load(SHIPPED / "ngram.npz")


@cache
def _shipped_tree() -> PosTree:
    return PosTree.load(SHIPPED / "boundary_tree.npz")


@dataclass(frozen=True)
class TachibanaLabeller:
    """The paper's labeller for one speaker.

    The methods' argument `models` holds the letters of the paper's Table 3: A for acoustic, L for linguistic.
    """

    config: AccentConfig
    window: SearchWindow
    boundary_mixtures: Mixtures
    pos_tree: PosTree
    tones: ToneModel

    @staticmethod
    def train(labelled: Sequence[tuple[Speech, Utterance]], config: AccentConfig) -> "TachibanaLabeller":
        """Train on pairs of speech and label. Each label must have the morae of its speech."""
        labels = [label for _, label in labelled]
        tree = _shipped_tree().adapted(labels) if config.boundary_tree == "adapted" else PosTree.train(labels)
        window = SearchWindow(_BOUNDARY_LAG * config.peak_delay)
        tones = ToneModel.train(labelled, config.peak_delay)
        return TachibanaLabeller(config, window, boundaries.train_mixtures(labelled, window), tree, tones)

    def label(self, speech: Speech) -> Utterance:
        """Label the speech by the paper's proposed method, BAL-TAL."""
        return self.with_types(speech, self.with_boundaries(speech, "AL"), "AL")

    def with_boundaries(self, speech: Speech, models: str) -> Utterance:
        """Find the likeliest boundaries (equation 3), as flat phrases with their span's probability as confidence."""
        terms = np.zeros((len(speech.utterance.words) - 1, 2, 2))  # by junction, b_i-1 and b_i
        if "A" in models:
            acoustic = self.boundary_mixtures.log_likelihood(boundaries.features(speech, self.window))
            terms += self.config.boundary_weight * acoustic[:, None, :]
        if "L" in models:
            terms += self.pos_tree.log_probabilities(speech.utterance)
        lattice = Lattice.of(speech.utterance)
        scores = boundaries.span_scores(lattice, terms)
        return lattice.labelling(np.where(lattice.nucleus == 0, scores, -np.inf))

    def with_types(self, speech: Speech, phrased: Utterance, models: str) -> Utterance:
        """Choose the best accent type for each of the given phrases (equation 9)."""
        lattice = Lattice.over(speech.utterance, [(phrase.start, phrase.stop) for phrase in phrased.phrases])
        linguistic = _shipped_ngram().conditional(lattice) if "L" in models else 0
        typed = lattice.labelling(self._acoustic(speech, lattice, models) + linguistic)
        phrases = []
        for phrase, span in zip(typed.phrases, phrased.phrases, strict=True):
            of_type = phrase.confidence or 0
            of_span = 1 if span.confidence is None else span.confidence  # a given boundary is certain
            phrases.append(phrase._replace(confidence=of_type * of_span))
        return typed.with_phrases(phrases)

    def in_one_layer(self, speech: Speech, models: str) -> Utterance:
        """Label as in the paper's rows BN, where the accent models alone choose among all phrasings."""
        lattice = Lattice.of(speech.utterance)
        linguistic = _shipped_ngram().joint(lattice) if "L" in models else 0
        return lattice.labelling(self._acoustic(speech, lattice, models) + linguistic)

    def _acoustic(self, speech: Speech, lattice: Lattice, models: str) -> Floats:
        if "A" not in models:
            return np.zeros(len(lattice))
        return self.config.tone_weight * self.tones.scores(speech, lattice, self.config.peak_delay)

    def save(self, path: Path) -> None:
        header = {"tags": self.pos_tree.tags, "delay": self.config.peak_delay, "window": self.window}
        stored = _Stored(self.boundary_mixtures, self.pos_tree.tree, self.pos_tree.counts, self.tones)
        save_model(path, _KIND, _VERSION, header, to_arrays(stored))

    @staticmethod
    def load(path: Path, config: AccentConfig) -> "TachibanaLabeller":
        """Load a labeller. The delay that it was trained with overrides the delay in `config`."""
        header, arrays = load_model(path, _KIND, _VERSION)
        stored = from_arrays(_Stored, arrays)
        return TachibanaLabeller(
            replace(config, peak_delay=header["delay"]),
            SearchWindow(*header.get("window", _WINDOW_OF_FORMAT_1)),
            stored.boundaries,
            PosTree(header["tags"], stored.pos, stored.counts),
            stored.tones,
        )


class _Stored(NamedTuple):
    """The arrays of a labeller's file."""

    boundaries: Mixtures
    pos: Tree
    counts: Floats
    tones: Annotated[ToneModel, StoredAs("")]
