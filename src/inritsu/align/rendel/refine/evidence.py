"""What is known about the boundaries of one aligned utterance, at every millisecond near them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.graph import build_chain, sounds_of
from inritsu.align.rendel.model import GmmHmm
from inritsu.align.rendel.speaker import Speaker
from inritsu.align.spectrum import OFFSETS, REACH, FineSpectrum
from inritsu.arrays import Floats, Ints
from inritsu.hmm.search import forward_backward
from inritsu.signal.audio import HOP, RATE
from inritsu.signal.cepstra import cepstra, warp_matrix
from inritsu.utterance import FRAME_SHIFT, Phone

PER_FRAME = round(1000 * FRAME_SHIFT)  # times here are whole milliseconds
_PIECE, _MARGIN = 60, 4  # phones whose boundaries are weighed at once, and phones of context on each side


@dataclass(frozen=True)
class BoundaryEvidence:
    model: GmmHmm
    speaker: Speaker
    samples: Floats
    cepstra: Floats
    phones: list[Phone]  # the phones, which cover the whole recording

    @cached_property
    def sounds(self) -> list[str]:
        return sounds_of([phone.symbol for phone in self.phones], self.model.tying.phones)

    @cached_property
    def diphones(self) -> Ints:
        """Return the numbers of the phones before and after each boundary."""
        numbers = np.array([self.model.tying.phones.index[sound] for sound in self.sounds])
        return np.column_stack([numbers[:-1], numbers[1:]])

    @cached_property
    def times(self) -> Ints:
        return np.array([round(1000 * phone.start) for phone in self.phones[1:]], np.int64)

    def posteriors(self, config: AlignConfig, scale: float) -> Floats:
        """Return the probability, over all paths of the HMM, of each boundary at each offset: (boundaries, offsets)."""
        model, features = self.model.adapted(self.speaker), self.model.features(self.cepstra, self.speaker)
        edges = np.rint(np.array([0, *self.times, PER_FRAME * len(features)]) / PER_FRAME).astype(int)
        result = np.tile(np.abs(OFFSETS) <= PER_FRAME // 2, (len(self.times), 1)) / PER_FRAME
        for first in range(0, len(self.times), _PIECE):
            low, high = max(first - _MARGIN, 0), min(first + _PIECE + 1 + _MARGIN, len(self.phones))
            chain = build_chain([phone.symbol for phone in self.phones[low:high]], model.tying.phones, config)
            frames = features[edges[low] : edges[high]]
            found = len(frames) and forward_backward(
                chain.hmm, *model.scores(frames, model.tying.of_states(chain), scale)
            )
            if not found:
                continue
            starts = np.flatnonzero(np.diff(chain.hmm.unit, prepend=-1))
            ended = 1 - np.cumsum(np.add.reduceat(found[0], starts, axis=1), axis=1)  # by frame and phone
            clock = (edges[low] + np.arange(len(frames)) + 0.5) * PER_FRAME
            for i in range(first, min(first + _PIECE, len(self.times))):
                result[i] = np.diff(
                    np.interp(self.times[i] + np.append(OFFSETS, REACH + 1) - 0.5, clock, ended[:, i - low])
                )
        return np.maximum(result, 0)

    @cached_property
    def fine_spectrum(self) -> FineSpectrum:
        return FineSpectrum(self.samples, self.model.cepstra)

    def means_between(self, times: Ints, edges: Ints) -> Floats:
        return self.fine_spectrum.means_between(times, edges)

    def paper_features(self, times: Ints) -> Floats:
        """Return the aligner's features at each time, and 20 MFCCs at 5 ms either side (Rendel et al., section 2.2)."""
        basic, fine = self._at_every_millisecond
        at = [np.clip(times + shift, 0, len(basic) - 1) for shift in (0, -5, 5)]
        return np.concatenate([basic[at[0]], fine[at[1]], fine[at[2]]], axis=-1)

    @cached_property
    def _at_every_millisecond(self) -> tuple[Floats, Floats]:
        """Return the aligner's features and the MFCCs at every millisecond, from five runs of frames 1 ms apart."""
        config = replace(self.model.cepstra, type="mfcc", cepstra=20, bands=max(self.model.cepstra.bands, 20))
        step = RATE // 1000
        shifted = [np.pad(self.samples, (HOP // 2, HOP))[k * step :][: len(self.samples)] for k in range(PER_FRAME)]
        basic = np.stack([self.model.features(cepstra(x, self.model.cepstra), self.speaker) for x in shifted], axis=1)
        fine = np.stack([cepstra(x, config) for x in shifted], axis=1).reshape(-1, 20) @ warp_matrix(
            self.speaker.warp, config
        )
        return basic.reshape(len(fine), -1), ((fine - fine.mean(axis=0)) / (fine.std(axis=0) + 1e-6)).astype(np.float32)
