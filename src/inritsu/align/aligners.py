"""Which aligner a recipe uses, and the file exp/aligner/model.npz that holds either kind."""

from pathlib import Path

import numpy as np

from inritsu.align.config import MIN_SECONDS, AlignConfig
from inritsu.align.model import KIND, AcousticModel
from inritsu.align.neural import model as neural
from inritsu.align.neural.model import PhoneNetwork
from inritsu.align.phones import PhoneSet
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.storage.models import load_model, save_model

Aligner = AcousticModel | PhoneNetwork
_OF_RENDEL = (
    "states", "outer_frames", "skip_closures", "train_minutes", "flat_iterations", "iterations", "triphones", "lda",
    "splice", "dimensions", "leaf_frames", "gaussian_frames", "vtln", "fmllr", "mllr", "full_target_data",
    "mmi_iterations", "i_smoothing", "acoustic_scale",
)  # fmt: skip
_VERSION = 2  # of a file with a network; one with mixtures is still version 1


def load_aligner(path: Path) -> Aligner:
    if path.suffix == ".onnx":
        onnx = path.read_bytes()
    else:
        _, arrays = load_model(path, KIND, _VERSION)
        if "onnx" not in arrays:
            return AcousticModel.load(path)
        onnx = arrays["onnx"].tobytes()
    return neural.shipped() if onnx == neural.SHIPPED.read_bytes() else PhoneNetwork(onnx, str(path))


def save_aligner(path: Path, aligner: Aligner) -> None:
    """A recipe keeps its own copy of a network, so that its later stages read the one that aligned it."""
    if isinstance(aligner, PhoneNetwork):
        save_model(path, KIND, _VERSION, {}, {"onnx": np.frombuffer(aligner.onnx, np.uint8)})
    else:
        aligner.save(path)


def phones_of(aligner: Aligner) -> PhoneSet:
    return aligner.states.phones if isinstance(aligner, PhoneNetwork) else aligner.tying.phones


def choose_network(
    config: AlignConfig, language: str, given: Aligner | None, segmented: bool, seconds: float
) -> PhoneNetwork | None:
    """The network to align with, or None if Rendel's aligner is to be trained on these `seconds` of speech."""
    if given is not None:
        method = "network" if isinstance(given, PhoneNetwork) else "rendel"
        if config.method not in ("auto", method):
            raise InputError(f"--aligner is for --method={method}; set that or auto in conf/align.conf")
        return given if isinstance(given, PhoneNetwork) else None
    if config.method == "network" and language == "es":
        raise InputError("the shipped network knows only Japanese phones; set --method=auto in conf/align.conf")
    can_learn = (segmented or _tunes_rendel(config)) and seconds >= MIN_SECONDS
    automatic = config.method == "auto" and language == "ja" and not can_learn
    return neural.shipped() if automatic or config.method == "network" else None


def _tunes_rendel(config: AlignConfig) -> bool:
    """A recipe that has changed one of its settings goes on using it, since the network would ignore that."""
    defaults = load_config(AlignConfig, "align.conf")
    return any(getattr(config, name) != getattr(defaults, name) for name in _OF_RENDEL)
