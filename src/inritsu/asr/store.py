"""Converting a Whisper model to the format that the runtime reads, which is kept in the user's cache."""

import hashlib
import json
import os
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from inritsu.errors import InputError
from inritsu.storage.files import SHARE, cache_folder

DEFAULT, NONE = "openai/whisper-small", "none"
_VERSION = 1  # the version of the conversion
_CONVERTED = "model.bin"
_BESIDE = ("config.json", "tokenizer.json", "preprocessor_config.json", "vocabulary.json", "vocabulary.txt")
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


def is_local(source: str) -> bool:
    return Path(source).is_dir() or Path(source).is_absolute() or source.startswith((".", "~"))


def fetch(source: str, afresh: bool = False) -> Path:
    """Return the folder of the model in CTranslate2's format, downloading and converting the model if need be.

    `source` is a name on Hugging Face or a folder, in either Hugging Face's format or CTranslate2's.
    """
    require_installed()
    if is_local(source) and (Path(source).expanduser() / _CONVERTED).is_file():
        return Path(source).expanduser()
    folder = cache_folder() / "recognisers" / _key(source)
    if folder.is_dir() and not afresh:
        return folder
    from filelock import FileLock

    draft = folder.with_suffix(".draft")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock")):  # whoever comes second finds it done
            if afresh or not folder.is_dir():
                shutil.rmtree(draft, ignore_errors=True)
                draft.mkdir()
                try:
                    _prepare(source, draft, afresh)
                    shutil.rmtree(folder, ignore_errors=True)
                    draft.rename(folder)
                finally:
                    shutil.rmtree(draft, ignore_errors=True)
    except OSError as error:
        remedy = "set INRITSU_CACHE to a folder that can be written, and has room"
        raise InputError(f"{source} cannot be kept in {folder.parent} ({error.strerror}); {remedy}") from None
    return folder


def _prepare(source: str, folder: Path, afresh: bool) -> None:
    def file(name: str) -> Path | None:
        return _file(source, name, afresh)

    if not (config_file := file("config.json")):
        raise InputError(f"{source} has no config.json; give --asr a Whisper model's folder or name, such as {DEFAULT}")
    config = _read_json(config_file)
    if "model_type" not in config and file(_CONVERTED):
        for path in filter(None, map(file, (_CONVERTED, *_BESIDE))):
            shutil.copyfile(path, folder / path.name)
        return
    if config.get("model_type") != "whisper":
        raise InputError(f"{source} is not a Whisper model; give --asr a Whisper model, such as {DEFAULT}")
    shards = [file("model.safetensors")]
    if not shards[0] and (index := file("model.safetensors.index.json")):
        shards = [file(Path(name).name) for name in sorted(set(_read_json(index).get("weight_map", {}).values()))]
    if not all(shards):
        raise InputError(
            f"{source} has no model.safetensors, and pickled weights are never opened; convert it with CTranslate2's"
            " ct2-transformers-converter, and give --asr the converted folder"
        )
    parent = _TOKENIZERS.get(config.get("vocab_size", 0))
    if not (tokenizer := file("tokenizer.json") or (parent and _file(parent, "tokenizer.json", afresh))):
        raise InputError(f"{source} has no tokenizer.json; copy one from the model that it was fine-tuned from")
    from inritsu.asr.convert import convert

    try:
        convert(config, list(filter(None, shards)), tokenizer, folder)
    except (OSError, MemoryError):
        raise
    except Exception as error:  # the errors come from several libraries, with no narrower base
        remedy = "copy it again" if is_local(source) else f"get it again with `inritsu fetch --afresh --asr {source}`"
        raise InputError(f"{source} is damaged ({type(error).__name__}: {error}); {remedy}") from None


def _file(source: str, name: str, afresh: bool) -> Path | None:
    """Return the path of one of the model's files, downloaded if need be, or None if the model has no such file."""
    if is_local(source):
        path = Path(source).expanduser() / name
        return path if path.is_file() else None
    from huggingface_hub import hf_hub_download
    from huggingface_hub.errors import EntryNotFoundError, LocalEntryNotFoundError
    from huggingface_hub.utils import logging

    logging.set_verbosity_error()  # it would announce each of its retries
    try:
        return Path(hf_hub_download(source, name, force_download=afresh))
    except Exception as error:  # likewise
        if isinstance(error, EntryNotFoundError) and not isinstance(error, LocalEntryNotFoundError):
            return None
        raise InputError(
            f"{source} cannot be downloaded from Hugging Face ({type(error).__name__}); check the name, run"
            f" `inritsu fetch --asr {source}` where there is a network, or give --asr a folder that holds it"
        ) from None


def _read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (ValueError, TypeError) as error:
        raise InputError(f"{path} is damaged ({error}); get it again") from None


def _key(source: str) -> str:
    """Return the key in the cache. The key of a local model changes when its weights do."""
    identity: object = source
    if is_local(source):
        paths = sorted(Path(source).expanduser().resolve().glob("*.safetensors"))
        identity = [source, *((os.fsencode(path), path.stat().st_size, path.stat().st_mtime_ns) for path in paths)]
    return hashlib.sha256(repr((identity, _VERSION)).encode()).hexdigest()[:16]
