"""The trained voice: for each stream, trees from contexts to leaves, and a distribution at each leaf."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.formats.questions import Question, answer
from inritsu.hmm.tree import Tree
from inritsu.signal.world import Vocoder
from inritsu.storage.models import Arrays, load_model, nested, part, save_model
from inritsu.synth.streams import Densities, Stream, all_streams

_KIND, _VERSION = "voice", 1

Leaves = dict[str, Ints]  # for each stream, by phone and tree


@dataclass(frozen=True)
class Forest:
    """A stream's trees, one for each state. Leaves are numbered through them all."""

    trees: tuple[Tree, ...]

    @property
    def edges(self) -> Ints:
        """Tree i has the leaves from edges[i] up to edges[i + 1]."""
        return np.cumsum([0, *(tree.size for tree in self.trees)])

    @property
    def size(self) -> int:
        return int(self.edges[-1])

    def leaves(self, answers: Bools, roots: Ints | None = None) -> Ints:
        return np.column_stack([tree.leaves(answers, roots) for tree in self.trees]) + self.edges[:-1]


@dataclass(frozen=True)
class ContextTrees:
    """Which contexts share a distribution."""

    questions: Sequence[Question]
    forests: dict[str, Forest]

    def leaves(self, utterances: Sequence[Sequence[str]]) -> list[Leaves]:
        """For the labels of each utterance. Many in one call cost little more than one."""
        answers = answer(self.questions, [label for labels in utterances for label in labels])
        found = {name: forest.leaves(answers) for name, forest in self.forests.items()}
        edges = np.cumsum([0, *map(len, utterances)])
        return [{name: found[name][edges[i] : edges[i + 1]] for name in found} for i in range(len(utterances))]


@dataclass(frozen=True)
class Voice:
    vocoder: Vocoder
    tying: ContextTrees
    densities: dict[str, Densities]
    spread: dict[str, Floats]  # global variance: rows for the mean and the variance of an utterance's variance

    @property
    def streams(self) -> tuple[Stream, ...]:
        return all_streams(self.vocoder.cepstra)

    def save(self, path: Path) -> None:
        arrays: Arrays = nested("spread", self.spread)
        for name, densities in self.densities.items():
            own = {"means": densities.means, "variances": densities.variances, "weights": densities.weights}
            arrays |= nested(f"densities.{name}", own)
            for i, tree in enumerate(self.tying.forests[name].trees):
                arrays |= nested(f"tree.{name}.{i}", asdict(tree))
        save_model(path, _KIND, _VERSION, {"vocoder": asdict(self.vocoder), "questions": self.tying.questions}, arrays)

    @staticmethod
    def load(path: Path) -> "Voice":
        header, arrays = load_model(path, _KIND, _VERSION)
        vocoder = Vocoder(**header["vocoder"])
        forests, densities = {}, {}
        for name, _, _, trees in all_streams(vocoder.cepstra):
            forests[name] = Forest(tuple(Tree(**part(f"tree.{name}.{i}", arrays)) for i in range(trees)))
            densities[name] = Densities.of(**part(f"densities.{name}", arrays))
        questions = [Question(name, tuple(patterns)) for name, patterns in header["questions"]]
        return Voice(vocoder, ContextTrees(questions, forests), densities, part("spread", arrays))
