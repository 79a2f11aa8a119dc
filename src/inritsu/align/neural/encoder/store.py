"""Converting the encoder's pretrained weights to an ONNX graph, which is kept in the user's cache."""

import hashlib
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.storage.files import replacing
from inritsu.storage.pretrained import UnavailableError as UnavailableError
from inritsu.storage.pretrained import cache_key, cache_of, convert_once, file_stamp, is_local, model_file

_FILE, _PREFIX = "model.safetensors", "model.encoder."
_VERSION = 1  # the version of the prepared graph


class EncoderSpec(NamedTuple):
    """The pretrained encoder that a head was trained on, and the layers that the head reads."""

    name: str  # the model's name on Hugging Face
    digest: str  # the digest of its weights, from `digest_of`
    layers: tuple[int, ...]


def copies(source: str, spec: EncoderSpec) -> list[Path]:
    """Return the files in the cache that should hold the ONNX graph, whether or not they are damaged."""
    return sorted(cache_of("encoders").glob(f"{_key(source, spec)}.*.onnx"))


def prepared(source: str, spec: EncoderSpec) -> bytes | None:
    """Return the cached ONNX graph, or None if it is missing or damaged."""
    for path in copies(source, spec):
        if path.name == _name(source, spec, onnx := path.read_bytes()):
            return onnx
    return None


def fetch(source: str, spec: EncoderSpec, afresh: bool = False) -> bytes:
    """Return the ONNX graph, preparing it first if it is not cached. `source` is a Hugging Face name or a folder."""
    lock = cache_of("encoders") / "lock"
    return convert_once(source, lock, lambda: prepared(source, spec), lambda: _prepare(source, spec, afresh), afresh)


def _prepare(source: str, spec: EncoderSpec, afresh: bool) -> bytes:
    """Check the weights against the spec's digest, convert them, and write the graph into the cache."""
    from inritsu.align.neural.encoder.graph import encoder_graph

    try:
        weights = read_weights(path := _weights_file(source, afresh))
    except UnavailableError as error:
        if not prepared(source, spec) and (damaged := copies(source, spec)):
            raise UnavailableError(f"the cached encoder {damaged[0]} is damaged, and {error}") from None
        raise
    if digest_of(weights) != spec.digest:
        raise InputError(
            f"{path} is damaged, or holds other weights than those of {spec.name}, for which the shipped"
            " model was trained; download the weights again with `inritsu fetch --afresh`"
        )
    onnx = encoder_graph(weights, spec.layers)
    with replacing(cache_of("encoders") / _name(source, spec, onnx)) as temporary:
        temporary.write_bytes(onnx)
    return onnx


def _weights_file(source: str, afresh: bool) -> Path:
    if path := _local_file(source):
        if not path.is_file():
            raise InputError(f"there is no {path}; give --encoder the folder that holds a model's {_FILE}, or none")
        return path
    remedy = "run `inritsu fetch` where there is a network, or give --encoder a folder that holds it"
    if path := model_file(source, [_FILE], afresh, remedy):
        return path
    raise UnavailableError(f"{source} has no {_FILE} on Hugging Face; check the name that --encoder gives")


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


def _local_file(source: str) -> Path | None:
    """Return where a local model's weights should be, or None for a name. `source` may be the file or its folder."""
    if (path := Path(source).expanduser()).is_file():
        return path
    return path / _FILE if is_local(source) else None


def _key(source: str, spec: EncoderSpec) -> str:
    """Return the key in the cache. The key of a local model changes when its file does."""
    path = _local_file(source)
    identity = file_stamp(path.resolve()) if path and path.is_file() else source
    return cache_key(identity, spec.digest, tuple(spec.layers), _VERSION)


def _name(source: str, spec: EncoderSpec, onnx: bytes) -> str:
    return f"{_key(source, spec)}.{zlib.crc32(onnx):08x}.onnx"
