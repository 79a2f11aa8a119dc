"""Settings in Kaldi's `--name=value` files. Every default stands once, in the top-level conf/."""

import difflib
import math
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import SHARE

T = TypeVar("T")


def load_config(kind: type[T], name: str, overrides: Path | None = None) -> T:
    """Fill a dataclass from conf/NAME, and then from any file of the same name in the folder `overrides`."""
    types = get_type_hints(kind)
    values = {}
    for path in (SHARE / "conf" / name, overrides and overrides / name):
        if path is None or not path.exists():
            continue
        for place, line in read_lines(path):
            if not (setting := line.partition("#")[0].strip()):
                continue
            option, equals, text = (part.strip() for part in setting.partition("="))
            if not (option.startswith("--") and equals):
                raise InputError(f'{place}: cannot read "{setting}"; write one --name=value on each line')
            field = option[2:].replace("-", "_")
            if field not in types:
                closest = difflib.get_close_matches(field, types, n=1, cutoff=0)[0].replace("_", "-")
                raise InputError(f"{place}: there is no option {option} (closest: --{closest})")
            try:
                values[field] = _parse(text.strip("\"'"), types[field])
            except ValueError as error:
                raise InputError(f'{place}: {option} is "{text}", but must be {error}') from None
    try:
        return kind(**values)
    except ValueError as error:
        raise InputError(f"{overrides / name if overrides else name}: {error}") from None


def find_config(name: str, overrides: Path | None = None) -> Path:
    """Return the recipe's copy of a configuration file, or else the default. The two are not merged."""
    return overrides / name if overrides and (overrides / name).exists() else SHARE / "conf" / name


def _parse(text: str, kind: Any) -> object:
    if kind is bool or get_origin(kind) is Literal:
        choices = {"true": True, "false": False} if kind is bool else {choice: choice for choice in get_args(kind)}
        if text not in choices:
            raise ValueError(f"one of {', '.join(choices)}")
        return choices[text]
    if kind is str:
        return text
    try:
        number = kind(text)
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise ValueError(f"a {'whole ' if kind is int else ''}number, not below 0")
    return number
