"""Which aligner a recipe uses, and the file exp/aligner/model.npz that holds either kind."""

from pathlib import Path
from typing import Protocol

from inritsu.align.aligner import KIND, Aligner
from inritsu.align.config import MIN_SECONDS, AlignConfig
from inritsu.align.hesitations import Hesitations
from inritsu.align.neural.aligner import VERSION, NeuralAligner
from inritsu.align.neural.shipped import NO_ENCODER, best_model, model_from, try_to_fetch_encoder
from inritsu.align.phonology import Phonology
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.signal.cepstra import CepstrumConfig
from inritsu.storage.models import load_model

_OF_RENDEL = (
    "states", "outer_frames", "skip_closures", "train_minutes", "flat_iterations", "iterations", "triphones", "lda",
    "splice", "dimensions", "leaf_frames", "gaussian_frames", "vtln", "fmllr", "mllr", "full_target_data",
    "mmi_iterations", "i_smoothing", "acoustic_scale",
)  # fmt: skip


class LanguageTraits(Protocol):
    """What the aligners need to know about a language. `languages.Language` explains each attribute."""

    name: str
    phonology: Phonology
    has_model: bool
    prefers_rendel: bool

    @property
    def hesitations(self) -> Hesitations: ...


def fetch_for(language: LanguageTraits, config: AlignConfig) -> None:
    """Fetch the encoder if the language uses it. Call this once, before any job starts."""
    if language.has_model:
        small = language.phonology.inventory == Phonology.inventory
        instead = "the small shipped network does the work" if small else "Rendel's aligner has to learn from a corpus"
        try_to_fetch_encoder(config.encoder, instead)


def shipped_aligner(language: LanguageTraits, config: AlignConfig) -> NeuralAligner | None:
    model = best_model(language.phonology, config.encoder if language.has_model else NO_ENCODER)
    return NeuralAligner(model, config, language.has_model, language.hesitations) if model else None


def require_shipped_aligner(language: LanguageTraits, config: AlignConfig) -> NeuralAligner:
    if aligner := shipped_aligner(language, config):
        return aligner
    remedy = "leave out --encoder none" if config.encoder == NO_ENCODER else "run `inritsu fetch`"
    raise InputError(
        f"{language.name} needs the pretrained encoder, since the small network knows only Japanese; {remedy}"
    )


def checker_of(language: LanguageTraits, config: AlignConfig) -> NeuralAligner | None:
    """Return the shipped aligner that checks transcripts for another aligner, or None if the language has none.

    The fit is calibrated only for the shipped models.
    """
    return shipped_aligner(language, config) if language.has_model else None


def load_aligner(path: Path, language: LanguageTraits, config: AlignConfig, cepstra: CepstrumConfig) -> Aligner:
    arrays = {} if path.suffix == ".onnx" else load_model(path, KIND, VERSION)[1]
    if arrays and "onnx" not in arrays:
        from inritsu.align.rendel.aligner import RendelAligner  # slow to import

        return RendelAligner.load(path, config, cepstra, checker_of(language, config))
    onnx = arrays["onnx"].tobytes() if arrays else path.read_bytes()
    model = model_from(onnx, str(path), language.phonology, config.encoder)
    if model.calibration:
        return NeuralAligner(model, config, language.has_model, language.hesitations)
    return NeuralAligner(model, config, checker=checker_of(language, config))


def ready_aligner(
    language: LanguageTraits, config: AlignConfig, given: Aligner | None, segmented: bool, seconds: float
) -> Aligner | None:
    """Return the aligner to use without training, or None if Rendel's is to be trained on these `seconds` of speech."""
    if given is not None:
        method = "network" if isinstance(given, NeuralAligner) else "rendel"
        if config.method not in ("auto", method):
            raise InputError(f"--aligner is for --method={method}; set --method to {method} or auto in conf/align.conf")
        return given if method == "network" else None
    wants_rendel = segmented or language.prefers_rendel or _tunes_rendel(config)
    can_learn = seconds >= MIN_SECONDS
    if config.method == "rendel" or (
        config.method == "auto" and (not language.has_model or (wants_rendel and can_learn))
    ):
        return None
    return shipped_aligner(language, config) if can_learn else require_shipped_aligner(language, config)


def _tunes_rendel(config: AlignConfig) -> bool:
    """Tell whether the recipe has changed a setting of Rendel's aligner, which the network would ignore."""
    defaults = load_config(AlignConfig, "align.conf")
    return any(getattr(config, name) != getattr(defaults, name) for name in _OF_RENDEL)
