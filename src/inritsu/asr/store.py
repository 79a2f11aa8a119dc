"""Converting a Whisper model to the format that the runtime reads, which is kept in the user's cache."""

import json
import os
import shutil
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from inritsu.errors import InputError
from inritsu.storage.files import SHARE
from inritsu.storage.pretrained import (
    UnavailableError,
    cache_key,
    cache_of,
    convert_once,
    file_stamp,
    model_file,
    replacing_folder,
)
from inritsu.storage.pretrained import is_local as is_local

DEFAULT, NONE = "openai/whisper-small", "none"
_VERSION = 1  # the version of the conversion
_CONVERTED = "model.bin"
_TOKENIZER, _WEIGHTS, _INDEX = "tokenizer.json", "model.safetensors", "model.safetensors.index.json"
_VOCABULARIES = ("vocabulary.json", "vocabulary.txt")  # a converted model has one of the two
# The model to take the tokenizer from, by size of vocabulary, if a fine-tuned model has no tokenizer.json.
_TOKENIZERS = {51864: "openai/whisper-tiny.en", 51865: "openai/whisper-tiny", 51866: "openai/whisper-large-v3"}


def chosen(source: str | None) -> str:
    return source or os.environ.get("INRITSU_ASR") or DEFAULT


def is_installed() -> bool:
    return find_spec("faster_whisper") is not None


def require_installed() -> None:
    if not is_installed():
        import shlex
        import sys

        project = SHARE if (SHARE / "pyproject.toml").exists() else "."
        where = "" if project == SHARE else "in your copy of inritsu's source, "
        command = shlex.join([sys.executable, "-m", "pip", "install", f"{project}[asr]"])
        raise InputError(f"speech recognition needs the `asr` extra; give a transcript, or {where}run: {command}")


def is_at_hand(source: str) -> bool:
    """Tell whether a model on Hugging Face can be loaded without downloading it."""
    if (cache_of("recognisers") / _key(source)).is_dir():
        return True
    from inritsu.storage import hub

    return all(hub.cached(source, name) for name in ("config.json", _WEIGHTS, _TOKENIZER))


def fetch(source: str, afresh: bool = False) -> Path:
    """Return the folder of the model in CTranslate2's format, downloading and converting the model if need be.

    `source` is a name on Hugging Face or a folder, in either Hugging Face's format or CTranslate2's.
    """
    require_installed()
    own = Path(source).expanduser()
    if is_local(source) and (own / _CONVERTED).is_file() and not _lacks_only_tokenizer(own):
        return own
    folder = cache_of("recognisers") / _key(source)

    def prepare() -> Path:
        with replacing_folder(folder) as draft:
            _prepare(source, draft, afresh)
        return folder

    return convert_once(
        source, folder.with_suffix(".lock"), lambda: folder if folder.is_dir() else None, prepare, afresh
    )


def _prepare(source: str, folder: Path, afresh: bool) -> None:
    """Convert the model into `folder`, or only copy it if it was published in CTranslate2's format."""

    def file(*names: str) -> Path | None:
        return _file(source, names, afresh)

    if not (config_file := file("config.json")):
        raise InputError(f"{source} has no config.json; give --asr a Whisper model's folder or name, such as {DEFAULT}")
    config = _read_json(config_file)
    if "model_type" not in config and (converted := file(_CONVERTED)):
        _gather(source, [config_file, converted], folder, afresh)
        return
    if config.get("model_type") != "whisper":
        raise InputError(f"{source} is not a Whisper model; give --asr a Whisper model, such as {DEFAULT}")
    shards = [file(_WEIGHTS, _INDEX)]
    if (index := shards[0]) and index.name == _INDEX:
        shards = [file(Path(name).name) for name in sorted(set(_read_json(index).get("weight_map", {}).values()))]
    if not all(shards):
        raise InputError(
            f"{source} has no model.safetensors, and pickled weights are never opened; convert it with CTranslate2's"
            " `ct2-transformers-converter --copy_files tokenizer.json`, and give --asr the converted folder"
        )
    tokenizer = file(_TOKENIZER) or _parents_tokenizer(source, config.get("vocab_size", 0), afresh)
    from inritsu.asr.convert import convert

    try:
        convert(config, list(filter(None, shards)), tokenizer, folder)
    except (OSError, MemoryError):
        raise
    except Exception as error:  # the errors come from several libraries, with no narrower base
        remedy = "copy it again" if is_local(source) else f"get it again with `inritsu fetch --afresh --asr {source}`"
        raise InputError(f"{source} is damaged ({type(error).__name__}: {error}); {remedy}") from None


def _lacks_only_tokenizer(folder: Path) -> bool:
    """Tell whether a converted model has no tokenizer, which CTranslate2's converter copies only if it is asked to."""
    return not (folder / _TOKENIZER).is_file() and any((folder / name).is_file() for name in _VOCABULARIES)


def _gather(source: str, paths: Sequence[Path], folder: Path, afresh: bool) -> None:
    """Put these files of a converted model into `folder`, with the model's vocabulary and a tokenizer."""
    if not (vocabulary := _file(source, _VOCABULARIES, afresh)):
        raise InputError(f"{source} has neither {' nor '.join(_VOCABULARIES)}; convert it again")
    tokenizer = _file(source, [_TOKENIZER], afresh) or _parents_tokenizer(source, _vocabulary_size(vocabulary), afresh)
    for path in (*paths, vocabulary, tokenizer):
        shutil.copyfile(path, folder / path.name)


def _vocabulary_size(path: Path) -> int:
    try:
        return len(json.loads(path.read_bytes()) if path.suffix == ".json" else path.read_bytes().splitlines())
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}); get it again") from None


def _parents_tokenizer(source: str, size: int, afresh: bool) -> Path:
    """Return the tokenizer of the original Whisper model that has a vocabulary of this size."""
    parent = _TOKENIZERS.get(size)
    with suppress(UnavailableError):
        if parent and (path := _file(parent, [_TOKENIZER], afresh)):
            return path
    raise InputError(f"{source} has no {_TOKENIZER}; copy it there from {parent or 'the model that it was made from'}")


def _file(source: str, names: Sequence[str], afresh: bool) -> Path | None:
    remedy = f"run `inritsu fetch --asr {source}` where there is a network, or give --asr a folder that holds it"
    return model_file(source, names, afresh, remedy)


def _read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}); get it again") from None


def _key(source: str) -> str:
    """Return the key in the cache. The key of a local model changes when its weights do."""
    if not is_local(source):
        return cache_key(source, _VERSION)
    paths = sorted(Path(source).expanduser().resolve().glob("*.safetensors"))
    paths += filter(Path.is_file, [Path(source).expanduser().resolve() / _CONVERTED])
    return cache_key([source, *map(file_stamp, paths)], _VERSION)
