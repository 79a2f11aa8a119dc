"""Labels as TTS toolkits take them: tones for Style-Bert-VITS2, and durations in frames for FastSpeech 2."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.formats import hts
from inritsu.text.ja import kana
from inritsu.utterance import Utterance


@dataclass(frozen=True)
class ExportConfig:
    flat_type: Literal["length", "zero"]
    phrases: Literal["labelled", "separated", "combined"]
    dialect: hts.Dialect
    frame_shift: float
    rate: int
    hop: int
    centred: bool
    sbv2_wavs: str
    ljspeech_wavs: bool = True
    margin: float = 0.2

    def __post_init__(self) -> None:
        if not (self.rate and self.hop):
            raise ValueError("--rate and --hop must be above 0")
        if 0 < self.frame_shift < 1:
            raise ValueError("--frame-shift is in milliseconds, so it must be at least 1, or 0 for none")


def on_frames(utterance: Utterance, config: ExportConfig) -> Utterance:
    """Move every time to a multiple of the frame shift, if one is set. No phone is empty unless frames are too few."""
    if not (shift := round(config.frame_shift * hts.TICKS / 1000)):
        return utterance
    starts = np.array([phone.start for phone in utterance.timed_phones()[1:]]) * hts.TICKS / shift
    frames = _parted(np.rint(starts), total=round(utterance.duration * hts.TICKS) // shift)
    edges = (frames * shift / hts.TICKS).tolist()
    return replace(utterance.retimed(edges), duration=edges[-1])


def phones_and_tones(utterance: Utterance) -> list[tuple[str, int]]:
    """Return Style-Bert-VITS2's phones and tones: 1 for high, `q` for ッ, a comma for a pause, and `_` at both ends."""
    pairs = [("_", 0)]
    for phrase in utterance.phrases:
        for mora, high in zip(utterance.morae[phrase.start : phrase.stop], phrase.tones, strict=True):
            pairs += [("q" if phone.symbol == "cl" else kana.voiced(phone.symbol), int(high)) for phone in mora.phones]
        if phrase.stop == len(utterance.morae) or phrase.stop in utterance.pauses:
            pairs.append(("?" if phrase.question else "," if phrase.stop < len(utterance.morae) else ".", 0))
    return [*pairs, ("_", 0)]


def frame_durations(utterance: Utterance, config: ExportConfig) -> list[int]:
    """Count the frames of each timed phone. The counts sum to the total, and none is 0 unless frames are too few."""
    phones = utterance.timed_phones()
    total = round(utterance.duration * config.rate) // config.hop + config.centred
    # A centred frame k is at k hops, so it belongs to the phone that is sounding then.
    starts = np.array([phone.start for phone in phones[1:]]) * config.rate / config.hop
    edges = np.ceil(starts - 1e-9) if config.centred else np.rint(starts)
    return np.diff(_parted(edges, total)).tolist()


def _parted(edges: Floats, total: int) -> Ints:
    """Return 0, the edges between phones and `total`, moved so that each phone has a frame if there are enough."""
    phones = len(edges) + 1
    least = 1 if total >= phones else 0
    needed = least * np.arange(1, phones)
    spare = np.maximum.accumulate(np.clip(edges - needed, 0, total - least * phones))
    return np.array([0, *(spare + needed), total], int)
