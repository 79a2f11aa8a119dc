"""Stored models: one .npz of arrays with a JSON header. Never a pickle, so a model is safe to share."""

import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from inritsu.errors import InputError
from inritsu.storage.files import replacing
from inritsu.storage.records import Arrays as Arrays


def save_model(path: Path, kind: str, version: int, header: Mapping[str, Any], arrays: Arrays) -> None:
    text = json.dumps({"kind": kind, "version": version, **header}, ensure_ascii=False)
    contents: dict[str, Any] = {"header": np.frombuffer(text.encode(), np.uint8), **arrays}
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez_compressed(file, allow_pickle=False, **contents)


def load_model(path: Path, kind: str, version: int) -> tuple[dict[str, Any], Arrays]:
    """Load the header and arrays of a model of this kind, in this format version or an earlier one."""
    if not path.is_file():
        raise InputError(f"{path} is missing; run the stage that trains the {kind} first")
    try:
        with np.load(path, allow_pickle=False) as file:
            arrays = dict(file)
        header = json.loads(arrays.pop("header").tobytes())
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise InputError(f"{path} is damaged or is not a model; train the {kind} again") from None
    if header["kind"] != kind:
        raise InputError(f"{path} holds the {header['kind']}, not the {kind}; train the {kind} again")
    if header["version"] > version:
        raise InputError(f"{path} was written by a newer inritsu (format {header['version']}); upgrade to read it")
    return header, arrays


def nested(prefix: str, arrays: Arrays) -> Arrays:
    """Prefix the names of one part's arrays with the name of that part."""
    return {f"{prefix}.{name}": array for name, array in arrays.items()}


def part(prefix: str, arrays: Arrays) -> Arrays:
    """Return the arrays of one part of a model, without the prefix that `nested` gave their names."""
    return {name.removeprefix(f"{prefix}."): array for name, array in arrays.items() if name.startswith(f"{prefix}.")}
