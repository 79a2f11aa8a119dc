"""Section 3.2.2: a speaker-independent bigram over units of word, part of speech, reading and accent.

A unit's accent is its run of high and low morae, and a phrase ends with a unit of its own. The probability of a unit
is that of its kind times that of its accent, each interpolated (Witten-Bell) from the word itself down to its part of
speech, length and dictionary accent, which serve words that were never seen.
"""

import math
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.utterance import Phrase, Utterance, Word

_KIND, _VERSION = "accent n-gram", 1
_KINDS = 500  # roughly how many there are, for the floor of the interpolation
_Event = tuple[str, tuple[str, ...], float]  # an outcome, its contexts from general to specific, and its floor


def _events(utterance: Utterance, phrase: Phrase) -> Iterator[_Event]:
    tones = "".join("LH"[high] for high in phrase.tones)
    history = ("^", "^", "^")
    for i in range(utterance.word_of[phrase.start], utterance.word_of[phrase.stop - 1] + 1):
        word = utterance.words[i]
        start, stop = (edge - phrase.start for edge in utterance.word_edges[i : i + 2])
        accent = tones[max(start, 0) : stop]
        yield _kind(word), tuple(f"kind {h}" for h in ("", *history)), 1 / _KINDS
        state = history[0] + "1" * (start == 1)  # the second mora is the first that can rise
        shape = f"{state} {len(accent)} {word.fall}"
        known = f"{shape} {word.accent} {_kind(word)}"
        unit = f"{known} {word.surface} {word.reading}"
        yield accent, (shape, known, f"{known} {history[1]}", unit, f"{unit} {history[2]}"), 1 / (len(accent) + 1)
        end = "fallen" if 0 < phrase.nucleus < stop else accent[-1]
        dictionary = f"{end} {_kind(word)} {word.fall == len(word.morae)}"
        history = (end, dictionary, f"{dictionary} {word.surface} {word.reading} {accent}")
    yield "$", tuple(f"kind {h}" for h in ("", *history)), 1 / _KINDS


def _kind(word: Word) -> str:
    """Particles and auxiliaries stand for themselves, and other words for their part of speech."""
    return ",".join([*word.pos[:2], word.surface if word.pos[0] in ("助詞", "助動詞") else "", "+" * word.joins])


def _key(*parts: str) -> int:
    """Counts are stored under a hash, so the model holds none of the text that it was trained on."""
    data = "\t".join(parts).encode()
    return (zlib.crc32(data) << 8) ^ (zlib.adler32(data) % 251)


@dataclass(frozen=True)
class AccentNgram:
    keys: Ints
    counts: Ints

    @staticmethod
    def train(labels: Iterable[Utterance]) -> "AccentNgram":
        counts: Counter[int] = Counter()
        for label in labels:
            for outcome, contexts, _ in (event for phrase in label.phrases for event in _events(label, phrase)):
                for context in contexts:
                    counts[_key(context, "kinds")] += _key(context, "=", outcome) not in counts
                    counts[_key(context, "=", outcome)] += 1
                    counts[_key(context)] += 1
        keys = sorted(counts)
        return AccentNgram(np.array(keys, np.int64), np.array([counts[key] for key in keys], np.int32))

    @cached_property
    def _table(self) -> dict[int, int]:
        return dict(zip(self.keys.tolist(), self.counts.tolist(), strict=True))

    def probability(self, event: _Event) -> float:
        outcome, contexts, probability = event
        for context in contexts:
            if total := self._table.get(_key(context)):
                kinds = self._table.get(_key(context, "kinds"), 1)
                probability = (self._table.get(_key(context, "=", outcome), 0) + kinds * probability) / (total + kinds)
        return probability

    def joint(self, lattice: Lattice) -> Floats:
        """log P'(A, W) of each candidate."""
        known: dict[_Event, float] = {}
        scores = np.zeros(len(lattice))
        for c in range(len(lattice)):
            for event in _events(lattice.utterance, lattice.phrase(c)):
                if event not in known:
                    known[event] = math.log(self.probability(event))
                scores[c] += known[event]
        return scores

    def conditional(self, lattice: Lattice) -> Floats:
        """log P(A | W): the same, normalised over the m accent types of each span (equation 13)."""
        joint = self.joint(lattice)
        return joint - np.logaddexp.reduceat(joint, np.flatnonzero(lattice.nucleus == 0))[lattice.span]

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, {"key_steps": np.diff(self.keys, prepend=0), "counts": self.counts})

    @staticmethod
    def load(path: Path) -> "AccentNgram":
        _, arrays = load_model(path, _KIND, _VERSION)
        return AccentNgram(np.cumsum(arrays["key_steps"]), arrays["counts"])
