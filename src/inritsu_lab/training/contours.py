"""Made-up F0 for labelled sentences, and changes to real F0, so that training meets many more voices than we have.

A contour joins tonal targets, after Pierrehumbert and Beckman, "Japanese Tone Structure": a low at each phrase's edge,
a high on its second mora, a fall after its nucleus, and downstep of all that follows a nucleus. Heights are in units of
the voice's range, from 0 at its floor.
"""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from inritsu.accent.acoustic.inputs import Onset, Rhyme, Timing
from inritsu.arrays import Bools, Floats
from inritsu.utterance import Phrase

_MORA = 25.0  # frames in a usual mora


class Manner(NamedTuple):
    """The parameters of one made-up speaker's intonation."""

    range: float  # octaves
    delay: float  # frames by which F0 lags the morae
    peak: float  # where in the nucleus F0 turns down, in morae from its start
    fall: float  # morae that the fall takes
    depth: float  # the share of the height that is left after the fall
    smoothing: float  # frames
    downstep: float
    flat_height: float  # the height of a flat phrase, against an accented one
    initial_low: float  # the height at the start of a breath group, against the phrase's height
    dip: float  # the share of the height that is lost between a flat phrase and the next
    sag: float  # the share of the height that a plateau loses in each mora
    declination: float  # over the whole utterance, however short
    final_lowering: float
    final_morae: float  # the morae over which the final lowering happens
    edge_tones: float  # how often a phrase ends in a rise

    @staticmethod
    def random(rng: Random) -> "Manner":
        return Manner(
            range=0.3 * 4 ** rng.random(),
            delay=rng.triangular(-4, 14, 3),
            peak=rng.uniform(0.6, 1.1),
            fall=rng.uniform(0.9, 2.0),
            depth=rng.uniform(0.1, 0.5),
            smoothing=rng.uniform(3, 9),
            downstep=rng.uniform(0.5, 0.85),
            flat_height=rng.uniform(0.6, 0.95),
            initial_low=rng.uniform(0.15, 0.75),
            dip=rng.triangular(0.05, 0.6, 0.15),
            sag=rng.uniform(0, 0.09),
            declination=rng.uniform(0, 0.35),
            final_lowering=rng.choice([0.1, 0.3, 0.6]) * rng.random(),
            final_morae=rng.uniform(0.6, 2.5),
            edge_tones=rng.choice([0.02, 0.05, 0.25]),
        )


class _Targets:
    """The points that a contour passes through, in order of time."""

    def __init__(self, timing: Timing, manner: Manner, rng: Random) -> None:
        self.timing, self.manner, self.rng = timing, manner, rng
        self.edges = timing.edges.tolist()
        self.frames: list[float] = []
        self.heights: list[float] = []

    def add(self, position: float, height: float, phrase: Phrase) -> None:
        """Add a target at `position`, which is in morae from the start of the phrase."""
        mora = min(max(int(position), 0), phrase.length - 1)
        start, _, end = self.edges[phrase.start + mora]
        frame = start + (position - mora) * (end - start) + self.manner.delay + self.rng.gauss(0, 2.5)
        self.frames.append(max(frame, self.frames[-1] + 5) if self.frames else frame)
        self.heights.append(height + self.rng.gauss(0, 0.025))

    def add_phrase(self, phrase: Phrase, height: float) -> None:
        manner, rng = self.manner, self.rng
        second = phrase.start + 1
        heavy = phrase.length > 1 and self.timing.onset[second] == Onset.NONE  # a long first syllable starts higher
        if phrase.after_pause:
            low = height * min(manner.initial_low + rng.gauss(0, 0.1), 0.9)
        else:
            low = min(self.heights[-1], height) * (1 - manner.dip * rng.uniform(0.1, 1.6))
        if phrase.nucleus == 1:
            if phrase.after_pause:
                low += (height - low) * rng.uniform(0.2, 1.1)
            self.add(rng.uniform(-0.1, 0.25), low, phrase)
        else:
            if heavy and phrase.after_pause:
                low += (height - low) * rng.uniform(0, 0.8)
            self.add(rng.uniform(0, 0.4) if heavy else rng.uniform(0.25, 0.8), low, phrase)
        if phrase.nucleus:
            self._add_accent(phrase, height, heavy)
        elif phrase.length > 1:
            top = min(rng.uniform(1.0, 1.8) if heavy else rng.uniform(1.3, 2.3), phrase.length - 0.4)
            self.add(top, height, phrase)
            sag = manner.sag * rng.uniform(0, 2) * (phrase.length - top)
            self.add(phrase.length - 0.3, height * max(1 - sag, 0.5), phrase)
        else:
            self.add(0.8, (low + height) / 2, phrase)

    def _add_accent(self, phrase: Phrase, height: float, heavy: bool) -> None:
        manner, rng = self.manner, self.rng
        peak = phrase.nucleus - 1 + manner.peak + rng.gauss(0, 0.12)
        if phrase.nucleus <= 2:  # F0 is still rising, and overshoots
            peak += rng.uniform(0, 0.3)
        if self.timing.onset[phrase.start + phrase.nucleus] == Onset.NONE:  # a long syllable falls within itself
            peak -= rng.uniform(0, 0.3)
        if phrase.nucleus > 2:
            top = rng.uniform(1.0, 1.8) if heavy else rng.uniform(1.3, 2.2)
            self.add(top, height * rng.uniform(0.75, 1.05), phrase)
            height *= max(1 - manner.sag * rng.uniform(0, 1.5) * (phrase.nucleus - 3), 0.6)
        self.add(peak, height, phrase)
        low = height * min(manner.depth * rng.uniform(0.6, 1.4), 0.7)
        fall = manner.fall * rng.uniform(0.8, 1.25)
        room = phrase.length - 0.1 - peak
        if room > fall + 0.5:
            self.add(peak + fall, low, phrase)
            self.add(phrase.length - 0.2, low * rng.uniform(0, 0.8), phrase)
        else:  # the fall is hurried, or cut short
            reached = min(1.0, max(room, 0.5) / fall * rng.uniform(1, 1.6))
            self.add(peak + max(min(fall, room), 0.5), height + (low - height) * reached, phrase)


