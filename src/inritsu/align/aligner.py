"""What the rest of inritsu knows of an aligner."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Self

from inritsu.align.check import FitMeasures, TranscriptCheck
from inritsu.align.config import RefineConfig
from inritsu.align.phones import PhoneSet
from inritsu.arrays import Floats, Ints
from inritsu.utterance import Phone, Transcript, Utterance

KIND = "aligner"  # of a stored model


@dataclass(eq=False)
class Clip:
    """A recording with its transcript. An aligner asks only for what it listens to, so the rest is never read."""

    transcript: Transcript
    duration: float
    read_samples: Callable[[], Floats]
    read_cepstra: Callable[[], Floats]
    reference: Callable[[int], Ints | None] = lambda frames: None  # the trusted phone of each of so many frames

    @cached_property
    def samples(self) -> Floats:
        return self.read_samples()

    @cached_property
    def cepstra(self) -> Floats:
        return self.read_cepstra()


class Alignment(NamedTuple):
    states: Ints  # a row for each frame, as from `DecodingGraph.states`
    utterance: Utterance
    measures: FitMeasures


class TrustedTimes(NamedTuple):
    clip: Clip
    phones: list[Phone]
    adaptation: Path  # the file of its speaker's adaptation


class Aligner(ABC):
    """An aligner is immutable: adapting it to a speaker gives another aligner."""

    @property
    @abstractmethod
    def name(self) -> str:
        """The name of its acoustic model, as the outputs give it."""

    @property
    @abstractmethod
    def phones(self) -> PhoneSet: ...

    @property
    def adapts(self) -> bool:
        """Whether `adapt` learns anything from a speaker's clips."""
        return True

    @abstractmethod
    def prepare(self, clip: Clip) -> None:
        """Do the work that is the same however the aligner is adapted. It is kept as long as the clip is."""

    @abstractmethod
    def adapt(self, clips: Sequence[Clip], cmvn: Floats) -> Self:
        """Adapt to the speaker of these prepared clips, whose cepstra the affine transform `cmvn` normalises."""

    def for_stranger(self, clip: Clip, cmvn: Floats) -> Self:
        """Return the aligner for a speaker of whom there is only this clip."""
        return self.adapt([clip], cmvn)

    @abstractmethod
    def align(self, clip: Clip) -> Alignment: ...

    @abstractmethod
    def check(self, clip: Clip) -> TranscriptCheck | None:
        """Check the transcript, even if it cannot be aligned. Returns None if no model knows the language."""

    def encoded(self, clip: Clip, encoder: tuple[str, tuple[int, ...]]) -> Floats | None:
        """Return the frames that aligning got from the encoder with this digest and these layers, if it ran that."""
        return None

    @abstractmethod
    def refine(self, utterance: Utterance, clip: Clip, config: RefineConfig) -> Utterance:
        """Return the utterance with each boundary moved to where it most likely is."""

    def train_refiner(self, trusted: Iterable[TrustedTimes], config: RefineConfig, path: Path) -> None:  # noqa: B027
        """Write a refiner to `path`, if this aligner can use one and there is enough to learn from."""

    def with_refiner(self, path: Path) -> Self:
        return self

    @abstractmethod
    def save(self, path: Path) -> None: ...

    @abstractmethod
    def save_adaptation(self, path: Path) -> None: ...

    @abstractmethod
    def with_adaptation(self, path: Path) -> Self:
        """Return the aligner as `adapt` made it, from the file that `save_adaptation` wrote."""
