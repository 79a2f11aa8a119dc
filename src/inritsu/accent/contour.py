"""An utterance with its F0, and the continuous contour that the accent models read."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.arrays import Bools, Floats, Ints
from inritsu.errors import InputError
from inritsu.text.ja.kana import SONORANTS
from inritsu.utterance import FRAME_SHIFT, Utterance

_SETTLING = 2  # frames after an obstruent in which the obstruent still bends F0


@dataclass(frozen=True)
class Speech:
    utterance: Utterance  # aligned, and phrased by the dictionary
    speaker: str
    f0: Floats  # Hz, and 0 where unvoiced
    energy: Floats  # c0, normalised over the speaker

    def __post_init__(self) -> None:
        if np.count_nonzero(self.f0) < 5:
            raise InputError("no pitch was found in it; is it whispered or silent? If not, see conf/pitch.conf")

    @cached_property
    def spans(self) -> Ints:
        """Return the first frame of each mora, and the frame after its last."""
        return self.frames([(mora.start, mora.end) for mora in self.utterance.morae])

    def frames(self, intervals: list[tuple[float, float]]) -> Ints:
        start, stop = np.rint(np.array(intervals) / FRAME_SHIFT).astype(np.int64).T
        start = np.minimum(start, len(self.f0) - 1)
        return np.column_stack([start, np.clip(stop, start + 1, len(self.f0))])

    @cached_property
    def steady(self) -> Bools:
        """Mark the voiced frames that show intonation: no outliers, and none in or just after an obstruent."""
        from inritsu.accent.f0_outliers import without_outliers  # slow to import, and many steps need only the F0

        phones = [phone for mora in self.utterance.morae for phone in mora.phones]
        usable = np.zeros(len(self.f0), bool)
        settling = 0
        for phone, (start, stop) in zip(phones, self.frames([phone[1:] for phone in phones]), strict=True):
            usable[start + settling : stop] = phone.symbol in SONORANTS
            settling = 0 if phone.symbol in SONORANTS else _SETTLING
        voiced = self.f0 > 0
        usable = without_outliers(np.log2(np.where(voiced, self.f0, 1.0), dtype=np.float64), usable & voiced)
        usable &= np.roll(voiced, 1) & np.roll(voiced, -1)
        return usable if usable.sum() >= 3 else voiced

    @cached_property
    def contour(self) -> Floats:
        """Return smoothed log F0 in octaves at every frame, interpolated across unvoiced morae."""
        steady = np.flatnonzero(self.steady)
        median = np.median(sliding_window_view(np.pad(np.log2(self.f0[steady]), 3, mode="edge"), 7), axis=1)
        filled = np.interp(np.arange(len(self.f0)), steady, median)
        return np.convolve(np.pad(filled, 3, mode="edge"), np.hanning(9)[1:-1] / 4, "valid")
