"""The settings of conf/voice.conf and conf/criteria.conf."""

from dataclasses import dataclass
from typing import Literal

from inritsu.signal.world import Vocoder


@dataclass(frozen=True)
class VoiceConfig:
    speaker: str
    sampling_rate: int
    frame_shift: float
    cepstra: int
    train_minutes: float
    clusterings: int
    iterations: int
    mdl_factor: float
    leaf_frames: float
    global_variance: bool
    durations: Literal["predicted", "natural"]

    def __post_init__(self) -> None:
        limits = {"sampling_rate": (8000, 96000), "frame_shift": (2, 10), "cepstra": (10, 80), "clusterings": (1, 10)}
        for name, (low, high) in limits.items():
            if not low <= getattr(self, name) <= high:
                raise ValueError(f"--{name.replace('_', '-')} must be from {low} to {high}")
        if not (self.train_minutes and self.mdl_factor):
            raise ValueError("--train-minutes and --mdl-factor must be above 0")

    @property
    def vocoder(self) -> Vocoder:
        """The vocoder for these settings. Its frames are a whole number of samples, as hts_engine needs."""
        return Vocoder(self.sampling_rate, round(self.sampling_rate * self.frame_shift / 1000), self.cepstra)

    @property
    def schedule(self) -> list[str]:
        """The action after each pass over the data, once the monophones exist: "re-estimate" or "cluster"."""
        passes = ["re-estimate"] * self.iterations
        return passes + ["cluster", *passes] * self.clusterings


@dataclass(frozen=True)
class CriteriaConfig:
    sentences: int
    folds: int
    tiny_cents: float

    def __post_init__(self) -> None:
        if self.sentences < 8 or self.folds == 1:
            raise ValueError("--sentences must be at least 8, and --folds must be 0 or at least 2")
