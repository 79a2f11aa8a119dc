"""One voice made into others: higher or lower, from a longer or shorter vocal tract, faster or slower."""

import numpy as np
import soxr

from inritsu.arrays import Floats
from inritsu.compiled import compiled
from inritsu.signal.audio import HOP, RATE

_UNVOICED_PERIOD = 80  # samples between the grains of unvoiced sound


def change_voice(samples: Floats, f0: Floats, pitch: float, formants: float, tempo: float) -> Floats:
    """Multiply F0, the formants and the speaking rate by these factors.

    `f0` is in Hz for each 5 ms, and 0 if unvoiced. Resampling multiplies all three by `formants`, so PSOLA first does
    what remains for F0 and the rate.
    """
    if not (pitch == formants == tempo):
        periods = np.where(f0 > 0, RATE / np.maximum(f0, 1), 0)
        samples = _psola(samples, periods, _pitch_marks(samples, periods), pitch / formants, tempo / formants)
    return samples if formants == 1 else soxr.resample(samples, RATE * formants, RATE, "LQ")


@compiled
def _pitch_marks(samples: Floats, periods: Floats) -> Floats:
    """Return the index of the peak in each period of voiced sound, and evenly spaced indices elsewhere."""
    marks, at = [0], 0
    while True:
        period = int(periods[min(at // HOP, len(periods) - 1)])
        slack = period // 6
        at += period or _UNVOICED_PERIOD
        if at + slack >= len(samples):
            return np.array(marks)
        at += int(np.argmax(samples[at - slack : at + slack + 1])) - slack
        marks.append(at)


@compiled
def _psola(samples: Floats, periods: Floats, marks: Floats, pitch: float, tempo: float) -> Floats:
    """Change pitch and tempo by Moulines and Charpentier's pitch-synchronous overlap-add, in the time domain."""
    result = np.zeros(int(len(samples) / tempo), np.float32)
    time, mark = 0.0, 0
    while time < len(result):
        while mark + 1 < len(marks) and marks[mark] + marks[mark + 1] < 2 * time * tempo:
            mark += 1
        source, target = int(marks[mark]), int(time)
        period = periods[min(source // HOP, len(periods) - 1)]
        half = int(period) or _UNVOICED_PERIOD
        gain = min(1.0, pitch**-0.5) if period else 1.0  # more grains a second would be louder
        for offset in range(-min(half, source, target), min(half, len(samples) - source, len(result) - target)):
            closeness = 1 - abs(offset) / half
            window = closeness * closeness * (3 - 2 * closeness)  # nearly Hann's, and cheaper
            result[target + offset] += gain * window * samples[source + offset]
        time += period / pitch if period else _UNVOICED_PERIOD
    return result
