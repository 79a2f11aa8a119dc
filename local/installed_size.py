#!/usr/bin/env python3
"""Print the size of each package that `pip install .` brings, as it is installed here, and their sum."""

import tomllib
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement

from inritsu.storage.files import PACKAGE, SHARE

SHOWN = 15  # packages of at least this many MB are listed


def required(lines: list[str], platform: dict[str, str], extras: set[str]) -> set[str]:
    """Return the names of these requirements, and of all that they require."""
    names = set()
    for one in map(Requirement, lines):
        if not one.marker or any(one.marker.evaluate(platform | {"extra": extra}) for extra in {"", *extras}):
            package = distribution(one.name)
            names |= {package.name, *required(package.requires or [], {}, one.extras)}
    return names


def megabytes(paths: list[Path]) -> float:
    return sum(path.stat().st_size for path in paths if path.is_file()) / 1e6


def main() -> None:
    lines = tomllib.loads((SHARE / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    files = {name: distribution(name).files or [] for name in required(lines, {}, set())}
    sizes = {name: megabytes([Path(file.locate()) for file in own]) for name, own in files.items()}
    sizes["inritsu"] = megabytes([path for path in PACKAGE.rglob("*") if "__pycache__" not in path.parts])
    for name in sorted((name for name in sizes if sizes[name] >= SHOWN), key=lambda name: -sizes[name]):
        print(f"{sizes[name]:6.0f} MB  {name}")
    print(f"{sum(sizes.values()):6.0f} MB  all {len(sizes)} packages")
    left_out = files.keys() - required(lines, {"sys_platform": "win32"}, set())
    print(f"{sum(sizes[name] for name in left_out):6.0f} MB  of that is not installed on Windows")


if __name__ == "__main__":
    main()
