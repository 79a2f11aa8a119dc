"""The settings that the prosody models of both languages have."""

from dataclasses import dataclass

from inritsu.prosody.boosting import BoostingConfig


@dataclass(frozen=True)
class ProsodyConfig(BoostingConfig):
    train_minutes: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.train_minutes:
            raise ValueError("--train-minutes must be above 0")
