"""Converting the encoder's pretrained weights to an ONNX graph, which is kept in the user's cache."""

import hashlib
import logging
import os
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.storage.files import cache_folder, replacing

_FILE, _PREFIX = "model.safetensors", "model.encoder."
_VERSION = 1  # the version of the prepared graph


class EncoderSpec(NamedTuple):
    """The pretrained encoder that a head was trained on, and the layers that the head reads."""

    name: str  # the model's name on Hugging Face
    digest: str  # the digest of its weights, from `digest_of`
    layers: tuple[int, ...]


class UnavailableError(InputError):
    """The encoder is not cached and cannot be fetched, so the caller may fall back on another model."""


def prepared(source: str, spec: EncoderSpec) -> bytes | None:
    """Return the cached ONNX graph, or None if it is missing or damaged."""
    for path in _folder().glob(f"{_key(source, spec)}.*.onnx"):
        if path.name == _name(source, spec, onnx := path.read_bytes()):
            return onnx
    return None


def fetch(source: str, spec: EncoderSpec, afresh: bool = False) -> bytes:
    """Return the ONNX graph, preparing it first if it is not cached. `source` is a Hugging Face name or a folder."""
    if not afresh and (onnx := prepared(source, spec)):
        return onnx
    from filelock import FileLock

    from inritsu.align.neural.encoder.graph import encoder_graph

    try:
        _folder().mkdir(parents=True, exist_ok=True)
        with FileLock(_folder() / "lock"):  # whoever comes second finds it done
            if not afresh and (onnx := prepared(source, spec)):
                return onnx
            weights = read_weights(path := weights_file(source, afresh))
            if digest_of(weights) != spec.digest:
                raise InputError(
                    f"{path} is damaged, or holds other weights than those of {spec.name}, for which the shipped"
                    " model was trained; download the weights again with `inritsu fetch --afresh`"
                )
            onnx = encoder_graph(weights, spec.layers)
            with replacing(_folder() / _name(source, spec, onnx)) as temporary:
                temporary.write_bytes(onnx)
            return onnx
    except OSError as error:
        remedy = "set INRITSU_CACHE to a folder that can be written"
        raise UnavailableError(f"{source} cannot be kept in {_folder()} ({error.strerror}); {remedy}") from None


def weights_file(source: str, afresh: bool = False) -> Path:
    if _is_local(source):
        if not (path := _local_file(source)).is_file():
            raise InputError(f"there is no {path}; give --encoder the folder that holds a model's {_FILE}, or none")
        return path
    from huggingface_hub import hf_hub_download

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)  # it would announce each of its retries
    try:
        return Path(hf_hub_download(source, _FILE, force_download=afresh))
    except Exception as error:  # they come from several libraries, with no narrower base
        raise UnavailableError(
            f"{source} cannot be downloaded from Hugging Face ({type(error).__name__}); run `inritsu fetch` where"
            " there is a network, or give --encoder a folder that holds it"
        ) from None


def read_weights(path: Path) -> dict[str, Floats]:
    from safetensors import SafetensorError, safe_open

    try:
        with safe_open(path, "np") as file:
            names = [name for name in file.keys() if name.startswith(_PREFIX)]  # noqa: SIM118  # it is no dict
            return {name.removeprefix(_PREFIX): file.get_tensor(name).astype("<f4") for name in names}
    except (SafetensorError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}); get it again with `inritsu fetch --afresh`") from None


def digest_of(weights: Mapping[str, Floats]) -> str:
    total = hashlib.sha256()
    for name in sorted(weights):
        total.update(name.encode() + weights[name].tobytes())
    return total.hexdigest()


def _is_local(source: str) -> bool:
    return Path(source).exists() or Path(source).is_absolute() or source.startswith((".", "~"))


def _local_file(source: str) -> Path:
    path = Path(source).expanduser()
    return path if path.is_file() else path / _FILE


def _folder() -> Path:
    return cache_folder() / "encoders"


def _key(source: str, spec: EncoderSpec) -> str:
    """Return the key in the cache. The key of a local model changes when its file does."""
    identity: object = source
    if _is_local(source) and (path := _local_file(source)).is_file():
        identity = os.fsencode(path.resolve()), path.stat().st_size, path.stat().st_mtime_ns
    return hashlib.sha256(repr((identity, spec.digest, tuple(spec.layers), _VERSION)).encode()).hexdigest()[:16]


def _name(source: str, spec: EncoderSpec, onnx: bytes) -> str:
    return f"{_key(source, spec)}.{zlib.crc32(onnx):08x}.onnx"
