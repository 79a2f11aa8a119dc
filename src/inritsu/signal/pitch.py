"""F0 tracking: five trackers, a range for each speaker, and repair of octave jumps."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from inritsu.arrays import Floats
from inritsu.signal.audio import HOP, RATE, frame_count
from inritsu.signal.native import sptk, world
from inritsu.utterance import FRAME_SHIFT

Tracker = Literal["nccf", "rapt", "swipe", "dio", "harvest"]
WIDEST_RANGE = (45.0, 1200.0)
_BLOCK = 4000  # frames tracked at a time: harvest's memory grows much faster than the audio
_OVERLAP = 100
_LOUD = 0.03  # a frame is loud above this share of the power of the recording's loudest frames
_JUMP = 0.3  # no voice moves this many octaves between neighbouring frames
_FASTEST = 7.0  # octaves a second that F0 may move while unvoiced, as in the rise over モク
_SHIFTS = np.array([0.0, -1.0, 1.0])  # octaves by which a stretch may be moved


@dataclass(frozen=True)
class PitchConfig:
    tracker: Tracker
    min_f0: float
    max_f0: float
    repair_octaves: bool

    def __post_init__(self) -> None:
        low, high = self.min_f0 or 30, self.max_f0 or 2000
        if not 30 <= low < high <= 2000:
            raise ValueError("needs 30 <= min-f0 < max-f0 <= 2000, or 0 for either to be found from the audio")


def extract_f0(samples: Floats, config: PitchConfig, f0_range: tuple[float, float]) -> Floats:
    """Return f0 in Hz for each frame, and 0 where it is unvoiced."""
    f0 = track(samples, config.tracker, f0_range)
    return repair_octaves(f0) if config.repair_octaves else f0


def track(samples: Floats, tracker: Tracker, f0_range: tuple[float, float]) -> Floats:
    frames = frame_count(samples)
    centred = samples[HOP // 2 :] - samples.mean()  # trackers measure at the start of a frame
    scaled = centred.astype(np.float64) * (0.5 / max(np.abs(centred).max(), 1e-9))
    f0 = np.zeros(frames)
    for start in range(0, frames, _BLOCK):
        lead, count = min(start, _OVERLAP), min(_BLOCK, frames - start)
        block = np.pad(scaled[(start - lead) * HOP : (start + count + _OVERLAP) * HOP], (0, 20 * HOP))
        f0[start : start + count] = _track_block(block, tracker, *f0_range)[lead : lead + count]
    return f0


def _track_block(samples: Floats, tracker: Tracker, low: float, high: float) -> Floats:
    if tracker == "nccf":
        from inritsu.signal.nccf import track_nccf  # numba is slow to import

        return track_nccf(samples, low, high)
    shift_ms = 1000 * FRAME_SHIFT
    if tracker == "harvest":
        return world().harvest(samples, RATE, low, high, shift_ms)[0]
    if tracker == "dio":
        f0, times = world().dio(samples, RATE, low, high, frame_period=shift_ms)
        return world().stonemask(samples, f0, times, RATE)
    if tracker == "swipe":
        return sptk().swipe(samples * 32768, RATE, HOP, min=low, max=high, otype="f0")
    # RAPT dithers with normal numbers made in pairs. An odd count would leave one over, and change the next call's
    # noise.
    even = samples[: len(samples) // 2 * 2]
    # RAPT's first pass sees only what is below 1 kHz, so a high voice is passed off as a slowed-down one.
    slowed = 1 if high <= 600 else 2 if high <= 1400 else 4
    f0 = sptk().rapt((even * 32768).astype(np.float32), RATE // slowed, HOP, min=low / slowed, max=high / slowed)
    return f0 * slowed


def speaker_range(recordings: Iterable[Floats], config: PitchConfig) -> tuple[float, float]:
    """Return the F0 range in Hz to track a speaker in, from a first pass over some recordings in the widest range."""
    low, high = WIDEST_RANGE
    if not (config.min_f0 and config.max_f0):
        f0 = np.concatenate([np.zeros(0), *(_first_pass(samples, config.tracker) for samples in recordings)])
        if np.count_nonzero(f0) >= 50:
            # Quartiles ignore the first pass's octave errors. The margins are those of Hirst's two-pass method,
            # widened downwards for the falls that end Japanese sentences.
            # The default tracker can afford more room above, for the lines that an actor pitches an octave higher.
            headroom = 2.8 if config.tracker == "nccf" else 2.0
            lower, upper = np.quantile(f0[f0 > 0], [0.25, 0.75])
            low, high = max(low, 0.55 * lower), min(1.5 * high, headroom * upper)
    low = config.min_f0 or min(low, (config.max_f0 or np.inf) / 2)
    return float(low), float(config.max_f0 or max(high, 2 * low))


def _first_pass(samples: Floats, tracker: Tracker) -> Floats:
    """Track F0 over the widest range. The default tracker keeps only loud frames, so that music sets no range."""
    if tracker != "nccf":
        return track(samples, "dio", WIDEST_RANGE)
    f0 = track(samples, tracker, WIDEST_RANGE)
    power = samples[: len(f0) * HOP].reshape(len(f0), HOP).var(axis=1)
    return np.where(power > _LOUD * np.quantile(power, 0.98), f0, 0)


def repair_octaves(f0: Floats) -> Floats:
    """Move stretches that the tracker doubled or halved back to where they join their neighbours.

    The track is cut wherever it jumps or is unvoiced, and a Viterbi search gives each stretch a shift of -1, 0 or +1
    octave. Moving a stretch costs by its length; a step between stretches costs by its size, and less across a gap.
    """
    voiced = np.flatnonzero(f0 > 0)
    if len(voiced) < 2:
        return f0
    octaves = np.log2(f0[voiced])
    cuts = np.flatnonzero((np.diff(voiced) > 1) | (np.abs(np.diff(octaves)) > _JUMP)) + 1
    lengths = np.diff(cuts, prepend=0, append=len(voiced))
    first, last = np.cumsum(lengths) - lengths, np.cumsum(lengths) - 1
    three = np.arange(3)[:, None]
    opening = np.median(octaves[np.minimum(first + three, last)], axis=0)
    closing = np.median(octaves[np.maximum(last - three, first)], axis=0)
    gaps = (voiced[first[1:]] - voiced[last[:-1]]) * FRAME_SHIFT

    # (stretches, shifts): moving costs, and so does lying far from the middle of the voice.
    heights = np.add.reduceat(octaves, first) / lengths - np.median(octaves)
    outside = np.maximum(0, np.abs(heights[:, None] + _SHIFTS) - 0.7)
    costs = np.abs(_SHIFTS) * (2 + 0.3 * lengths[:, None]) + 2 * lengths[:, None] * outside
    # (stretches - 1, shift of the later, shift of the earlier)
    steps = (opening[1:] - closing[:-1])[:, None, None] + _SHIFTS[:, None] - _SHIFTS
    step_costs = 30 * np.maximum(0, np.abs(steps) - _JUMP - _FASTEST * gaps[:, None, None])

    total, came_from = costs[0], []
    for cost, step_cost in zip(costs[1:], step_costs, strict=True):
        paths = total + step_cost
        came_from.append(paths.argmin(axis=1))
        total = paths.min(axis=1) + cost
    choices = [total.argmin()]
    for earlier in reversed(came_from):
        choices.append(earlier[choices[-1]])
    repaired = f0.copy()
    repaired[voiced] *= 2 ** np.repeat(_SHIFTS[choices[::-1]], lengths)
    return repaired
