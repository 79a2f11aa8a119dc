"""Pronunciations from spelling: a joint-sequence model (Bisani and Ney, 2008) with Kneser-Ney smoothing.

A graphone is a letter with the phones that it stands for. The shipped file is the dictionary spelled in graphones, and
the n-grams are counted from that when they are first needed. Words run backwards, as stress is set from the end.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model
from inritsu.text.en.dictionary import SHIPPED

KIND, VERSION = "graphones", 1
ORDER, BITS = 7, 9  # an n-gram is packed into one integer
EDGE = 0  # the graphone between words
_DISCOUNT = 0.85
_BEAM = 12


class _Hypothesis(NamedTuple):
    cost: float
    history: int
    phones: tuple[str, ...]


class JointSequenceModel:
    def __init__(self, graphones: Sequence[str], corpus: Ints) -> None:
        """Count the n-grams of a corpus of graphones.

        A graphone is written `x K S`. `corpus` has the indices of each word's graphones, last first, and then an
        `EDGE`.
        """
        self._phones = [tuple(graphone.split()[1:]) for graphone in graphones]
        self._letters = np.array([graphone[:1] for graphone in graphones])
        ngrams, in_word = corpus.astype(np.int64), np.ones(len(corpus), dtype=bool)
        for back in range(1, ORDER):
            earlier = np.roll(corpus, back).astype(np.int64)
            in_word &= earlier != EDGE
            ngrams |= (earlier * in_word) << (BITS * back)
        # Sorted n-grams by order. A shorter n-gram occurs once for each distinct graphone that it follows.
        self._ngrams = [np.sort(ngrams)]
        for order in range(ORDER - 1, 0, -1):
            longer = self._ngrams[0]
            self._ngrams.insert(0, np.sort(_last(longer[np.diff(longer, prepend=-1) > 0], order)))

    def _next(self, history: int) -> Floats:
        """Return the probability of each graphone after this history."""
        size = len(self._phones)
        probabilities = np.full(size, 1 / size)
        for length, ngrams in enumerate(self._ngrams):
            first = (history & ((1 << BITS * length) - 1)) << BITS
            counts = np.diff(np.searchsorted(ngrams, first + np.arange(size + 1)))
            if not counts.any():
                break
            spared = _DISCOUNT * np.count_nonzero(counts)
            probabilities = (np.maximum(counts - _DISCOUNT, 0) + spared * probabilities) / counts.sum()
        return probabilities

    def guess(self, word: str) -> list[tuple[tuple[str, ...], float]]:
        """Guess the pronunciations of a lower-case word, the best first, each with its cost in nats above the best."""
        beam = [_Hypothesis(0.0, EDGE, ())]
        for letter in reversed(word):
            choices = np.flatnonzero(self._letters == letter).tolist()
            longer = [
                _Hypothesis(
                    cost + more, (history << BITS | choice) % (1 << BITS * ORDER), self._phones[choice] + phones
                )
                for cost, history, phones in beam
                for choice, more in zip(choices, (-np.log(self._next(history)[choices])).tolist(), strict=True)
            ]
            beam = sorted(longer)[:_BEAM] or beam
        ended = sorted((cost - float(np.log(self._next(history)[EDGE])), phones) for cost, history, phones in beam)
        ended = [one for one in ended if "".join(one[1]).count("1") == 1] or ended  # a word has one main stress
        costs: dict[tuple[str, ...], float] = {}
        for cost, phones in ended:
            costs.setdefault(phones, cost - ended[0][0])
        return [(phones, cost) for phones, cost in costs.items() if phones]


def _last(ngrams: Ints, order: int) -> Ints:
    return ngrams & ((1 << BITS * order) - 1)


@cache
def shipped_model() -> JointSequenceModel:
    header, arrays = load_model(SHIPPED / "graphones.npz", KIND, VERSION)
    return JointSequenceModel(header["graphones"], arrays["corpus"])
