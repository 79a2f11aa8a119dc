"""Section 3.1.2: a decision tree for P(b_i | b_i-1, POS_i, POS_i+1)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.stats import categorical_likelihood, sum_by
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.storage.models import load_model, nested, part, save_model
from inritsu.utterance import Utterance, Word

_KIND, _VERSION = "boundary tree", 1
_MIN_COUNT, _MIN_GAIN = 5, 4.0
_MAX_TAGS = 200
_FLOOR = 0.3  # counts added to both outcomes in each leaf
_PRIOR = 30.0  # the most counts that a leaf brings to a new speaker


def _tags(word: Word) -> set[str]:
    """Return the word's part of speech at each level of detail, down to the lemma of a function word or a verb."""
    tags = {",".join(word.pos[:level]) for level in (1, 2, 3)} | {f"{word.pos[0]}/{word.form}"}
    if word.pos[0] in ("助詞", "助動詞", "連体詞", "接頭詞", "動詞") or word.pos[1] in ("非自立", "接尾"):
        tags.add(f"{word.pos[0]}:{word.lemma}")
    return tags | {"joins"} if word.joins else tags  # Open JTalk's own rule over the two parts of speech


def _answers(utterance: Utterance, previous: Bools, tags: Sequence[str]) -> Bools:
    """Return the answers (junctions, questions): whether b_i-1 (`previous`) is a boundary, and both words' tags."""
    has_tag = np.array([[tag in own for tag in tags] for own in map(_tags, utterance.words)])
    return np.column_stack([previous, has_tag[:-1], has_tag[1:]])


def junctions(label: Utterance) -> tuple[Bools, Bools]:
    """Mark the words that start a phrase, and the junctions that are candidates for a boundary (not pauses)."""
    starts = np.isin(label.word_edges[:-1], [phrase.start for phrase in label.phrases])
    return starts, ~np.isin(label.word_edges[1:-1], list(label.pauses))


def _examples(labels: Sequence[Utterance], tags: Sequence[str]) -> tuple[Bools, Ints]:
    """Return the answers at each candidate junction, and the junctions' b_i in one-hot form (junctions, 2)."""
    answers, outcomes = [], []
    for label in labels:
        starts, is_candidate = junctions(label)
        answers.append(_answers(label, starts[:-1], tags)[is_candidate])
        outcomes.append(starts[1:][is_candidate])
    return np.concatenate(answers), np.eye(2, dtype=int)[np.concatenate(outcomes).astype(int)]


@dataclass(frozen=True)
class PosTree:
    tags: list[str]
    tree: Tree
    counts: Floats  # (leaves, 2): of b = 0 and b = 1

    @staticmethod
    def train(labels: Sequence[Utterance]) -> "PosTree":
        seen = Counter(tag for label in labels for word in label.words for tag in sorted(_tags(word)))
        tags = [tag for tag, _ in seen.most_common(_MAX_TAGS)]
        answers, outcomes = _examples(labels, tags)
        stats = np.column_stack([np.ones(len(outcomes)), outcomes])
        tree = grow_tree(stats, answers, categorical_likelihood, _MIN_COUNT, _MIN_GAIN)
        return PosTree(tags, tree, sum_by(stats[:, 1:], tree.leaves(answers), tree.size) + _FLOOR)

    def adapted(self, labels: Sequence[Utterance]) -> "PosTree":
        """Return the tree with a new speaker's counts added. The old counts are scaled down, so that the new matter."""
        answers, outcomes = _examples(labels, self.tags)
        prior = self.counts * np.minimum(1, _PRIOR / self.counts.sum(axis=1, keepdims=True))
        seen = sum_by(outcomes.astype(float), self.tree.leaves(answers), self.tree.size)
        return replace(self, counts=prior + seen)

    def log_probabilities(self, utterance: Utterance) -> Floats:
        """Return the log of equation 7's factors: (words - 1, 2, 2), by junction, b_i-1 and b_i."""
        counts = np.empty((len(utterance.words) - 1, 2, 2))
        for previous in (False, True):
            answers = _answers(utterance, np.full(len(counts), previous), self.tags)
            counts[:, int(previous)] = self.counts[self.tree.leaves(answers)]
        return np.log(counts / counts.sum(axis=2, keepdims=True))

    def save(self, path: Path) -> None:
        arrays = {"counts": self.counts} | nested("tree", asdict(self.tree))
        save_model(path, _KIND, _VERSION, {"tags": self.tags}, arrays)

    @staticmethod
    def load(path: Path) -> "PosTree":
        header, arrays = load_model(path, _KIND, _VERSION)
        return PosTree(header["tags"], Tree(**part("tree", arrays)), arrays["counts"])
