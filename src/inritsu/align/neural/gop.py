"""Witt and Young's goodness of pronunciation (GOP): how far an alignment falls short of what the model hears."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from inritsu.align.check import FitMeasures
from inritsu.align.neural.features import STEP_SECONDS, SUBSAMPLING
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.states import QUIET
from inritsu.align.stretches import worst_stretch
from inritsu.arrays import Bools, Floats, Ints

_TOLERATED = 1.0  # the deficit in nats that a piece may have without counting against the transcript
_LONGEST_PIECE, _SHORTEST_PHONE = 8, 3  # frames
_CLASSES = ("high", "glide", "flap", "nasal", "voiced-obstruent", "voiceless")  # some classes are slurred more


@dataclass(frozen=True)
class Gop:
    """The goodness of pronunciation of one alignment.

    The deficit, which is the GOP negated, is measured by piece: a phone, or 80 ms of a longer phone. So a phone that
    was squeezed in counts as much as any other, and a phone that has swallowed a word counts as several.
    """

    model: AcousticModel
    log_posteriors: Floats  # (frames, outputs)
    states: Ints  # (frames, 4): as from `DecodingGraph.states`, but for each 10 ms

    @staticmethod
    def of(model: AcousticModel, log_posteriors: Floats, states: Ints) -> "Gop":
        """Build the GOP from `states`, which has a row for each 5 ms."""
        states = states[::SUBSAMPLING]
        return Gop(model, log_posteriors[: len(states)], states)

    @cached_property
    def _posteriors(self) -> Floats:
        return np.exp(self.log_posteriors)

    @cached_property
    def _of_phones(self) -> Floats:
        """Return the posteriors of whole phones, as (frames, phones)."""
        return self._posteriors @ _groupings(self.model).by_phone

    @cached_property
    def _deficit(self) -> Floats:
        """Return for each frame the nats by which the aligned phone is less probable than the likeliest phone."""
        aligned = (self._posteriors * _groupings(self.model).by_sound[self.states[:, 1]]).sum(axis=1)
        return np.maximum(np.log(self._of_phones.max(axis=1)) - np.log(aligned + 1e-9), 0)

    @cached_property
    def spoken(self) -> Bools:
        """Mark the frames that are speech according to either the alignment or the network."""
        return ~self.model.states.phones.is_silence[self.states[:, 1]] | (self._posteriors[:, QUIET] < 0.5)

    @cached_property
    def _phone_edges(self) -> Ints:
        return np.flatnonzero(np.concatenate([[True], np.diff(self.states[:, :3], axis=0).any(axis=1), [True]]))

    @cached_property
    def edges(self) -> Ints:
        """Return the edges of the pieces, in frames."""
        into_phone = np.arange(len(self.states)) - np.repeat(self._phone_edges[:-1], np.diff(self._phone_edges))
        return np.append(np.flatnonzero(into_phone % _LONGEST_PIECE == 0), len(self.states))

    def by_piece(self, values: Floats | Bools) -> Floats:
        """Average a value for each frame over each piece."""
        return np.add.reduceat(values, self.edges[:-1], dtype=np.float64) / np.diff(self.edges)

    @cached_property
    def deficit(self) -> Floats:
        """Return each piece's deficit in nats: about 0.3 in a right transcript, and 3 in a wrong one."""
        return self.by_piece(self._deficit)

    def differs_from(self, other: "Gop") -> Bools:
        """Mark the pieces whose phones mostly sound unlike those of another alignment of the same frames.

        If no piece does, as when a long vowel is made short, mark the pieces where the alignments differ at all.
        """
        by_sound = _groupings(self.model).by_sound
        unlike = self.by_piece((by_sound[self.states[:, 1]] * by_sound[other.states[:, 1]]).sum(axis=1) == 0) > 0.5
        return unlike if unlike.any() else self.by_piece((self.states[:, :3] != other.states[:, :3]).any(axis=1)) > 0.5

    def fit_measures(self) -> FitMeasures:
        """Return the measures of fit.

        The duration measures are 0, as the network hears a squeezed or stretched phone.
        """
        worst = worst_stretch(self.deficit - _TOLERATED)
        overall = float(self._deficit.sum() / max(self.spoken.sum(), 1))
        return FitMeasures(overall, worst.excess, 0, 0, self.edges[worst.start] * STEP_SECONDS, 0, 0)

    def measures(self) -> Floats:
        """Return the measures (pieces, measures) that tell a wrong phone from a misheard one, each about 0 to 2."""
        phonology, states, starts = self.model.phonology, self.model.states, self.edges[:-1]
        phones = self.states[starts, 1]
        is_silence = states.phones.is_silence[phones]
        speech = ~is_silence if not is_silence.all() else is_silence
        place = np.searchsorted(self._phone_edges, starts, "right") - 1
        lengths = np.diff(self._phone_edges)[place]
        own_outputs = states.of_states(self.states[:, :3], self.states[:, 3])
        own = self.log_posteriors[np.arange(len(own_outputs)), own_outputs]
        likeness = _groupings(self.model).likeness[self.states[:, 1]]
        of_states = self.by_piece(self.log_posteriors.max(axis=1) - own) / 3
        entropy = self.by_piece(-(self._of_phones * np.log(self._of_phones + 1e-9)).sum(axis=1))
        vowels = [symbol for symbol in states.phones.symbols if phonology.phoneme(symbol) in phonology.vowels]
        telling = np.column_stack(
            [self.deficit / 3, np.log(lengths / np.median(lengths[speech])), lengths <= _SHORTEST_PHONE]
        )
        around = np.pad(telling, ((2, 2), (0, 0)))
        columns = [
            telling,
            around[1:-3] + around[3:-1],  # the same measures of the neighbouring pieces
            around[:-4] + around[4:],  # and of the pieces two away
            np.minimum.reduceat(self._deficit, starts) / 3,
            of_states,
            entropy,  # the network's own uncertainty
            np.diff(self.edges) / _LONGEST_PIECE,
            states.phones.mask(vowels)[phones],
            is_silence,
            (place == 0) | (place == place[-1]),
            self.by_piece(self._posteriors[:, QUIET]),
            self.by_piece(self._posteriors @ np.isin(states.symbols, vowels)),
            np.full(len(starts), np.log(np.median(self.deficit[speech]) + 0.03) + 3),  # how well this voice is heard
            np.full(len(starts), entropy[speech].mean()),
            np.maximum.reduceat(self._deficit, starts) / 3,
            np.convolve(of_states, [1, 0, 1])[1:-1],
            (self.states[starts, 0] == phones) | (self.states[starts, 2] == phones),  # half of a long phone
            np.add.reduceat(self._deficit, self._phone_edges[:-1])[place] / 20,
            self.by_piece((self._posteriors * likeness).sum(axis=1)),  # a near miss is more often the model's error
            self.by_piece(-np.log((self._posteriors * likeness**3).sum(axis=1) + 1e-4)) / 3,
            *(states.phones.mask(states.phones.members(name))[phones] for name in _CLASSES),
        ]
        return np.column_stack(columns)


