"""The neural acoustic model as an `Aligner`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, Self
from weakref import WeakKeyDictionary

import numpy as np

from inritsu.align.aligner import KIND, Aligner, Alignment, Clip
from inritsu.align.check import TranscriptCheck
from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.events import with_tags
from inritsu.align.hesitations import Hesitations
from inritsu.align.neural.adaptation import Adaptation
from inritsu.align.neural.features import FILTERBANK
from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.search import BestPath
from inritsu.align.phones import PhoneSet
from inritsu.align.sharpening import sharpened
from inritsu.align.spectrum import FineSpectrum
from inritsu.align.trimming import trimmed
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.signal.audio import frame_count
from inritsu.storage.models import save_model
from inritsu.utterance import Utterance

VERSION = 2  # of a file with a network; one with mixtures is still version 1


class _FirstPass(NamedTuple):
    """The alignment and the check of one clip by the unadapted model."""

    forced: ForcedAligner
    best: BestPath | None  # None if the transcript cannot be aligned
    check: TranscriptCheck | None


@dataclass(frozen=True)
class NeuralAligner(Aligner):
    model: AcousticModel
    config: AlignConfig
    checks: bool = False  # its own first pass checks each transcript
    hesitations: Hesitations | None = None  # the fillers that the check listens for
    checker: Aligner | None = None  # checks the transcripts, if this aligner's model cannot
    adaptation: Adaptation | None = None
    _passes: WeakKeyDictionary[Clip, _FirstPass] = field(default_factory=WeakKeyDictionary)

    @property
    def name(self) -> str:
        return self.model.network.name

    @property
    def phones(self) -> PhoneSet:
        return self.model.states.phones

    @property
    def adapts(self) -> bool:
        return self.config.adapt

    def forced(self, samples: Floats) -> ForcedAligner:
        """Listen to a recording once, so that several transcripts can be tried on it."""
        return ForcedAligner(self.model, samples, self.config, self.hesitations)

    def prepare(self, clip: Clip) -> None:
        self._best(clip)

    def adapt(self, clips: Sequence[Clip], cmvn: Floats) -> Self:
        fitting = [clip for clip in clips if self.config.adapt and not ((check := self.check(clip)) and check.suspect)]
        examples = [self._first_pass(clip).forced.as_example(self._best(clip)) for clip in fitting]
        return replace(self, adaptation=Adaptation.estimate(examples))

    def for_stranger(self, clip: Clip, cmvn: Floats) -> Self:
        """Return the unadapted aligner, since from one clip it would only learn its own alignment."""
        return self

    def align(self, clip: Clip) -> Alignment:
        forced, first = self._first_pass(clip).forced, self._best(clip)
        best = forced.realign(first, self.adaptation, clip.reference(frame_count(clip.samples)))
        utterance = with_tags(best.utterance(clip.duration), clip.transcript.text, clip.samples)
        return Alignment(best.states, utterance, forced.gop(first).fit_measures())

    def check(self, clip: Clip) -> TranscriptCheck | None:
        return self.checker.check(clip) if self.checker else self._first_pass(clip).check

    def encoded(self, clip: Clip, encoder: tuple[str, tuple[int, ...]]) -> Floats | None:
        if (own := self.model.network.encoder) and (own.digest, own.layers) == encoder:
            return self._first_pass(clip).forced.posteriors.encoded
        return self.checker.encoded(clip, encoder) if self.checker else None

    def refine(self, utterance: Utterance, clip: Clip, config: RefineConfig) -> Utterance:
        if config.method == "posterior":
            utterance = sharpened(utterance, self.phones, FineSpectrum(clip.samples, FILTERBANK), config)
        trims = self.model.phonology.has_loose_edges and config.method != "none"
        return trimmed(utterance, clip.samples) if trims else utterance

    def save(self, path: Path) -> None:
        """Save a copy of the network, so that a recipe's later stages read the network that aligned it."""
        save_model(path, KIND, VERSION, {}, {"onnx": np.frombuffer(self.model.network.onnx, np.uint8)})

    def save_adaptation(self, path: Path) -> None:
        if self.adaptation:
            self.adaptation.save(path)
        else:
            path.unlink(missing_ok=True)

    def with_adaptation(self, path: Path) -> Self:
        """Use a stored adaptation whatever --adapt says, since an earlier release's recipe was aligned with it."""
        return replace(self, adaptation=Adaptation.load(path) if path.exists() else None)

    def _best(self, clip: Clip) -> BestPath:
        forced, best, _ = self._first_pass(clip)
        return best or forced.align(clip.transcript)  # which fails again, with the reason

    def _first_pass(self, clip: Clip) -> _FirstPass:
        if clip not in self._passes:
            forced = self.forced(clip.samples)
            try:
                best, check = forced.check(clip.transcript) if self.checks else (forced.align(clip.transcript), None)
            except InputError:
                best, check = None, forced.failed_check() if self.checks else None
            self._passes[clip] = _FirstPass(forced, best, check)
        return self._passes[clip]
