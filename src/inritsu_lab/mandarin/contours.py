"""Synthetic F0 for random tones, laid over the timing and voicing of real sentences.

F0 approaches each syllable's pitch target as a critically damped system, as in Xu's target approximation model. The
voice, the style and each syllable's strength are drawn at random, so that the network meets more speakers than the
recordings have.
"""

from dataclasses import replace

import numpy as np
from scipy.signal import lfilter

from inritsu.arrays import Floats, Ints
from inritsu.tones.cues import Cues
from inritsu.utterance import FRAME_SHIFT
from inritsu_lab.mandarin.recordings import Aligned

_SHARES = (0.22, 0.25, 0.17, 0.28, 0.08)  # of the five tones
# Each tone's target at the start, the middle and the end of its syllable, from -1 (low) to 1 (high).
_TARGETS = {1: (0.75, 0.8, 0.8), 2: (-0.5, -0.45, 0.9), 3: (-0.7, -1.3, -1.2), 4: (1.4, 0.8, -1.1)}
_NEUTRAL_AFTER = {
    1: (0.3, -0.3, -0.7),
    2: (0.7, 0.1, -0.5),
    3: (-0.4, 0.2, 0.3),
    4: (-0.7, -0.9, -1.0),
    5: (-0.4, -0.6, -0.7),
}


def _tones(count: int, random: np.random.Generator) -> Ints:
    tones = random.choice(5, count, p=_SHARES) + 1
    tones[0] = min(tones[0], 4)
    tones[:-1][(tones[:-1] == 3) & (tones[1:] == 3) & (random.random(count - 1) < 0.6)] = 2
    return tones


def _targets(real: Aligned, tones: Ints, random: np.random.Generator) -> Floats:
    """Return the pitch target of each frame, with declination that starts afresh at each phrase."""
    morae, pauses = real.utterance.morae, real.utterance.pauses
    times, values, register, decline = [], [], 0.0, random.uniform(0, 0.15)
    habit = {tone: random.normal(0, 0.15, 3) for tone in range(1, 6)}
    for i, (mora, tone) in enumerate(zip(morae, tones.tolist(), strict=True)):
        if i in pauses or random.random() < 0.2:
            register = random.normal(0.2, 0.25)
        shape = np.array(_TARGETS.get(tone) or _NEUTRAL_AFTER[tones[i - 1]]) + habit[tone]
        if tone == 3 and (i + 1 in pauses or i + 1 == len(morae)) and random.random() < 0.5:
            shape[1:] = -1.6, 0.2  # the full third tone, which rises again
        times += [mora.start + share * (mora.end - mora.start) for share in (0.01, 0.5, 0.99)]
        values += list(register + random.lognormal(0, 0.25) * shape + random.normal(0, 0.15))
        register -= decline + 0.1 * (tone == 3)
    return np.interp(np.arange(len(real.f0)) * FRAME_SHIFT + random.normal(0, 0.015), times, values)


def synthetic(real: Aligned, random: np.random.Generator) -> tuple[Cues, Ints]:
    """Return the cues of a sentence with random tones, and those tones."""
    morae = real.utterance.morae
    tones = _tones(len(morae), random)
    pitch, pole = _targets(real, tones, random), np.exp(-FRAME_SHIFT / random.uniform(0.012, 0.035))
    for _ in range(2):
        pitch = pitch[0] + lfilter([1 - pole], [1, -pole], pitch - pitch[0])
    wobble = lfilter([0.1], [1, -0.9], random.normal(0, random.uniform(0.1, 0.6), len(pitch)))
    f0 = 200 * 2 ** (random.uniform(0.15, 0.45) * (pitch + wobble)) * (real.f0 > 0)
    f0[pitch + 2 * wobble < random.uniform(-2.5, -1)] *= random.choice([0, 0, 0.5])  # creak
    energy = real.energy + real.energy.std() * random.uniform(0, 0.15) * pitch
    cues = Cues.of(real.utterance, f0, energy)
    shortening = np.where(tones == 5, random.normal(-0.3, 0.1, len(tones)), 0)
    return replace(cues, lengthening=cues.lengthening + shortening, seconds=cues.seconds * np.exp(shortening)), tones
