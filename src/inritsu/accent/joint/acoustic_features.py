"""What the acoustic score sees of each mora, in units of its speaker's own range and tempo."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.arrays import Floats
from inritsu.text.ja.kana import VOICELESS_CONSONANTS
from inritsu.utterance import Phone

_VOICED_OBSTRUENTS = frozenset(["g", "gy", "gw", "z", "j", "d", "dy", "b", "by", "v", "r", "ry"])
_REACH = 2  # morae on each side: a nucleus shows mostly in what follows it
_UNVOICED = 0.2  # a mora with a smaller share of steady frames has no F0 of its own


class Observation(NamedTuple):
    """A row for each mora."""

    cues: Floats  # the shape of F0, duration and energy around it
    setting: Floats  # what is known without listening: its kind, its neighbours', its place in the breath group
    moves: Floats  # F0 into its vowel, and through it
    history: Floats  # what those moves may depend on, besides the accent. The columns are in HISTORY
    trust: Floats  # how far its F0 was measured rather than interpolated


HISTORY = ("one", "first", "level", "slope", "vocalic", "voiceless", "step", "last", "obstruent", "high", "unvoiced")


@dataclass(frozen=True)
class Voice:
    centre: float  # of log F0, in octaves
    spread: float
    log_durations: dict[str, float]

    @staticmethod
    def of(speech: Sequence[Speech]) -> "Voice":
        pitch = np.concatenate([one.contour[one.steady] for one in speech])
        durations = defaultdict(list)
        for phone in (phone for one in speech for mora in one.utterance.morae for phone in mora.phones):
            durations[phone.symbol].append(_log_duration(phone))
        typical = {symbol: float(np.mean(values)) for symbol, values in durations.items()}
        return Voice(float(pitch.mean()), max(float(pitch.std()), 0.05), typical)

    def lengthening(self, phone: Phone) -> float:
        return _log_duration(phone) - self.log_durations.get(phone.symbol, _log_duration(phone))


def _log_duration(phone: Phone) -> float:
    return float(np.log(max(phone.end - phone.start, 0.01)))


def observe(speech: Speech, voice: Voice) -> Observation:
    morae, contour = speech.utterance.morae, (speech.contour - voice.centre) / voice.spread
    vowels = speech.frames([mora.phones[-1][1:] for mora in morae])
    pitch = np.array([[contour[a : (a + b + 1) // 2].mean(), contour[(a + b) // 2 : b].mean()] for a, b in vowels])
    unvoiced = np.array([speech.steady[a:b].mean() < _UNVOICED for a, b in vowels])
    energy = np.array([speech.energy[a:b].mean() for a, b in vowels])
    lengths = np.array(
        [[voice.lengthening(m.phones[-1]), voice.lengthening(m.phones[0]) * (len(m.phones) > 1)] for m in morae]
    )
    onsets = [mora.phones[0].symbol for mora in morae]
    vocalic = [len(mora.phones) == 1 and onset != "cl" for mora, onset in zip(morae, onsets, strict=True)]
    voiceless, obstruent = ([onset in kind for onset in onsets] for kind in (VOICELESS_CONSONANTS, _VOICED_OBSTRUENTS))
    high = [mora.phones[-1].symbol in ("i", "u") for mora in morae]  # these vowels are higher in pitch
    kind = np.column_stack([vocalic, voiceless, obstruent, high, unvoiced]).astype(float)

    # Nothing looks past the mora's own breath group.
    here = np.arange(len(morae))
    group = np.cumsum(np.isin(here, list(speech.utterance.pauses)))
    opening, closing = np.searchsorted(group, group), np.searchsorted(group, group, "right") - 1
    at = {offset: np.clip(here + offset, opening, closing) for offset in range(-_REACH, _REACH + 1)}
    first, last = here == opening, here == closing
    halves = 2 * here[:, None] + np.arange(-2 * _REACH, 2 * _REACH + 2)
    shape = np.diff(pitch.ravel()[np.clip(halves, 2 * opening[:, None], 2 * closing[:, None] + 1)])
    level = pitch.mean(axis=1)
    steps = np.column_stack([level[at[offset + 1]] - level[at[offset]] for offset in range(-_REACH, _REACH)])
    cues = [np.tanh(2 * shape), level / 2, np.tanh(4 * np.maximum(steps, 0)), np.tanh(2 * np.minimum(steps, 0))]
    cues += [
        lengths,
        0.7 * lengths[at[-1]],
        0.7 * lengths[at[1]],
        (energy - energy[at[-1]]) / 2,
        (energy[at[1]] - energy) / 2,
    ]

    one = np.ones(len(morae))
    before = np.where(first[:, None], 0, pitch[at[-1]])
    step = np.where(here <= opening + 1, 0, before[:, 0] - level[at[-2]])
    known = [
        one,
        first,
        before[:, 1],
        before[:, 1] - before[:, 0],
        vocalic,
        voiceless,
        step,
        last,
        obstruent,
        high,
        unvoiced,
    ]
    neighbour = kind[at[-1]][:, [0, 4]] * ~first[:, None]
    return Observation(
        cues=np.column_stack(cues),
        setting=np.column_stack(
            [one, first, here == opening + 1, last, here == closing - 1, kind, kind[at[1]], neighbour]
        ),
        moves=np.column_stack([pitch[:, 0] - before[:, 1], pitch[:, 1] - pitch[:, 0]]),
        history=np.column_stack([*known, neighbour]),
        trust=np.where(unvoiced, 0.1, 1.0),
    )
