"""The probability that a transcript is what was said, from how far its alignment is behind what the network hears.

The measure is Witt and Young's goodness of pronunciation, gathered over the stretch where it is worst. A logistic
regression, fitted to transcripts with known edits, makes a probability of that.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.align.doubt import Misfit
from inritsu.align.neural.features import STEP_SECONDS, SUBSAMPLING
from inritsu.align.neural.model import SHIPPED, PhoneNetwork
from inritsu.align.neural.states import QUIET
from inritsu.arrays import Bools, Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays
from inritsu.text.ja import kana
from inritsu.utterance import PAUSE, SILENCE

_KIND, _VERSION = "calibration of fit", 1
_TOLERATED = 1.0  # nats by which a frame or a phone may be behind before it counts against the transcript
_LONGEST_PHONE = 8  # frames; a phone that has swallowed a word counts as several
# Phones that sound the same, beside a vowel and its devoiced form.
_ALIKE = [(SILENCE, PAUSE, "cl"), ("cl", "k", "t", "p", "ch", "ts"), ("N", "n", "m")]


class Stretch(NamedTuple):
    excess: float
    start: int
    stop: int


def worst_stretch(values: Floats) -> Stretch:
    """The run of values with the greatest sum.

    >>> worst_stretch(np.array([1.0, -3, 2, -1, 2, -1]))
    Stretch(excess=3.0, start=2, stop=5)
    """
    totals = np.append(0, np.cumsum(values))
    stop = int(np.argmax(totals - np.minimum.accumulate(totals)))
    start = int(np.argmin(totals[: stop + 1]))
    return Stretch(float(totals[stop] - totals[start]), start, stop)


@dataclass(frozen=True)
class Mismatch:
    """An alignment beside what the network hears. Each array has a value for each 10 ms."""

    behind: Floats  # nats by which the aligned phone is less probable than the likeliest one
    entropy: Floats  # of the phones' posteriors: how unsure the network is, whatever the transcript
    spoken: Bools  # by the alignment or by the network
    phone_starts: Ints  # frames

    @staticmethod
    def of(model: PhoneNetwork, log_posteriors: Floats, states: Ints) -> "Mismatch":
        """`states` has a row for each 5 ms, as from `Network.states`."""
        states = states[::SUBSAMPLING]
        posteriors = np.exp(log_posteriors[: len(states)])
        by_phone, by_sound = _groupings(model)
        heard = posteriors @ by_phone
        aligned = (posteriors * by_sound[states[:, 1]]).sum(axis=1)
        return Mismatch(
            behind=np.maximum(np.log(heard.max(axis=1)) - np.log(aligned + 1e-9), 0),
            entropy=-(heard * np.log(heard + 1e-9)).sum(axis=1),
            spoken=~model.states.phones.is_silence[states[:, 1]] | (posteriors[:, QUIET] < 0.5),
            phone_starts=np.flatnonzero(np.append(True, np.diff(states[:, :3], axis=0).any(axis=1))),
        )

    def by_phone(self) -> tuple[Ints, Floats]:
        """The edges of the phones, and the mean of `behind` in each. So a squeezed phone counts as much as any."""
        cuts = [range(a, b, _LONGEST_PHONE) for a, b in zip(self.phone_starts, self._phone_stops, strict=True)]
        edges = np.array([*(frame for cut in cuts for frame in cut), len(self.behind)])
        return edges, np.add.reduceat(self.behind, edges[:-1]) / np.diff(edges)

    @property
    def _phone_stops(self) -> Ints:
        return np.append(self.phone_starts[1:], len(self.behind))

    def places(self, least: float, most: int) -> list[tuple[float, float]]:
        """The start and end in seconds of up to `most` stretches with an excess of at least `least`, worst first."""
        edges, behind = self.by_phone()
        excess, places = behind - _TOLERATED, list[tuple[float, float]]()
        while len(places) < most and (worst := worst_stretch(excess)).excess > least:
            places.append((edges[worst.start] * STEP_SECONDS, edges[worst.stop] * STEP_SECONDS))
            excess[worst.start : worst.stop] = -excess.clip(0).sum() - 1
        return places

    def as_misfit(self) -> Misfit:
        """The network needs no measures of duration, since it hears a phone that is squeezed or stretched."""
        edges, behind = self.by_phone()
        worst = worst_stretch(behind - _TOLERATED)
        overall = float(self.behind.sum() / max(self.spoken.sum(), 1))
        return Misfit(overall, worst.excess, 0, 0, edges[worst.start] * STEP_SECONDS, 0, 0)

    def measures(self) -> Floats:
        """What the regression reads."""
        edges, behind = self.by_phone()
        worst = worst_stretch(behind - _TOLERATED)
        elsewhere = self.spoken.copy()
        elsewhere[edges[worst.start] : edges[worst.stop]] = False
        sizes = [
            worst.excess,
            worst_stretch(behind - 2.5 * _TOLERATED).excess,
            worst_stretch(self.behind - _TOLERATED).excess / _LONGEST_PHONE,
            worst.stop - worst.start,
            len(self.phone_starts),
        ]
        levels = [
            self.behind[self.spoken].mean(),
            self.behind[elsewhere].sum() / (elsewhere.sum() + 20),
            self.entropy[self.spoken].mean(),
        ]
        return np.concatenate([np.log1p(sizes), np.log(np.add(levels, 0.1))])


@cache
def _groupings(model: PhoneNetwork) -> tuple[Floats, Floats]:
    """Which outputs are of each phone that is heard (outputs, phones), and which do for each one that is aligned."""
    states = model.states
    of_output = np.array([kana.voiced(symbol) for symbol in states.symbols])
    by_phone = of_output[:, None] == np.unique(of_output)
    by_sound = []
    for symbol in states.phones.symbols:
        own = of_output[states.table[states.phones.index[symbol], 0]]
        alike = [other for group in _ALIKE if symbol == group[0] or own == group[0] for other in group]
        alike += [group[0] for group in _ALIKE if symbol in group]
        by_sound.append(np.isin(of_output, [own, *alike]))
    return by_phone.astype(np.float32), np.array(by_sound, np.float32)


@dataclass(frozen=True)
class Calibration:
    weights: Floats
    bias: float

    def __call__(self, measures: Floats) -> float:
        return float(1 / (1 + np.exp(-np.clip(measures @ self.weights + self.bias, -30, 30))))

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))

    @staticmethod
    def load(path: Path) -> "Calibration":
        return from_arrays(Calibration, load_model(path, _KIND, _VERSION)[1])


@cache
def shipped_calibration() -> Calibration:
    """It holds only for the shipped network."""
    return Calibration.load(SHIPPED.with_name("fit.npz"))
