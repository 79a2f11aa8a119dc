"""The network's outputs: one for silence, and one for each part of each phone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.align.graph import sounds_of
from inritsu.align.phones import PhoneSet
from inritsu.arrays import Floats, Ints
from inritsu.utterance import FILLER, SILENCE, Phone

QUIET = 0  # the output for silence, and for any sound that is not speech
ONSET, MIDDLE, OFFSET, HELD = range(4)  # HELD is the inside of a long vowel or consonant
_PART_AT = np.array([ONSET, MIDDLE, MIDDLE, MIDDLE, OFFSET])  # by position in the HMM
_LONGEST_EDGE = 0.03  # seconds of an onset or an offset


@dataclass(frozen=True)
class PhoneStates:
    phones: PhoneSet
    stand_ins: dict[str, str]  # for each phone too rare to learn, the phone whose outputs it takes
    long: list[str]  # the phones that may be held for more than a mora

    @cached_property
    def table(self) -> Ints:
        """Return the table of outputs, by phone number and part of the phone."""
        table = np.full((len(self.phones.symbols), 4), QUIET)
        count = 1
        for symbol, number in self.phones.index.items():
            if not (self.phones.is_silence[number] or symbol == FILLER or symbol in self.stand_ins):
                table[number] = count + np.array([ONSET, MIDDLE, OFFSET, HELD if symbol in self.long else MIDDLE])
                count = table[number].max() + 1
        for rare, common in self.stand_ins.items():
            table[self.phones.index[rare]] = table[self.phones.index[common]]
        return table

    def __len__(self) -> int:
        return int(self.table.max()) + 1

    @cached_property
    def symbols(self) -> list[str]:
        """Return the phone of each output."""
        symbols = [SILENCE] * len(self)
        for symbol, number in self.phones.index.items():
            for output in self.table[number]:
                if output != QUIET and symbol not in self.stand_ins:
                    symbols[output] = symbol
        return symbols

    def of_states(self, contexts: Ints, positions: Ints) -> Ints:
        """Return the outputs of HMM states. `contexts` is (states, 3): the previous, own and next phone."""
        return self._of_parts(contexts, _PART_AT[positions])

    def of_times(self, phones: Sequence[Phone], times: Floats) -> Ints:
        """Return the right output at each of the times, given the timed phones that cover a recording."""
        numbers = [self.phones.index[sound] for sound in sounds_of([phone.symbol for phone in phones], self.phones)]
        contexts = np.column_stack([[0, *numbers[:-1]], numbers, [*numbers[1:], 0]])
        starts, ends = np.array([(phone.start, phone.end) for phone in phones]).T
        at = np.maximum(np.searchsorted(starts, times, "right") - 1, 0)
        edge = np.minimum((ends - starts) / 3, _LONGEST_EDGE)[at]
        parts = np.select([times < starts[at] + edge, times >= ends[at] - edge], [ONSET, OFFSET], MIDDLE)
        return self._of_parts(contexts[at], parts)

    def _of_parts(self, contexts: Ints, parts: Ints) -> Ints:
        before, own, after = contexts.T
        held = ((before == own) & (parts != OFFSET)) | ((after == own) & (parts != ONSET))
        return self.table[own, np.where(held, HELD, parts)]
