"""The paper's layers put together: pauses, then phrase boundaries, then the accent type of each phrase."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from inritsu.accent.config import SHIPPED, AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.accent.tachibana import boundaries
from inritsu.accent.tachibana.ngram import AccentNgram
from inritsu.accent.tachibana.pos_tree import PosTree
from inritsu.accent.tachibana.tones import ToneModel
from inritsu.arrays import Floats
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.tree import Tree
from inritsu.storage.models import load_model, nested, part, save_model
from inritsu.utterance import Utterance

_KIND, _VERSION = "Tachibana labeller", 1


@cache
def _shipped() -> tuple[AccentNgram, PosTree]:
    return AccentNgram.load(SHIPPED / "ngram.npz"), PosTree.load(SHIPPED / "boundary_tree.npz")


@dataclass(frozen=True)
class TachibanaLabeller:
    """For one speaker. `models` below holds the letters of the paper's Table 3: A for acoustic, L for linguistic."""

    config: AccentConfig
    boundary_mixtures: Mixtures
    pos_tree: PosTree
    tones: ToneModel

    @staticmethod
    def train(labelled: Sequence[tuple[Speech, Utterance]], config: AccentConfig) -> "TachibanaLabeller":
        """Each label must be on the morae of its speech."""
        labels = [label for _, label in labelled]
        tree = _shipped()[1].adapted(labels) if config.boundary_tree == "adapted" else PosTree.train(labels)
        tones = ToneModel.train(labelled, config.peak_delay)
        return TachibanaLabeller(config, boundaries.train_mixtures(labelled), tree, tones)

    def label(self, speech: Speech) -> Utterance:
        """The proposed method, BAL-TAL."""
        return self.with_types(speech, self.with_boundaries(speech, "AL"), "AL")

    def with_boundaries(self, speech: Speech, models: str) -> Utterance:
        """Flat phrases, each with the probability of its span."""
        terms = np.zeros((len(speech.utterance.words) - 1, 2, 2))
        if "A" in models:
            acoustic = self.boundary_mixtures.log_likelihood(boundaries.features(speech))
            terms += self.config.boundary_weight * acoustic[:, None, :]
        if "L" in models:
            terms += self.pos_tree.log_probabilities(speech.utterance)
        lattice = Lattice.of(speech.utterance)
        return lattice.labelling(np.where(lattice.nucleus == 0, boundaries.span_scores(lattice, terms), -np.inf))

    def with_types(self, speech: Speech, phrased: Utterance, models: str) -> Utterance:
        """The best accent type for each of the given phrases (equation 9)."""
        lattice = Lattice.over(speech.utterance, [(phrase.start, phrase.stop) for phrase in phrased.phrases])
        linguistic = _shipped()[0].conditional(lattice) if "L" in models else 0
        typed = lattice.labelling(self._acoustic(speech, lattice, models) + linguistic)
        return typed.with_phrases(
            phrase._replace(confidence=(phrase.confidence or 0) * (1 if span.confidence is None else span.confidence))
            for phrase, span in zip(typed.phrases, phrased.phrases, strict=True)
        )

    def in_one_layer(self, speech: Speech, models: str) -> Utterance:
        """The rows BN: the accent models alone choose among all phrasings."""
        lattice = Lattice.of(speech.utterance)
        linguistic = _shipped()[0].joint(lattice) if "L" in models else 0
        return lattice.labelling(self._acoustic(speech, lattice, models) + linguistic)

    def _acoustic(self, speech: Speech, lattice: Lattice, models: str) -> Floats:
        if "A" not in models:
            return np.zeros(len(lattice))
        return self.config.tone_weight * self.tones.scores(speech, lattice, self.config.peak_delay)

    def save(self, path: Path) -> None:
        arrays = {"counts": self.pos_tree.counts, "rotation": self.tones.rotation}
        arrays |= nested("boundaries", asdict(self.boundary_mixtures)) | nested("pos", asdict(self.pos_tree.tree))
        arrays |= nested("contexts", asdict(self.tones.tree)) | nested("tones", asdict(self.tones.mixtures))
        save_model(path, _KIND, _VERSION, {"tags": self.pos_tree.tags, "delay": self.config.peak_delay}, arrays)

    @staticmethod
    def load(path: Path, config: AccentConfig) -> "TachibanaLabeller":
        header, arrays = load_model(path, _KIND, _VERSION)
        return TachibanaLabeller(
            replace(config, peak_delay=header["delay"]),
            Mixtures(**part("boundaries", arrays)),
            PosTree(header["tags"], Tree(**part("pos", arrays)), arrays["counts"]),
            ToneModel(Tree(**part("contexts", arrays)), arrays["rotation"], Mixtures(**part("tones", arrays))),
        )