class _Groupings(NamedTuple):
    by_phone: Floats  # (outputs, phones that are heard): 1 where the output is of the phone
    by_sound: Floats  # (phones that are aligned, outputs): 1 where the output will do for the phone
    likeness: Floats  # (phones that are aligned, outputs): the share of phone classes that the two have in common


@cache
def _groupings(model: AcousticModel) -> _Groupings:
    states, phonology = model.states, model.phonology
    of_output = np.array([phonology.phoneme(symbol) for symbol in states.symbols])
    by_sound = []
    for symbol, number in states.phones.index.items():
        own = of_output[states.table[number, 0]]
        alike = [other for group in phonology.alike if own == group[0] for other in group]
        alike += [group[0] for group in phonology.alike if symbol in group]
        by_sound.append(np.isin(of_output, [own, *alike]))
    classes = states.phones.in_class.astype(np.float32)
    common = classes @ classes.T
    likeness = common / np.maximum(classes.sum(axis=1)[:, None] + classes.sum(axis=1) - common, 1)
    np.fill_diagonal(likeness, 1)
    return _Groupings(
        by_phone=(of_output[:, None] == np.unique(of_output)).astype(np.float32),
        by_sound=np.array(by_sound, np.float32),
        likeness=likeness[:, [states.phones.index[symbol] for symbol in states.symbols]],
    )
