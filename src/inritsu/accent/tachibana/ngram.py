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
from typing import NamedTuple

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.utterance import Phrase, Utterance, Word

_KIND, _VERSION = "accent n-gram", 1
_KINDS = 500  # roughly how many kinds of unit there are, for the floor of the interpolation


class _Event(NamedTuple):
    """An outcome whose probability the bigram gives: which word comes next, or which accent that word has."""

    outcome: str
    contexts: tuple[str, ...]  # from general to specific
    floor: float  # the outcome's probability if none of the contexts has been seen


class _History(NamedTuple):
    """The previous unit, at three levels of detail."""

    tone: str  # the tone of its last mora, or "fallen" once the nucleus has passed
    kind: str
    unit: str


def _events(utterance: Utterance, phrase: Phrase) -> Iterator[_Event]:
    """Yield the factors of equation 14 for one phrase.

    The factors' text is hashed into the stored counts, so it must not change.
    """
    tones = "".join("LH"[high] for high in phrase.tones)
    history = _History("^", "^", "^")
    for i in range(utterance.word_of[phrase.start], utterance.word_of[phrase.stop - 1] + 1):
        word = utterance.words[i]
        start, stop = (edge - phrase.start for edge in utterance.word_edges[i : i + 2])
        accent = tones[max(start, 0) : stop]
        yield _kind_event(_kind(word), history)

        state = history.tone + "1" if start == 1 else history.tone  # the second mora is the first that can rise
        by_shape = f"{state} {len(accent)} {word.fall}"
        by_kind = f"{by_shape} {word.accent} {_kind(word)}"
        by_word = f"{by_kind} {word.surface} {word.reading}"
        contexts = (by_shape, by_kind, f"{by_kind} {history.kind}", by_word, f"{by_word} {history.unit}")
        yield _Event(accent, contexts, floor=1 / (len(accent) + 1))

        tone = "fallen" if 0 < phrase.nucleus < stop else accent[-1]
        kind = f"{tone} {_kind(word)} {word.fall == len(word.morae)}"
        history = _History(tone, kind, unit=f"{kind} {word.surface} {word.reading} {accent}")
    yield _kind_event("$", history)


def _kind_event(kind: str, history: _History) -> _Event:
    return _Event(kind, tuple(f"kind {detail}" for detail in ("", *history)), floor=1 / _KINDS)


def _kind(word: Word) -> str:
    """Return the word's part of speech, with its spelling if the word is a particle or an auxiliary."""
    function_word = word.surface if word.pos[0] in ("助詞", "助動詞") else ""
    return ",".join([*word.pos[:2], function_word, "+" if word.joins else ""])


def _key(*parts: str) -> int:
    """Hash the key of a count, so that the model holds none of the text that it was trained on."""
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
        """Return the event's probability by Witten-Bell interpolation.

        The more different outcomes a context has had, the more weight it leaves to the more general contexts.
        """
        probability = event.floor
        for context in event.contexts:
            if total := self._table.get(_key(context)):
                count = self._table.get(_key(context, "=", event.outcome), 0)
                different = self._table.get(_key(context, "kinds"), 1)
                probability = (count + different * probability) / (total + different)
        return probability

    def joint(self, lattice: Lattice) -> Floats:
        """Return equation 14's log P'(A, W) for each candidate of the lattice."""
        known: dict[_Event, float] = {}
        scores = np.zeros(len(lattice))
        for c in range(len(lattice)):
            for event in _events(lattice.utterance, lattice.phrase(c)):
                if event not in known:
                    known[event] = math.log(self.probability(event))
                scores[c] += known[event]
        return scores

    def conditional(self, lattice: Lattice) -> Floats:
        """Return log P(A | W): `joint`, normalised over the m accent types of each span (equation 13)."""
        joint = self.joint(lattice)
        span_starts = np.flatnonzero(lattice.nucleus == 0)
        of_span = np.logaddexp.reduceat(joint, span_starts)
        return joint - of_span[lattice.span]

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, {"key_steps": np.diff(self.keys, prepend=0), "counts": self.counts})

    @staticmethod
    def load(path: Path) -> "AccentNgram":
        _, arrays = load_model(path, _KIND, _VERSION)
        return AccentNgram(np.cumsum(arrays["key_steps"]), arrays["counts"])
