"""The aligner's settings, which conf/align.conf and conf/refine.conf explain."""

from dataclasses import dataclass
from typing import Literal

MIN_SECONDS = 20  # the least audio from which Rendel's aligner can be trained
LONGEST_TO_LEARN_FROM = 40  # seconds; longer utterances are aligned, but would take too much memory in training

Switch = Literal["auto", "true", "false"]


@dataclass(frozen=True)
class AlignConfig:
    method: Literal["auto", "network", "rendel"]
    encoder: str
    on_mismatch: Literal["leave-out", "keep"]
    min_fit: float
    network_scale: float
    prior_weight: float
    adapt: bool
    free_readings: bool
    accept_fillers: bool
    states: int
    outer_frames: int
    skip_closures: bool
    train_minutes: float
    flat_iterations: int
    iterations: int
    triphones: bool
    lda: bool
    splice: int
    dimensions: int
    leaf_frames: int
    gaussian_frames: int
    vtln: Switch
    fmllr: Switch
    mllr: Switch
    full_target_data: bool
    mmi_iterations: int
    i_smoothing: float
    acoustic_scale: float
    pause_penalty: float
    comma_pause_bonus: float
    devoicing_penalty: float
    reading_penalty: float
    reading_weight: float

    def __post_init__(self) -> None:
        if not 1 <= self.states <= 5 or self.outer_frames > 20 or self.splice > 20:
            raise ValueError("--states must be from 1 to 5, and --outer-frames and --splice at most 20")
        if self.min_fit > 1:
            raise ValueError("--min-fit is a probability, from 0 to 1")
        for name in (
            "network_scale",
            "train_minutes",
            "flat_iterations",
            "iterations",
            "dimensions",
            "gaussian_frames",
            "acoustic_scale",
        ):
            if not getattr(self, name):
                raise ValueError(f"--{name.replace('_', '-')} must be above 0")


@dataclass(frozen=True)
class RefineConfig:
    method: Literal["auto", "network", "svm", "posterior", "none"]
    posterior_scale: float
    change_weight: float
    network_weight: float
    max_boundaries: int
    svm_leaf_boundaries: int

    def __post_init__(self) -> None:
        if not (self.posterior_scale and self.max_boundaries and self.svm_leaf_boundaries):
            raise ValueError("--posterior-scale, --max-boundaries and --svm-leaf-boundaries must be above 0")