def intonation(timing: Timing, phrases: Sequence[Phrase], frames: int, manner: Manner, rng: Random) -> Floats:
    """Return made-up F0 (frames,) in octaves above the voice's floor."""
    targets = _Targets(timing, manner, rng)
    ceiling, fallen = rng.uniform(0.8, 1.15), False
    for phrase in phrases:
        if phrase.start and phrase.after_pause:
            ceiling = rng.uniform(0.6, 1.1)
        elif phrase.start and rng.random() < 0.2:  # a reset, as at a focus or a new clause
            ceiling = rng.uniform(0.65, 1.1)
        elif phrase.start:
            ceiling *= (manner.downstep if fallen else 0.97) * rng.uniform(0.75, 1.2)
            ceiling = min(max(ceiling, rng.uniform(0.25, 0.5)), 1.2)
        targets.add_phrase(phrase, ceiling * (1 if phrase.nucleus else manner.flat_height * rng.uniform(0.85, 1.15)))
        fallen = phrase.nucleus > 0
        if not fallen and phrase.stop < len(timing.onset) and rng.random() < 0.12:
            # A nucleus on the last mora is labelled flat, and falls into the next phrase.
            targets.heights[-1] = ceiling
            targets.add(phrase.length + 0.4, ceiling * rng.uniform(0.4, 0.8), phrase)
            fallen = True
    time = np.arange(float(frames))
    heights = np.interp(time, targets.frames, targets.heights) + _edge_tones(timing, phrases, time, manner, rng)
    declination = manner.declination * rng.uniform(0.5, 1.5) * time / frames
    return manner.range * (_smoothed(heights, manner.smoothing) - declination)


def _edge_tones(timing: Timing, phrases: Sequence[Phrase], time: Floats, manner: Manner, rng: Random) -> Floats:
    """Return the rises and falls (frames,) at the ends of breath groups, which are not accents."""
    change = np.zeros(len(time))
    before_pause = timing.before_pause
    for phrase in phrases:
        if not before_pause[phrase.stop - 1]:
            continue
        _, vowel, end = timing.edges[phrase.stop - 1]
        final = phrase.stop == len(timing.onset)
        if phrase.question or rng.random() < manner.edge_tones:
            rise = rng.uniform(0.3, 1.0) if phrase.question else rng.uniform(0.1, 0.6)
            if not phrase.question and rng.random() < 0.3:
                change += np.interp(time, [vowel - 5, (vowel + end) / 2, end + 1], [0, rise, 0])
            else:
                change += np.interp(time, [vowel - rng.uniform(-3, 8), end + 4, end + 8], [0, rise, 0])
        else:
            depth = manner.final_lowering * rng.uniform(0.4, 1.4) * (1 if final else 0.4)
            change -= depth * _final_ramp(time, end, manner.final_morae * _MORA)
    return change


def _final_ramp(time: Floats, end: float, length: float) -> Floats:
    return np.interp(time, [end - length, end - length / 2, end + 4, end + 8], [0, 0.3, 1, 0])


def _smoothed(values: Floats, width: float) -> Floats:
    reach = int(2 * width)
    window = np.exp(-((np.arange(-reach, reach + 1) / width) ** 2))
    padded = np.concatenate([np.full(reach, values[0]), values, np.full(reach, values[-1])])
    return np.convolve(padded, window / window.sum(), "valid")


def _wander(frames: int, period: float, noise: np.random.Generator) -> Floats:
    """Return noise (frames,) of about unit size that changes over `period` frames."""
    knots = noise.normal(size=int(frames / period) + 3)
    return np.interp(np.arange(frames) / period + noise.random(), np.arange(len(knots)), knots)


