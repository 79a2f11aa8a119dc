"""The settings of the Spanish prosody model; conf/prosody_es.conf explains them."""

from dataclasses import dataclass
from typing import Literal

from inritsu.prosody.config import ProsodyConfig


@dataclass(frozen=True)
class LopezConfig(ProsodyConfig):
    method: Literal["database", "average", "boosting"]
    centroids: int
    candidates: int
    stress_weight: float
    breath_group_weight: float
    target_weight: float
    keep: float
    next_weight: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not (0 < self.keep <= 1 and self.candidates and 0 < self.centroids <= 256):
            raise ValueError("--keep must be above 0 and at most 1, --candidates above 0, and --centroids 1 to 256")
