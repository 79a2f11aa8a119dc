"""A quick F0 tracker: peaks of the normalised cross-correlation function (NCCF), joined by a Viterbi search.

The NCCF is that of Talkin, "A Robust Algorithm for Pitch Tracking (RAPT)". The search has the costs of Boersma,
"Accurate short-term analysis of the fundamental frequency and the harmonics-to-noise ratio of a sampled sound".
Frames that are no louder than the recording's background are unvoiced, so that music or hum is not followed.
"""

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.compiled import compiled
from inritsu.signal.audio import HOP, RATE

_DECIMATION = 2
_RATE, _HOP = RATE // _DECIMATION, HOP // _DECIMATION
_CUTOFF = 1200.0  # Hz, of the low-pass filter, unless the voice is higher
_TILT = 2.0  # times the lowest F0: above that, the spectrum is tilted down by 6 dB an octave
_WINDOW = 4  # frames in each window of the correlation
_CANDIDATES = 4  # peaks kept in each frame

_OCTAVE_COST = 0.05  # the cost of each octave downwards: a wave that repeats after one period also does after two
_JUMP_COST = 1.0  # for each octave between neighbouring frames
_SWITCH_COST = 0.4  # the cost of a change between voiced and unvoiced
_VOICING_THRESHOLD = 0.55  # the NCCF at which a loud frame is as likely voiced as not
_SILENCE = -40.0  # dB from the loud frames, below which voicing needs ever more evidence
_ABOVE_BACKGROUND = 6.0  # dB above the background, below which voicing also needs more evidence
_PER_DECIBEL = 0.1  # how much more evidence each dB below those levels needs
_LULL = 80  # the length in frames of the quiet stretches in which the background is measured
_LOUDEST_BACKGROUND = -18.0  # dB from the loud frames. A recording with no lull as quiet as this is all speech
_SURELY_SPEECH = -15.0  # dB from the loud frames, above which the background has no say


def track_nccf(samples: Floats, low: float, high: float) -> Floats:
    """Return f0 in Hz between `low` and `high` at the start of each frame, and 0 where it is unvoiced."""
    wave = _band_passed(samples, low, max(_CUTOFF, 1.2 * high))
    shortest, longest = int(_RATE / high), int(np.ceil(_RATE / low))
    nccf = _nccf(_tilted(wave, np.exp(-2 * np.pi * _TILT * low / _RATE)), longest + 2)
    octaves, strengths = _peaks(nccf, max(shortest, 2), longest)
    path = _viterbi(octaves, strengths, _unvoiced_strengths(wave))
    voiced = np.flatnonzero(path < _CANDIDATES)
    f0 = np.zeros(len(path))
    f0[voiced] = 2 ** octaves[voiced, path[voiced]]
    return f0


