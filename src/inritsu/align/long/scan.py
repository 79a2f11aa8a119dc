"""Run the acoustic model once over a long recording, so that it can be searched. Times are in frames of 10 ms."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.align.neural.features import STEP, STEP_SECONDS
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.recognise import recognise
from inritsu.align.neural.states import QUIET
from inritsu.arrays import Bools, Floats, Ints
from inritsu.utterance import Mora

_BLOCK, _CONTEXT = 2000, 100  # frames in a block, which is levelled by itself, and frames of context on each side
_FAINT = 40.0  # dB under the loud frames


@dataclass(frozen=True)
class Scan:
    log_posteriors: Floats  # (frames, outputs), in half precision: 85 MB an hour
    decibels: Floats  # the level of each frame
    morae: list[Mora]  # each mora that was recognised without the script
    sounds: list[str]  # each of those morae as `Phonology.sound` gives it
    times: Ints  # (morae, 2): the start and stop frame of each of those morae
    faint: float = -np.inf  # a level under which a frame is silent, whatever the network makes of it

    def __len__(self) -> int:
        return len(self.decibels)

    @cached_property
    def silent(self) -> Bools:
        """Mark the frames that have no speech. Such frames may still have music, or a cough."""
        return (self.log_posteriors[:, QUIET] > np.log(0.4)) | (self.decibels < self.faint)

    def morae_between(self, start: int, stop: int) -> range:
        """Return the indices of the morae whose middles lie between these frames."""
        return range(*np.searchsorted(self._middles, [start, stop]))

    @cached_property
    def _middles(self) -> Floats:
        return self.times.mean(axis=1)


def scan(model: AcousticModel, blocks: Iterable[Floats], samples: int) -> Scan:
    """Run the model over a recording. `blocks` are its pieces at 16 kHz, of any size and at most `samples` in all."""
    log_posteriors = np.empty((samples // STEP, len(model.states)), np.float16)
    decibels = np.empty(len(log_posteriors), np.float32)
    morae, sounds, times, done = [], [], [], 0
    for window, lead in _windows(blocks):
        count = min(_BLOCK, len(window) // STEP - lead, len(decibels) - done)
        if count <= 0:
            break
        own = slice(lead, lead + count)
        power = window[: own.stop * STEP].reshape(-1, STEP)[own].var(axis=1)
        decibels[done : done + count] = 10 * np.log10(power + 1e-12)
        own_posteriors = (
            model.posteriors(window).log_posteriors if np.ptp(window) else _silence(model, len(window) // STEP)
        )
        log_posteriors[done : done + count] = own_posteriors[own]
        for mora in recognise(model, own_posteriors):
            start, stop = round(mora.start / STEP_SECONDS), round(mora.end / STEP_SECONDS)
            if own.start <= (start + stop) / 2 < own.stop:
                morae.append(mora)
                sounds.append(model.phonology.sound(mora))
                times.append((start + done - lead, stop + done - lead))
        done += count
    faint = float(np.quantile(decibels[:done], 0.95)) - _FAINT if model.phonology.has_loose_edges and done else -np.inf
    return Scan(log_posteriors[:done], decibels[:done], morae, sounds, np.array(times, np.int64).reshape(-1, 2), faint)


def _silence(model: AcousticModel, frames: int) -> Floats:
    return np.where(np.arange(len(model.states)) == QUIET, 0, -10) * np.ones((frames, 1), np.float32)


def _windows(blocks: Iterable[Floats]) -> Iterator[tuple[Floats, int]]:
    """Yield overlapping windows of samples, each with the number of leading frames that are only context."""
    waiting, lead = np.zeros(0, np.float32), 0
    for block in blocks:
        waiting = np.concatenate([waiting, block])
        while len(waiting) >= (size := (lead + _BLOCK + _CONTEXT) * STEP):
            yield waiting[:size], lead
            waiting, lead = waiting[size - 2 * _CONTEXT * STEP :], _CONTEXT
    yield waiting, lead
    if len(waiting) > (lead + _BLOCK) * STEP:
        yield waiting, lead + _BLOCK
