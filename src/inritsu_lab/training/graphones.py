"""Spell a pronouncing dictionary in graphones: each letter takes up to two phones, by expectation-maximisation."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.text.en.g2p import BITS, EDGE

Entry = tuple[str, tuple[str, ...]]  # a word and its phones
_ITERATIONS = 6
_TAKES = (0, 1, 2)


class _Batch:
    """A batch of entries with the same numbers of letters and phones. Stress plays no part in aligning them."""

    def __init__(self, entries: Sequence[Entry], letters: str, sounds: Sequence[str]) -> None:
        self.entries, size = entries, len(sounds) + 1
        number = {sound: i for i, sound in enumerate(sounds, 1)}
        spelled = np.array([[letters.index(letter) for letter in word] for word, _ in entries])
        said = np.array([[0, 0, *(number[phone.rstrip("012")] for phone in phones)] for _, phones in entries])
        taken = np.stack([np.zeros_like(said[:, 1:]), said[:, 1:], said[:, :-1] * size + said[:, 1:]])
        # By letter, number of phones that it takes, entry, and number of phones up to its last.
        self.graphones = (spelled.T[:, None, :, None] * size**2 + taken).astype(np.int32)

    def _forward(self, weights: Floats, best: bool = False) -> Floats:
        alpha = np.zeros((len(weights) + 1, *weights.shape[2:]))
        alpha[0, :, 0] = 1
        for i, own in enumerate(weights):
            ways = np.stack([_shifted(alpha[i], take) * own[take] for take in _TAKES])
            alpha[i + 1] = ways.max(axis=0) if best else ways.sum(axis=0)
        return alpha

    def expected_counts(self, probabilities: Floats) -> Floats:
        weights = probabilities[self.graphones]
        alpha, posteriors = self._forward(weights), np.zeros_like(weights)
        beta = np.zeros_like(alpha[0])
        beta[:, -1] = 1 / np.maximum(alpha[-1, :, -1], 1e-300)
        for i in reversed(range(len(weights))):
            posteriors[i] = [_shifted(alpha[i], take) * weights[i, take] * beta for take in _TAKES]
            beta = np.sum([_shifted(weights[i, take] * beta, -take) for take in _TAKES], axis=0)
        return np.bincount(self.graphones.ravel(), posteriors.ravel(), len(probabilities)).astype(float)

    def best_spellings(self, probabilities: Floats) -> Iterator[list[str]]:
        weights = probabilities[self.graphones]
        alpha, rows = self._forward(weights, best=True), np.arange(len(self.entries))
        edges = np.full((len(weights) + 1, len(rows)), weights.shape[-1] - 1)
        for i in reversed(range(len(weights))):
            ways = [(_shifted(alpha[i], take) * weights[i, take])[rows, edges[i + 1]] for take in _TAKES]
            edges[i] = edges[i + 1] - np.argmax(ways, axis=0)
        for (word, phones), own in zip(self.entries, edges.T.tolist(), strict=True):
            if own[0] == 0:
                yield [" ".join([letter, *phones[own[i] : own[i + 1]]]) for i, letter in enumerate(word)]


def _shifted(rows: Floats, by: int) -> Floats:
    """Shift the rows to the right by `by` columns, filling with zeros."""
    moved = np.roll(rows, by, axis=1)
    moved[:, slice(0, by) if by >= 0 else slice(by, None)] = 0
    return moved


def spell_in_graphones(entries: Sequence[Entry]) -> tuple[list[str], Ints]:
    """Return the graphones and the spelled words for `JointSequenceModel`.

    Entries that need the rarest graphones, such as initials, are left out.
    """
    letters = "".join(sorted({letter for word, _ in entries for letter in word}))
    sounds = sorted({phone.rstrip("012") for _, phones in entries for phone in phones})
    by_size = defaultdict(list)
    for word, phones in entries:
        by_size[len(word), len(phones)].append((word, phones))
    batches = [_Batch(alike, letters, sounds) for alike in by_size.values()]
    size = len(sounds) + 1
    probabilities = np.tile(np.where(np.arange(size**2) < size, 1.0, 0.01), len(letters))  # two phones are rare
    for _ in range(_ITERATIONS):
        counts = np.sum([batch.expected_counts(probabilities) for batch in batches], axis=0)
        probabilities = counts / counts.sum()
    words = [word for batch in batches for word in batch.best_spellings(probabilities)]
    commonest = Counter(graphone for word in words for graphone in word).most_common(2**BITS - 1)
    graphones = ["", *(graphone for graphone, _ in commonest)]
    number = {graphone: i for i, graphone in enumerate(graphones)}
    kept = sorted([*(number[g] for g in reversed(word)), EDGE] for word in words if all(g in number for g in word))
    return graphones, np.concatenate(kept).astype(np.int16)