def articulated(octaves: Floats, timing: Timing, rng: Random, noise: np.random.Generator) -> tuple[Floats, Bools]:
    """Add the effects of consonants and vowels to a contour (frames,), and mark the voiced frames."""
    bend, voiced = np.zeros(len(octaves) + 20), np.zeros(len(octaves), bool)
    strength, devoicing = rng.uniform(0.3, 1.5), rng.uniform(0.5, 1)
    droop = rng.uniform(0, 0.005)  # octaves a frame, through a vowel that follows a consonant
    decay = np.exp(-np.arange(14) / rng.uniform(2.5, 6))
    onsets, rhymes = timing.onset.tolist(), timing.rhyme.tolist()
    before_pause = timing.before_pause.tolist()
    for mora, (start, vowel, end) in enumerate(np.rint(timing.edges).astype(int).tolist()):
        onset, rhyme = onsets[mora], rhymes[mora]
        if rhyme == Rhyme.GEMINATE:
            continue
        if onset == Onset.VOICELESS:
            enclosed = before_pause[mora] or onsets[mora + 1] == Onset.VOICELESS or rhymes[mora + 1] == Rhyme.GEMINATE
            if rhyme == Rhyme.CLOSE_VOWEL and enclosed and rng.random() < devoicing * (1 - before_pause[mora] / 2):
                continue
            start = vowel + rng.randint(-3, 3)
            bend[vowel : vowel + len(decay)] += strength * rng.uniform(0, 0.14) * decay
        elif onset == Onset.VOICED_OBSTRUENT:
            bend[start : vowel + 2] -= strength * rng.uniform(0, 0.1)
            if rng.random() < 0.3:
                start = vowel
        elif onset == Onset.NONE and rhyme <= Rhyme.CLOSE_VOWEL and rng.random() < 0.08:  # a glottal onset
            bend[start : start + len(decay)] -= rng.uniform(0, 0.2) * decay
        bend[vowel:end] += strength * (0.025 * (rhyme == Rhyme.CLOSE_VOWEL) + rng.gauss(0, 0.012))
        if onset != Onset.NONE:
            bend[vowel:end] -= droop * (np.arange(end - vowel) - (end - vowel) / 2)
        voiced[max(start, 0) : end + rng.randint(0, 3)] = True
    tremor = rng.uniform(0.003, 0.015) * _wander(len(octaves), 3, noise)
    return octaves + _smoothed(bend[: len(octaves)], 2) + tremor, voiced


def varied(f0: Floats, timing: Timing, rng: Random) -> Floats:
    """Vary real F0 (frames,) in Hz, as a speaker with another peak delay, declination and final lowering would."""
    voiced, time = np.flatnonzero(f0), np.arange(float(len(f0)))
    octaves = np.interp(time - rng.triangular(-4, 6, 0), voiced, np.log2(f0[voiced]))
    start, end = timing.edges[0, 0], timing.edges[-1, 2]
    if rng.random() < 0.5:
        octaves -= np.interp(time, [start, end], [0, rng.uniform(0, 0.35)])
    if rng.random() < 0.4:
        octaves -= rng.uniform(0, 0.3) * _final_ramp(time, end, rng.uniform(0.6, 2.5) * _MORA)
    return np.where(f0 > 0, 2**octaves, 0)


def mistracked(f0: Floats, timing: Timing, rng: Random, noise: np.random.Generator) -> Floats:
    """Add a tracker's faults to F0 (frames,) in Hz: drift, gaps, octave errors, and creak at the end."""
    drift = rng.uniform(0, 0.04) * _wander(len(f0), 40, noise) + rng.uniform(0, 0.02) * _wander(len(f0), 14, noise)
    result = f0 * 2**drift
    for _ in range(noise.poisson(len(f0) / 200 * rng.choice([0, 0.3, 1.5]))):
        start = rng.randrange(len(f0))
        result[start : start + rng.randint(3, 22)] *= rng.choice([0, 0, 0, 0.5, 2, 2 ** rng.uniform(-0.6, 0.8)])
    if rng.random() < 0.3:
        end = int(timing.edges[-1, 2])
        ending = result[max(end - rng.randint(5, 40), 0) :]
        if ending.any() and np.median(ending[ending > 0]) < np.median(f0[f0 > 0]):  # only a low voice creaks
            ending *= rng.choice([0, 0, 0.5, 2, 2 ** rng.uniform(0, 0.8)]) * (_wander(len(ending), 5, noise) > -0.3)
    return result if np.count_nonzero(result) >= 5 else f0


def misaligned(timing: Timing, rng: Random, noise: np.random.Generator) -> Timing:
    """Move the edges as an aligner might: a little at consonants, and much between two vowels."""
    size = rng.uniform(0.3, 1.5)
    moves = size * noise.normal(size=timing.edges.shape) * 1.5
    vocalic = (timing.onset == Onset.NONE) & ~timing.after_pause
    moves[vocalic, 0] *= 3.5
    moves[timing.onset == Onset.NONE, 1] = moves[timing.onset == Onset.NONE, 0]
    moves[:-1, 2] = np.where(timing.after_pause[1:], 2 * moves[:-1, 2], moves[1:, 0])
    edges = np.maximum.accumulate(np.maximum(timing.edges + moves + rng.gauss(0, 1.5), 0).ravel())
    return timing._replace(edges=edges.reshape(timing.edges.shape))
