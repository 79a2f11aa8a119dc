"""Detect that pyopenjtalk-plus and another pyopenjtalk, which install the same files, have overwritten each other."""

import base64
import hashlib
import importlib.metadata
import importlib.util
from pathlib import Path

from inritsu.errors import InputError

_MODULE, _OURS = "pyopenjtalk", "pyopenjtalk-plus"
_REMEDY = "Give inritsu an environment of its own: in its source folder, run `pipx install .` or `uv tool install .`"


def require_own_pyopenjtalk() -> None:
    """Raise an error unless the installed pyopenjtalk is pyopenjtalk-plus. Call this before importing pyopenjtalk."""
    try:
        ours = importlib.metadata.distribution(_OURS)
    except importlib.metadata.PackageNotFoundError:
        raise InputError(f"{_OURS} is not installed. {_REMEDY}") from None
    site = Path(str(ours.locate_file("")))
    for other in site.glob(f"{_MODULE}*-info"):
        name = other.name.partition("-")[0].replace("_", "-")
        if name != _OURS and _MODULE in _top_folders(importlib.metadata.Distribution.at(other), name):
            raise InputError(
                f"{name} and {_OURS} are both installed in {site}, and have overwritten each other. {_REMEDY}."
                f" To mend this one, run `pip uninstall inritsu {_OURS}`, then `pip install --force-reinstall"
                f" --no-deps {name}`"
            )
    spec = importlib.util.find_spec(_MODULE)
    if spec is None or spec.origin is None or not _is_as_installed(Path(spec.origin), ours):
        found = spec.origin if spec and spec.origin else "missing"
        raise InputError(f"the {_MODULE} that Python finds ({found}) is not that of {_OURS}. {_REMEDY}")


def _top_folders(distribution: importlib.metadata.Distribution, name: str) -> set[str]:
    """Return the top-level folders that a distribution installs, or just `name` if it has no record of its files."""
    return {line.partition("/")[0] for line in (distribution.read_text("RECORD") or name).splitlines()}


def _is_as_installed(init: Path, distribution: importlib.metadata.Distribution) -> bool:
    record = distribution.read_text("RECORD") or ""
    digest = base64.urlsafe_b64encode(hashlib.sha256(init.read_bytes()).digest()).decode().rstrip("=")
    return f"{_MODULE}/__init__.py,sha256=" not in record or digest in record
