"""A bank of encoded examples on disk, since running the encoder costs more than a pass of training."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.align.neural.encoder.run import WINDOW, Encoder
from inritsu.align.neural.features import STEP_SECONDS
from inritsu.arrays import Floats, Ints
from inritsu.storage.files import replacing, write_lines
from inritsu_lab.training.phones.examples import Examples

# Frames of 10 ms in an example, and the share of the speech that has that length. The encoder hears its own position.
_LENGTHS = {160: 0.1, 400: 0.3, 720: 0.35, 2 * WINDOW: 0.25}
_ARRAYS = ("encoded", "features", "labels")


class Shelf(NamedTuple):
    """A set of encoded examples of one length, for one inventory of outputs."""

    inventory: str
    trusted: bool  # the examples' times are good enough not to be realigned
    languages: list[str]  # the language of each example; empty where nobody speaks
    encoded: Floats  # (examples, frames of 20 ms, channels)
    features: Floats  # (examples, frames of 10 ms, bands)
    labels: Ints  # (examples, frames of 10 ms, 2)


def fill(
    folder: Path,
    examples: Examples,
    encoder: Encoder,
    hours: float,
    language_of: Callable[[str], str],
    **header: object,
) -> None:
    """Write `hours` of encoded examples into `folder`, as one shelf for each length.

    `language_of` gives a speaker's language. `header` has the shelves' `inventory` and `trusted`.
    """
    for frames, share in _LENGTHS.items():
        count = max(round(share * hours * 3600 / (frames * STEP_SECONDS)), 1)
        languages, rows = [], []
        for _ in range(count):
            speaker, samples, features, labels = examples.example(frames)
            languages.append(language_of(speaker) if speaker else "")
            rows.append((encoder(samples).astype(np.float16), features.astype(np.float16), labels.astype(np.int16)))
        for name, arrays in zip(_ARRAYS, zip(*rows, strict=True), strict=True):
            with replacing(folder / str(frames) / f"{name}.npy") as path, path.open("wb") as file:
                np.save(file, np.stack(arrays))
        write_lines(folder / str(frames) / "header.json", [json.dumps(header | {"languages": languages})])
        print(f"{count} examples of {frames * STEP_SECONDS:.1f} s", flush=True)


def shelves(folder: Path) -> Iterator[Shelf]:
    """Yield every shelf under the folder. Changes to a shelf's labels stay in memory."""
    for path in sorted(folder.rglob("header.json")):
        arrays = {name: np.load(path.with_name(f"{name}.npy"), mmap_mode="c") for name in _ARRAYS}
        yield Shelf(**json.loads(path.read_text(encoding="utf-8")), **arrays)
