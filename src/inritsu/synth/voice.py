"""The trained voice: for each stream, trees from contexts to leaves, and a distribution at each leaf."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.formats.questions import Question, answer
from inritsu.hmm.tree import Tree
from inritsu.signal.world import Vocoder
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import StoredAs, from_arrays, to_arrays
from inritsu.synth.streams import Densities, FeatureStream, all_streams

_KIND, _VERSION = "voice", 1

Leaves = dict[str, Ints]  # for each stream: (phones, trees)


@dataclass(frozen=True)
class Forest:
    """A stream's trees, one for each state. The leaves are numbered consecutively across the trees."""

    trees: Annotated[tuple[Tree, ...], StoredAs("")]

    @property
    def edges(self) -> Ints:
        """The first leaf of each tree, and the total: tree i has the leaves from edges[i] up to edges[i + 1]."""
        return np.cumsum([0, *(tree.size for tree in self.trees)])

    @property
    def size(self) -> int:
        return int(self.edges[-1])

    def leaves(self, answers: Bools, roots: Ints | None = None) -> Ints:
        """Return the leaf that each phone reaches in each tree, (phones, trees), from answers (phones, questions)."""
        return np.column_stack([tree.leaves(answers, roots) for tree in self.trees]) + self.edges[:-1]


@dataclass(frozen=True)
class ContextTrees:
    """The questions and trees that decide which contexts share a distribution."""

    questions: Sequence[Question]
    forests: dict[str, Forest]

    def leaves(self, utterances: Sequence[Sequence[str]]) -> list[Leaves]:
        """Return the leaves of each utterance's labels. Many utterances in one call cost little more than one."""
        answers = answer(self.questions, [label for labels in utterances for label in labels])
        by_stream = {name: forest.leaves(answers) for name, forest in self.forests.items()}
        spans = pairwise(np.cumsum([0, *map(len, utterances)]))
        return [{name: leaves[start:stop] for name, leaves in by_stream.items()} for start, stop in spans]


@dataclass(frozen=True)
class Voice:
    """A trained HMM voice. Its dicts are keyed by the name of the stream."""

    vocoder: Vocoder
    tying: ContextTrees
    densities: dict[str, Densities]
    global_variance: dict[str, Floats]  # (2, dimensions): the mean and the variance of an utterance's variance

    @property
    def streams(self) -> tuple[FeatureStream, ...]:
        return all_streams(self.vocoder.cepstra)

    def save(self, path: Path) -> None:
        header = {"vocoder": asdict(self.vocoder), "questions": self.tying.questions}
        densities = {
            name: _StoredDensities(one.means, one.variances, one.weights) for name, one in self.densities.items()
        }
        stored = _StoredVoice(self.tying.forests, densities, self.global_variance)
        save_model(path, _KIND, _VERSION, header, to_arrays(stored))

    @staticmethod
    def load(path: Path) -> "Voice":
        header, arrays = load_model(path, _KIND, _VERSION)
        stored = from_arrays(_StoredVoice, arrays)
        questions = [Question(name, tuple(patterns)) for name, patterns in header["questions"]]
        densities = {name: Densities.of(*own) for name, own in stored.densities.items()}
        return Voice(Vocoder(**header["vocoder"]), ContextTrees(questions, stored.tree), densities, stored.spread)


class _StoredDensities(NamedTuple):
    means: Floats
    variances: Floats
    weights: Floats


class _StoredVoice(NamedTuple):
    """The arrays of a voice's file."""

    tree: dict[str, Forest]
    densities: dict[str, _StoredDensities]
    spread: dict[str, Floats]  # global variance
