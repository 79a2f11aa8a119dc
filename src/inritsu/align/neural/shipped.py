"""Loading the shipped acoustic models, and choosing the best one that this machine can run."""

import logging
from functools import cache, partial
from pathlib import Path

from inritsu.align.neural.encoder import store
from inritsu.align.neural.encoder.run import Encoder
from inritsu.align.neural.encoder.store import EncoderSpec
from inritsu.align.neural.fit import Calibration
from inritsu.align.neural.model import AcousticModel, Network
from inritsu.align.phonology import Phonology
from inritsu.errors import InputError
from inritsu.storage.pretrained import UnavailableError

FOLDER = Path(__file__).parents[1] / "shipped"
NO_ENCODER = "none"
HEAD, SMALL = "head", "ja"  # the names of the models' files
_NAMES = {HEAD: "whisper-base", SMALL: "small"}  # what the outputs call each model


def fetch_encoder(source: str, afresh: bool = False) -> None:
    """Download and prepare the encoder, unless it is cached. Loading never downloads, so parallel jobs never do."""
    if source != NO_ENCODER:
        store.fetch(source, _spec(), afresh)
        _is_prepared.cache_clear()


@cache
def try_to_fetch_encoder(source: str, instead: str) -> None:
    """Fetch the encoder. If that fails, warn once, and say what is done `instead`."""
    try:
        if source != NO_ENCODER and not _is_prepared(source):
            fetch_encoder(source)
    except UnavailableError as error:
        logging.getLogger("inritsu").warning(f"note: {error}. Until then, {instead}")


def best_model(phonology: Phonology, source: str) -> AcousticModel | None:
    """Return the head if its encoder has been fetched, or else the small network if that knows these phones."""
    if source != NO_ENCODER and _is_prepared(source):
        return shipped_model(HEAD, phonology, source)
    return shipped_model(SMALL, phonology, NO_ENCODER) if phonology.inventory == SMALL else None


def trained_languages() -> list[str]:
    return _network(HEAD).languages


def model_from(onnx: bytes, name: str, phonology: Phonology, source: str) -> AcousticModel:
    """Load a model from a network that a recipe kept or the user gave, which may be a copy of a shipped network."""
    own = next((file for file in _NAMES if onnx == (FOLDER / f"{file}.onnx").read_bytes()), None)
    network = _network(own) if own else Network(onnx, name)
    if network.encoder and source == NO_ENCODER:
        raise InputError(f"{name} needs {network.encoder.name}, but --encoder is none; run the recipe from stage 3")
    if own:
        return shipped_model(own, phonology, source if network.encoder else NO_ENCODER)
    return AcousticModel(network, phonology, partial(_encoder, source, network.encoder) if network.encoder else None)


@cache
def shipped_model(file: str, phonology: Phonology, source: str = NO_ENCODER) -> AcousticModel:
    network = _network(file)
    calibration = Calibration.load(FOLDER / (f"{file}_fit_{phonology.inventory}.npz" if file == HEAD else "fit.npz"))
    load_encoder = partial(_encoder, source, network.encoder) if network.encoder else None
    return AcousticModel(network, phonology, load_encoder, calibration)


@cache
def _network(file: str) -> Network:
    return Network((FOLDER / f"{file}.onnx").read_bytes(), _NAMES[file])


def _spec() -> EncoderSpec:
    spec = _network(HEAD).encoder
    assert spec
    return spec


@cache
def _is_prepared(source: str) -> bool:
    return store.prepared(source, _spec()) is not None


@cache
def _encoder(source: str, spec: EncoderSpec) -> Encoder:
    if onnx := store.prepared(source, spec):
        return Encoder(onnx)
    damaged = store.copies(source, spec)
    fault = f"whose copy {damaged[0]} is damaged" if damaged else "which is not on this machine"
    raise InputError(f"the aligner needs {source}, {fault}; run `inritsu fetch`")
