"""The HMM-GMM, and aligning with it."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from inritsu.align.aligner import KIND
from inritsu.align.graph import DecodingGraph, against_reference, too_short
from inritsu.align.phones import PhoneSet
from inritsu.align.rendel.speaker import Speaker
from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.adaptation import apply_affine
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.search import viterbi
from inritsu.hmm.topology import POSITIONS
from inritsu.hmm.tree import Tree
from inritsu.signal.cepstra import CepstrumConfig, splice
from inritsu.storage.models import load_model, nested, part, save_model
from inritsu.utterance import FILLER

_VERSION = 1
_BLOCK = 8192  # frames scored at a time
ANY = -1  # the class of a filler's states


@dataclass(frozen=True)
class Tying:
    """Which states share an output distribution."""

    phones: PhoneSet
    roots: Ints  # the root of the tree, by phone and position
    tree: Tree

    def __call__(self, contexts: Ints, positions: Ints) -> Ints:
        leaves = self.tree.leaves(self.phones.answers(contexts), self.roots[contexts[:, 1], positions])
        return np.where(contexts[:, 1] == self.phones.index[FILLER], ANY, leaves)

    def of_states(self, graph: DecodingGraph) -> Ints:
        kinds, state = np.unique(graph.hmm.unit * POSITIONS + graph.hmm.position, return_inverse=True)
        return self(graph.contexts[kinds // POSITIONS], kinds % POSITIONS)[state]


@dataclass(frozen=True, eq=False)
class GmmHmm:
    cepstra: CepstrumConfig  # the features that the model was trained on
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

    def adapted(self, speaker: Speaker) -> "GmmHmm":
        if speaker.mllr is None:
            return self
        return replace(self, mixtures=replace(self.mixtures, means=apply_affine(speaker.mllr, self.mixtures.means)))

    def best_of_all(self, features: Floats) -> Floats:
        """Return each frame's log likelihood under the state that suits the frame best."""
        blocks = (features[start : start + _BLOCK] for start in range(0, len(features), _BLOCK))
        return np.concatenate([self.mixtures.log_likelihood(block).max(axis=1) for block in blocks])

    def scores(
        self, features: Floats, classes: Ints, scale: float, allowed: Bools | None = None
    ) -> tuple[Floats, Ints]:
        """Return scaled log likelihoods under the classes of a graph's states, and each state's column in them.

        `allowed`, by frame and state, holds the path to a trusted segmentation.
        """
        used, columns = np.unique(classes, return_inverse=True)
        scores = self.mixtures.log_likelihood(features, np.maximum(used, 0))
        if used[0] == ANY:  # a filler is any state at all, with even odds
            scores[:, 0] = self.best_of_all(features) - np.log(len(self.mixtures))
        scores *= scale
        return against_reference(scores, columns, allowed)

    def best_path(self, features: Floats, graph: DecodingGraph, scale: float, reference: Ints | None = None) -> Ints:
        """Find the best path through the graph. `reference`, if given, is the trusted phone of each frame."""
        classes = self.tying.of_states(graph)
        found = viterbi(graph.hmm, *self.scores(features, classes, scale, graph.allowed(reference)))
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
    def load(path: Path) -> "GmmHmm":
        header, arrays = load_model(path, KIND, _VERSION)
        return GmmHmm(
            CepstrumConfig(**header["cepstra"]),
            Tying(PhoneSet(header["phones"]), arrays["roots"], Tree(**part("tree", arrays))),
            arrays["projection"],
            header["reach"],
            Mixtures(**part("mixtures", arrays)),
            arrays["durations"],
            arrays.get("voice"),
        )
