"""Takahashi et al.'s experiment: F0 models that differ only in their labels, on training sets of four sizes.

Features, state alignments and their statistics come from monophones, which know nothing of accents, and are shared.
What differs between conditions is all that is computed for each: the F0 trees, their leaves, and the contours.
"""

import re
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.folds import Fold, folds
from inritsu.formats import hts
from inritsu.synth.config import CriteriaConfig, VoiceConfig
from inritsu.synth.generate import trajectory
from inritsu.synth.streams import PITCH, STATES, Densities
from inritsu.synth.train import cluster, leaf_totals
from inritsu.synth.voice import Forest
from inritsu.text.ja.criteria import rephrase
from inritsu.text.ja.matching import project
from inritsu.utterance import Utterance, Word, dictionary_phrasing

LEVELS = 4  # sizes of training set, each twice the one before
LEAST_SENTENCES = 2 ** (LEVELS - 1)
FROM_TEXT = "open-jtalk"  # the labels that a voice gets when it speaks new text, with no recording
_CLASSES = 3
_FLAT, _TYPE_1, _OTHER = range(_CLASSES)  # section 4.3: the first split of two-stage clustering
_ACCENT_FIELDS = re.compile(r"(?<=/A:)-?\d+|(?<=_)\d+(?=[!#%])")


class Condition(NamedTuple):
    phrasing: str = "labelled"  # a key of `phrasings`
    flat_as_zero: bool = False
    two_stage: bool = False
    blind: bool = False  # whether accent types are hidden; phrase boundaries stay visible
    also_from_text: bool = False


BASELINE = "labelled"
CONDITIONS = {
    BASELINE: Condition(also_from_text=True),
    "type0": Condition(flat_as_zero=True),
    "two-stage": Condition(flat_as_zero=True, two_stage=True),
    "separated": Condition("separated"),
    "combined": Condition("combined"),
    "automatic": Condition("automatic", also_from_text=True),
    FROM_TEXT: Condition(FROM_TEXT),
    "no-accents": Condition(blind=True),
}


def phrasings(own: Utterance, reference: Utterance | None) -> dict[str, Utterance]:
    """Return the utterance in each phrasing that the conditions use.

    The criteria are applied to the reference if there is one, and the recipe's own labels are then added as
    "automatic".
    """
    labelled = reference or own
    found: dict[str, Utterance] = {name: rephrase(labelled, name) for name in ("labelled", "separated", "combined")}
    found[FROM_TEXT] = project(dictionary_phrasing(own), own)
    if reference:
        found["automatic"] = own
    return found


class ConditionLabels(NamedTuple):
    """An utterance's labels under one condition."""

    labels: list[str]
    classes: list[int]  # of each phone: 0 in a flat phrase, 1 in one of type 1, and otherwise 2

    @staticmethod
    def of(utterance: Utterance, condition: Condition, codes: Callable[[Word], hts.Codes]) -> "ConditionLabels":
        labels = hts.full_contexts(utterance, codes, condition.flat_as_zero)
        types = [min(phrase.nucleus, _OTHER) for phrase in utterance.phrases for _ in range(phrase.length)]
        return ConditionLabels(
            [_ACCENT_FIELDS.sub("xx", label) for label in labels] if condition.blind else labels,
            [_OTHER if mora is None else types[mora] for mora, _ in utterance.segments()],
        )


class TrainingSet(NamedTuple):
    """One training set, and the keys that it is tested on."""

    level: int  # the rank of its size, from 0 for the smallest
    subset: int
    train: list[str]
    test: list[str]


def shuffled_folds(keys: Sequence[str], count: int) -> list[Fold[str]]:
    """Return folds of training and test keys, in which each key is tested once. They are the same on every run."""
    return [Fold(sorted(train), sorted(test)) for train, test in folds(_shuffled(keys), count)]


def trials(train: Sequence[str], test: Sequence[str], config: CriteriaConfig) -> Iterator[TrainingSet]:
    """Yield section 6.3's training sets: at each size, disjoint subsets that together make up the largest set.

    Nothing is yielded if there are too few sentences.
    """
    if config.folds:
        splits = shuffled_folds([*train, *test], config.folds)
    else:
        splits = [Fold(list(train), list(test))] if test else []
    available = min((len(split.train) for split in splits), default=0)
    smallest = min(config.sentences, available) // LEAST_SENTENCES
    if not smallest:
        return
    for split in splits:
        order = _shuffled(split.train)
        for level in range(LEVELS):
            size = smallest * 2**level
            for subset in range(LEAST_SENTENCES // 2**level):
                yield TrainingSet(level, subset, sorted(order[subset * size : (subset + 1) * size]), split.test)


def _shuffled(keys: Sequence[str]) -> list[str]:
    """Shuffle the keys reproducibly, since neighbouring ids often share a topic or a session."""
    ordered = sorted(keys)
    seed = zlib.crc32(" ".join(ordered).encode())
    return [ordered[i] for i in np.random.default_rng(seed).permutation(len(ordered))]


class Contexts(NamedTuple):
    """An utterance's labels as the trees see them."""

    answers: Bools  # (phones, questions)
    classes: Ints  # (phones,)


@dataclass(frozen=True)
class PitchModel:
    forest: Forest
    densities: Densities
    two_stage: bool
    mixed: int  # Table 1: leaves that hold phones of both a flat phrase and one of type 1

    @staticmethod
    def train(
        contexts: Mapping[str, Contexts], statistics: Mapping[str, Floats], two_stage: bool, config: VoiceConfig
    ) -> "PitchModel":
        """Train on the utterances of `statistics`. With `two_stage`, each class of accent type has its own trees."""
        answers = np.concatenate([contexts[key].answers for key in statistics])
        classes = np.concatenate([contexts[key].classes for key in statistics])
        stats = np.concatenate(list(statistics.values())).reshape(-1, STATES, PITCH.columns)
        roots, root_count = (classes, _CLASSES) if two_stage else (None, 1)
        trees = [cluster(PITCH, stats[:, state], answers, config, roots, root_count) for state in range(STATES)]
        forest = Forest(tuple(trees))
        leaves = forest.leaves(answers, roots)
        densities = Densities.estimate(PITCH, leaf_totals(forest, leaves, stats))
        mixed = np.intersect1d(leaves[classes == _FLAT], leaves[classes == _TYPE_1])
        return PitchModel(forest, densities, two_stage, len(mixed))

    def contour(self, contexts: Contexts, durations: Ints) -> Floats:
        """Return log F0 (frames, 1), with NaN where unvoiced, given the frames of each state of each phone."""
        leaves = self.forest.leaves(contexts.answers, contexts.classes if self.two_stage else None)
        return trajectory(self.densities, np.repeat(leaves, durations.ravel()))
