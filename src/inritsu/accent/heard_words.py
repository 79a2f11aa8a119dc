"""Nouns that were heard with another accent than the dictionary's, as lines for the user's word list."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from inritsu.accent.joint.labeller import JointLabeller
from inritsu.accent.joint.lexical import Realisation
from inritsu.accent.joint.stored import Key
from inritsu.accent.joint.text_prior import is_guessed
from inritsu.accent.joint.vocabulary import key_of, learnable
from inritsu.accent.labellers import Labeller
from inritsu.accent.lattice import Lattice
from inritsu.text.ja.marks import KanaReading
from inritsu.utterance import Utterance, Word

_HEADER = (
    "# Nouns that were heard with another accent than the dictionary's, or that it lacks, the commonest first.",
    "# ' follows the mora after which the pitch falls, and 0 is flat. `inritsu predict --recipe` already uses these.",
    "# To settle or correct one, put its line in conf/readings.txt. One that varies, or is in doubt, starts with #.",
)
_FEWEST_DEPARTURES = 2  # how often a word that was not learned must depart from the dictionary to be listed


class Use(NamedTuple):
    """One occurrence of a noun, in a phrase that shows its accent."""

    name: str  # the utterance's id
    word: Word
    types: frozenset[int]  # the lexical accent types that would explain the phrase's label


def noun_uses(name: str, label: Utterance) -> Iterator[Use]:
    lattice = Lattice.over(label, [phrase[:2] for phrase in label.phrases])
    is_chosen = lattice.agreeing(label.phrases)
    for index in learnable(label.words):
        realisation = Realisation.of(lattice, index)
        for row in np.flatnonzero(is_chosen[realisation.candidates] & ~realisation.is_late)[:1]:
            types = np.flatnonzero(realisation.expected[row] == realisation.found[row])
            yield Use(name, label.words[index], frozenset(types.tolist()))


class _ListedNoun(NamedTuple):
    written: str
    reading: KanaReading
    is_learned: bool
    heard: int
    comment: str


class HeardAccents:
    def __init__(self) -> None:
        self._uses: defaultdict[Key, list[Use]] = defaultdict(list)

    def add(self, uses: Iterable[Use]) -> None:
        for use in uses:
            self._uses[key_of(use.word)].append(use)

    def learned(self, labeller: Labeller) -> dict[str, KanaReading]:
        return {entry.written: entry.reading for entry in self._entries(labeller) if entry.is_learned}

    def lines(self, labeller: Labeller) -> Iterator[str]:
        yield from _HEADER
        for entry in self._entries(labeller):
            yield f"{'' if entry.is_learned else '# '}{entry.written} {entry.reading}  # {entry.comment}"

    def _entries(self, labeller: Labeller) -> list[_ListedNoun]:
        """Return the entries, commonest first.

        A word list has one line for each spelling, so only a spelling's usual reading can count as learned.
        """
        readings = defaultdict(list)
        for (surface, _), uses in self._uses.items():
            readings[surface].append(uses)
        entries = []
        for by_reading in readings.values():
            usual = max(by_reading, key=len)
            entries += [_entry(uses, labeller, uses is usual) for uses in by_reading]
        return sorted(filter(None, entries), key=lambda entry: (-entry.heard, entry.written))


def _entry(uses: list[Use], labeller: Labeller, is_usual_reading: bool) -> _ListedNoun | None:
    word = uses[0].word
    accent = labeller.vocabulary.accent(word, labeller.deviation) if isinstance(labeller, JointLabeller) else None
    is_learned = accent is not None and (accent != word.accent or is_guessed(word))
    if accent is None or not is_learned:
        departures = Counter(min(use.types) for use in uses if use.types and word.accent not in use.types)
        accent, count = max(departures.items(), key=lambda item: item[1], default=(0, 0))
        if count < _FEWEST_DEPARTURES:
            return None
    agreeing = [use for use in uses if accent in use.types]
    otherwise = "not in the dictionary" if is_guessed(word) else f"not {KanaReading(word.reading, word.accent)}"
    comment = f"{len(agreeing)} of {len(uses)}, {otherwise}; as in {(agreeing or uses)[0].name}"
    written = word.spelling or word.surface
    return _ListedNoun(
        written, KanaReading(word.reading, accent), is_learned and is_usual_reading, len(agreeing), comment
    )
