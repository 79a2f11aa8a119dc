"""The acoustic model, and aligning with it."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from inritsu.align.network import Network, too_short
from inritsu.align.phones import PhoneSet
from inritsu.align.speaker import Speaker
from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.adaptation import apply_affine
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.search import viterbi
from inritsu.hmm.topology import POSITIONS
from inritsu.hmm.tree import Tree
from inritsu.signal.cepstra import CepstrumConfig, splice
from inritsu.storage.models import load_model, nested, part, save_model
from inritsu.utterance import FILLER

KIND, _VERSION = "aligner", 1
_BLOCK = 8192  # frames
_AGAINST_REFERENCE = 20.0  # the cost of a frame outside its trusted phone: finite, as that may be too short for its HMM
ANY = -1  # the class of a filler's states


def against_reference(scores: Floats, columns: Ints, allowed: Bools | None) -> tuple[Floats, Ints]:
    """Scores and each state's column in them, with a cost wherever `allowed` (frames, states) is false."""
    if allowed is None:
        return scores, columns
    return scores[:, columns] - np.float32(_AGAINST_REFERENCE) * ~allowed, np.arange(len(columns))


@dataclass(frozen=True)
class Tying:
    """Which states share an output distribution."""

    phones: PhoneSet
    roots: Ints  # of the tree, by phone and position
    tree: Tree

    def __call__(self, contexts: Ints, positions: Ints) -> Ints:
        leaves = self.tree.leaves(self.phones.answers(contexts), self.roots[contexts[:, 1], positions])
        return np.where(contexts[:, 1] == self.phones.index[FILLER], ANY, leaves)

    def of_states(self, network: Network) -> Ints:
        kinds, state = np.unique(network.graph.unit * POSITIONS + network.graph.position, return_inverse=True)
        return self(network.contexts[kinds // POSITIONS], kinds % POSITIONS)[state]


@dataclass(frozen=True, eq=False)
class AcousticModel:
    cepstra: CepstrumConfig  # that it was trained on
    tying: Tying
    projection: Floats  # from spliced, normalised cepstra to the features that the mixtures model
    reach: int
    mixtures: Mixtures
    durations: Floats  # mean and standard deviation of each phone's log duration in frames
    voice: Floats | None = None  # `Speaker.cepstral` of the one speaker that it was trained on, if there was only one

    def is_of(self, speaker: Speaker) -> bool:
        return self.voice is not None and np.allclose(self.voice, speaker.cepstral)

    def features(self, cepstra: Floats, speaker: Speaker) -> Floats:
        features = splice(speaker.normalise(cepstra), self.reach) @ self.projection
        return features if speaker.fmllr is None else apply_affine(speaker.fmllr, features)

    def adapted(self, speaker: Speaker) -> "AcousticModel":
        if speaker.mllr is None:
            return self
        return replace(self, mixtures=replace(self.mixtures, means=apply_affine(speaker.mllr, self.mixtures.means)))

    def best_of_all(self, features: Floats) -> Floats:
        """Each frame's log likelihood under whichever state suits it best."""
        blocks = (features[start : start + _BLOCK] for start in range(0, len(features), _BLOCK))
        return np.concatenate([self.mixtures.log_likelihood(block).max(axis=1) for block in blocks])

    def scores(
        self, features: Floats, classes: Ints, scale: float, allowed: Bools | None = None
    ) -> tuple[Floats, Ints]:
        """Scaled log likelihoods under the classes that a graph's states use, and each state's column in them.

        `allowed`, by frame and state, holds the path to a trusted segmentation.
        """
        used, columns = np.unique(classes, return_inverse=True)
        scores = self.mixtures.log_likelihood(features, np.maximum(used, 0))
        if used[0] == ANY:  # a filler is any state at all, with even odds
            scores[:, 0] = self.best_of_all(features) - np.log(len(self.mixtures))
        scores *= scale
        return against_reference(scores, columns, allowed)

    def best_path(self, features: Floats, network: Network, scale: float, reference: Ints | None = None) -> Ints:
        """`reference` is the trusted phone of each frame."""
        classes = self.tying.of_states(network)
        found = viterbi(network.graph, *self.scores(features, classes, scale, network.allowed(reference)))
        if found is None:
            raise too_short(len(features))
        return found[0]

    def save(self, path: Path) -> None:
        arrays = {"roots": self.tying.roots, "projection": self.projection, "durations": self.durations}
        arrays |= nested("tree", asdict(self.tying.tree)) | nested("mixtures", asdict(self.mixtures))
        arrays |= {} if self.voice is None else {"voice": self.voice}
        header = {"phones": self.tying.phones.classes, "reach": self.reach, "cepstra": asdict(self.cepstra)}
        save_model(path, KIND, _VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "AcousticModel":
        header, arrays = load_model(path, KIND, _VERSION)
        return AcousticModel(
            CepstrumConfig(**header["cepstra"]),
            Tying(PhoneSet(header["phones"]), arrays["roots"], Tree(**part("tree", arrays))),
            arrays["projection"],
            header["reach"],
            Mixtures(**part("mixtures", arrays)),
            arrays["durations"],
            arrays.get("voice"),
        )