def _band_passed(samples: Floats, low: float, high: float) -> Floats:
    """Decimate the samples to _RATE, and filter out rumble and the upper formants."""
    taps = np.arange(-5, 6)
    low_pass = np.sinc(2 * high / RATE * taps) * np.hanning(len(taps) + 2)[1:-1]
    wave = np.convolve(samples.astype(np.float32), low_pass.astype(np.float32), "same")[::_DECIMATION]
    width = 2 * round(_RATE / low / 2) + 1  # a moving average over the longest period keeps only what is slower
    sums = np.cumsum(np.pad(wave, (width // 2 + 1, width // 2)), dtype=np.float64)
    rumble = (sums[width:] - sums[:-width]) / width
    return (wave - rumble).astype(np.float32)


@compiled
def _tilted(wave: Floats, pole: float) -> Floats:
    """Apply a one-pole low-pass filter, so that a harmonic on the first formant does not drown the fundamental."""
    result, level = np.empty_like(wave), 0.0
    for n in range(len(wave)):
        level = pole * level + (1 - pole) * wave[n]
        result[n] = level
    return result


def _unvoiced_strengths(wave: Floats) -> Floats:
    """Return the strength of each frame's unvoiced candidate, which grows as the frame gets quieter."""
    frames = len(wave) // _HOP
    power = np.mean(wave[: frames * _HOP].reshape(frames, _HOP) ** 2, axis=1)
    level = _decibels(np.convolve(power, np.ones(_WINDOW) / _WINDOW, "same"))
    loud = np.quantile(level, 0.98)
    quiet = loud + _SILENCE
    if frames > _LULL:
        background = np.quantile(_decibels(np.convolve(power, np.ones(_LULL) / _LULL, "valid")), 0.1)
        if background < loud + _LOUDEST_BACKGROUND:
            quiet = max(quiet, min(background + _ABOVE_BACKGROUND, loud + _SURELY_SPEECH))
    return _VOICING_THRESHOLD + _PER_DECIBEL * np.maximum(quiet - level, 0)


def _decibels(power: Floats) -> Floats:
    return 10 * np.log10(power + 1e-12)


@compiled
def _nccf(wave: Floats, lags: int) -> Floats:
    """Return the NCCF (frames, lags), each value from two windows that lie around the frame's start."""
    frames = len(wave) // _HOP
    margin = _WINDOW + lags // _HOP  # frames of silence added at each end
    padded = np.zeros((frames + 3 * margin) * _HOP, np.float32)
    padded[margin * _HOP : margin * _HOP + len(wave)] = wave

    width = _WINDOW * _HOP
    scale = np.zeros(len(padded), np.float32)  # one over the norm of the window that starts at each sample
    energy = 0.0
    for n in range(len(padded) - width):
        scale[n] = 1 / np.sqrt(np.float32(max(energy, 1e-8)))
        energy += float(padded[n + width]) ** 2 - float(padded[n]) ** 2

    # Windows overlap, so the products are summed once for each frame, four samples at a time.
    products = np.zeros((frames + 2 * margin, lags), np.float32)
    for frame in range(len(products)):
        row = products[frame]
        for n in range(frame * _HOP, (frame + 1) * _HOP, 4):
            x = padded[n : n + lags + 3]
            x0, x1, x2, x3 = x[0], x[1], x[2], x[3]
            for lag in range(lags):
                row[lag] += x0 * x[lag] + x1 * x[lag + 1] + x2 * x[lag + 2] + x3 * x[lag + 3]

    nccf = np.zeros((frames, lags), np.float32)
    for frame in range(frames):
        for back in range((lags + _HOP) // (2 * _HOP) + 1):  # longer lags start their first window further back
            shortest, longest = max((2 * back - 1) * _HOP, 0), min((2 * back + 1) * _HOP, lags)
            first = frame + margin - _WINDOW // 2 - back
            row = nccf[frame, shortest:longest]
            own_scale, later_scale = scale[first * _HOP], scale[first * _HOP + shortest :]
            for part in range(first, first + _WINDOW):
                sums = products[part, shortest:longest]
                for lag in range(len(row)):
                    row[lag] += sums[lag] * own_scale * later_scale[lag]
    return nccf


@compiled
def _peaks(nccf: Floats, shortest: int, longest: int) -> tuple[Floats, Floats]:
    """Return the log2 F0 and the strength of the best peaks, each (frames, _CANDIDATES). Missing peaks have -inf."""
    octaves = np.zeros((len(nccf), _CANDIDATES))
    strengths = np.full((len(nccf), _CANDIDATES), -np.inf)
    middle = np.log2(_RATE / np.sqrt(shortest * longest))
    for frame in range(len(nccf)):
        for lag in range(shortest, longest + 1):
            before, here, after = nccf[frame, lag - 1], nccf[frame, lag], nccf[frame, lag + 1]
            if here < 0.3 or here <= before or here < after:
                continue
            offset = (after - before) / (2 * (2 * here - before - after))  # to the top of a parabola through the three
            height = here + offset * (after - before) / 4
            octave = np.log2(_RATE / (lag + offset))
            strength = height + _OCTAVE_COST * (octave - middle)
            weakest = np.argmin(strengths[frame])
            if strength > strengths[frame, weakest]:
                octaves[frame, weakest] = octave
                strengths[frame, weakest] = strength
    return octaves, strengths


@compiled
def _viterbi(octaves: Floats, strengths: Floats, unvoiced: Floats) -> Ints:
    """Return the candidate that the strongest path takes in each frame, with _CANDIDATES for unvoiced."""
    frames = len(octaves)
    total = np.zeros((frames + 1, _CANDIDATES + 1))
    came_from = np.zeros((frames, _CANDIDATES + 1), np.int64)
    for frame in range(frames):
        for now in range(_CANDIDATES + 1):
            best = -np.inf
            for before in range(_CANDIDATES + 1):
                if now == _CANDIDATES or before == _CANDIDATES:
                    cost = 0.0 if now == before else _SWITCH_COST
                else:
                    cost = _JUMP_COST * abs(octaves[frame, now] - octaves[frame - 1, before])
                if total[frame, before] - cost > best:
                    best = total[frame, before] - cost
                    came_from[frame, now] = before
            total[frame + 1, now] = best + (unvoiced[frame] if now == _CANDIDATES else strengths[frame, now])
    path = np.zeros(frames, np.int64)
    path[-1] = np.argmax(total[-1])
    for frame in range(frames - 1, 0, -1):
        path[frame - 1] = came_from[frame, path[frame]]
    return path
