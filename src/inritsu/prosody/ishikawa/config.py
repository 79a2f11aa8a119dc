"""The settings of the Japanese prosody model; conf/prosody_ja.conf explains them."""

from dataclasses import dataclass
from typing import Literal

from inritsu.prosody.config import ProsodyConfig


@dataclass(frozen=True)
class IshikawaConfig(ProsodyConfig):
    method: Literal["network", "extended-network", "linear", "boosting"]
    pause_method: Literal["network", "extended-network", "boosting"]
    max_splits: int
    min_phrases: int
    smoothing: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.min_phrases:
            raise ValueError("--min-phrases must be above 0")
