"""Which aligner a recipe uses, and the file exp/aligner/model.npz that holds either kind."""

from pathlib import Path
from typing import Protocol

from inritsu.align.aligner import KIND, Aligner
from inritsu.align.config import MIN_SECONDS, AlignConfig
from inritsu.align.neural.aligner import VERSION, NeuralAligner
from inritsu.align.neural.model import AcousticModel
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.signal.cepstra import CepstrumConfig
from inritsu.storage.models import load_model

_OF_RENDEL = (
    "states", "outer_frames", "skip_closures", "train_minutes", "flat_iterations", "iterations", "triphones", "lda",
    "splice", "dimensions", "leaf_frames", "gaussian_frames", "vtln", "fmllr", "mllr", "full_target_data",
    "mmi_iterations", "i_smoothing", "acoustic_scale",
)  # fmt: skip


class Shipped(Protocol):
    """What a language brings to alignment. `languages.Language` explains it."""

    has_model: bool

    def acoustic_model(self) -> AcousticModel: ...


def shipped_aligner(language: Shipped, config: AlignConfig) -> NeuralAligner:
    return NeuralAligner(language.acoustic_model(), config, checks=language.has_model)


def checker_of(language: Shipped, config: AlignConfig) -> NeuralAligner | None:
    """Whichever model aligns, the shipped one checks the transcripts, since the fit is calibrated for it alone."""
    return shipped_aligner(language, config) if language.has_model else None


def load_aligner(path: Path, language: Shipped, config: AlignConfig, cepstra: CepstrumConfig) -> Aligner:
    arrays = {} if path.suffix == ".onnx" else load_model(path, KIND, VERSION)[1]
    if arrays and "onnx" not in arrays:
        from inritsu.align.rendel.aligner import RendelAligner  # slow to import

        return RendelAligner.load(path, config, cepstra, checker_of(language, config))
    onnx, shipped = arrays["onnx"].tobytes() if arrays else path.read_bytes(), language.acoustic_model()
    if onnx == shipped.onnx:
        return shipped_aligner(language, config)
    model = AcousticModel(onnx, str(path), shipped.phonology)
    return NeuralAligner(model, config, checker=checker_of(language, config))


def ready_aligner(
    language: Shipped, config: AlignConfig, given: Aligner | None, segmented: bool, seconds: float
) -> Aligner | None:
    """The aligner to use as it is, or None if Rendel's is to be trained on these `seconds` of speech."""
    if given is not None:
        method = "network" if isinstance(given, NeuralAligner) else "rendel"
        if config.method not in ("auto", method):
            raise InputError(f"--aligner is for --method={method}; set that or auto in conf/align.conf")
        return given if method == "network" else None
    can_learn = (segmented or _tunes_rendel(config)) and seconds >= MIN_SECONDS
    automatic = config.method == "auto" and language.has_model and not can_learn
    return shipped_aligner(language, config) if automatic or config.method == "network" else None


def _tunes_rendel(config: AlignConfig) -> bool:
    """A recipe that has changed one of its settings goes on using it, since the network would ignore that."""
    defaults = load_config(AlignConfig, "align.conf")
    return any(getattr(config, name) != getattr(defaults, name) for name in _OF_RENDEL)
