"""The accent labellers' settings, which conf/accent.conf explains."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

SHIPPED = Path(__file__).parent / "shipped"  # the models trained on text, by egs/accent_text


@dataclass(frozen=True)
class AccentConfig:
    method: Literal["joint", "tachibana"]
    train_minutes: float
    iterations: int
    text_weight: float
    audio_weight: float
    deviation: float
    boundary_tree: Literal["adapted", "speaker"]
    boundary_weight: float
    tone_weight: float
    peak_delay: float

    def __post_init__(self) -> None:
        if not (self.iterations and self.train_minutes):
            raise ValueError("--iterations and --train-minutes must be above 0")
        if self.deviation >= 1 or not self.text_weight:
            raise ValueError("--deviation must be below 1, and --text-weight above 0")
