"""What the aligner knows about a set of phones: from conf/phones/, or found in the data."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.utterance import FILLER, PAUSE, SILENCE, Transcript

SILENCE_NAMES = ("sp", "h#", "<sil>", "SIL", "silB", "silE", "_", "#")
_STRESS_MARKS = "ˈˌ"
_COVERED = 0.98  # the share of a corpus's phones that a file must know, to be taken as its phone set


@dataclass(frozen=True)
class PhoneSet:
    """Named classes of phones, which the tree may ask about. conf/phones/README.md explains the special classes."""

    classes: dict[str, list[str]]

    @staticmethod
    def read(path: Path) -> "PhoneSet":
        classes = {}
        for place, line in read_lines(path, composed=False):
            if not line.startswith("#"):
                name, colon, phones = line.partition(":")
                if not colon:
                    raise InputError(f'{place}: cannot read "{line}"; write a name, a colon and the phones of a class')
                classes[name.strip()] = phones.split()
        return PhoneSet(classes)

    @cached_property
    def symbols(self) -> list[str]:
        """Return all the phones, with silence first, as Kaldi's tools expect."""
        own = [SILENCE, PAUSE, FILLER]
        return [*own, *sorted({phone for phones in self.classes.values() for phone in phones} - set(own))]

    @cached_property
    def index(self) -> dict[str, int]:
        return {symbol: i for i, symbol in enumerate(self.symbols)}

    def sound(self, symbol: str) -> str | None:
        """Return the phone that models a symbol, without stress or tone: AH0 and AH1 give `ah`; a4 and ˈa give `a`."""
        forms = symbol, symbol.lower().rstrip("012345"), symbol.lstrip(_STRESS_MARKS)
        return next((form for form in forms if form in self.index), None)

    def parts(self, symbol: str) -> tuple[str, ...]:
        """Return the sequence of phones that models a symbol, which is empty if the symbol is unknown."""
        return (sound,) if (sound := self.sound(symbol)) else ()

    def members(self, name: str) -> list[str]:
        return self.classes.get(name, [])

    def mask(self, phones: Iterable[str]) -> Bools:
        return np.isin(self.symbols, list(phones))

    @cached_property
    def is_silence(self) -> Bools:
        return self.mask([SILENCE, PAUSE, *self.members("silence")])

    @cached_property
    def in_class(self) -> Bools:
        """Mark which phone is in which class, as (phones, classes). The first class is silence."""
        return np.column_stack([self.is_silence, *(self.mask(phones) for phones in self.classes.values())])

    @cached_property
    def _membership(self) -> Bools:
        return np.column_stack([self.in_class, np.eye(len(self.symbols), dtype=bool)])

    def answers(self, contexts: Ints) -> Bools:
        """Answer the tree's questions for rows of phone numbers: is each phone in each class, and is it each phone?"""
        return self._membership[contexts].reshape(len(contexts), contexts.shape[1] * self._membership.shape[1])

    def with_clusters(self, sounds: Mapping[str, Floats]) -> "PhoneSet":
        """Add a class for each group of phones that sound alike, by Ward's clustering of a vector for each phone."""
        from scipy.cluster.hierarchy import linkage  # slow to import, and only unknown phone sets need it

        groups = [[symbol] for symbol in sounds]
        for a, b, *_ in linkage(np.array(list(sounds.values())), "ward") if len(sounds) > 1 else ():
            groups.append(groups[int(a)] + groups[int(b)])
        return PhoneSet(self.classes | {f"cluster-{i}": group for i, group in enumerate(groups[len(sounds) :], 1)})


@dataclass(frozen=True)
class SpelledPhones(PhoneSet):
    """A model's phones, for a language that has symbols of its own: Mandarin's `iang` is j, ɑ and ŋ."""

    spell: Callable[[str], tuple[str, ...]]

    def parts(self, symbol: str) -> tuple[str, ...]:
        return tuple(sound for part in self.spell(symbol) if (sound := PhoneSet.sound(self, part)))

    def sound(self, symbol: str) -> str | None:
        return next(iter(self.parts(symbol)), None)


def choose_phone_set(candidates: Sequence[PhoneSet], transcripts: Iterable[Transcript]) -> PhoneSet:
    """Choose the smallest candidate that knows the corpus's phones. Unknown phones go into `unclassified`."""
    counts: Counter[str] = Counter()
    ends: Counter[str] = Counter()
    for transcript in transcripts:
        words = [*transcript.words, *(word for variant in transcript.variants for word in variant.words)]
        counts.update(phone.symbol for word in words for phone in word.phones)
        first, last = transcript.words[0].phones[0].symbol, transcript.words[-1].phones[-1].symbol
        ends[first if transcript.verbatim and first == last else ""] += 1
    silences = [name for name in counts if name in SILENCE_NAMES or ends[name] > ends.total() / 2]

    def merit(phones: PhoneSet) -> tuple[float, int, int]:
        known = sum(count for name, count in counts.items() if phones.sound(name) or name in silences)
        return known / counts.total(), sum(name in phones.index for name in counts), -len(phones.symbols)

    best = max(candidates, key=merit)
    if merit(best)[0] < _COVERED:
        best = PhoneSet({})
    best = PhoneSet(best.classes | {"silence": list(dict.fromkeys([*best.members("silence"), *silences]))})
    others = sorted({name.lstrip(_STRESS_MARKS) or name for name in counts if best.sound(name) is None})
    return PhoneSet(best.classes | {"unclassified": others}) if others else best
