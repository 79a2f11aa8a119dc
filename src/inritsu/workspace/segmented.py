"""The trusted phone times that the user gave with --segmented."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np

from inritsu.align.config import LONGEST_TO_LEARN_FROM
from inritsu.align.graph import reference_number
from inritsu.arrays import Ints
from inritsu.errors import InputError
from inritsu.formats import segmentation
from inritsu.formats.corpus import find_files
from inritsu.kaldi.datadir import DataDir
from inritsu.signal import audio
from inritsu.storage.files import as_id
from inritsu.utterance import FRAME_SHIFT, SILENCE, Phone, Utterance


class Segmented(Mapping[str, list[Phone]]):
    """The trusted phones of each key that has a file, named by its id or laid out like the recordings."""

    def __init__(self, folder: Path | None, data: DataDir) -> None:
        self._data, self.paths = data, dict[str, Path]()
        if folder is None:
            return
        keys = {name: key for key, name in data.id.items()}
        keys |= {f"{data.speaker[key]}_{name}": key for key, name in data.id.items()}
        paths = find_files(folder, segmentation.EXTENSIONS)
        for path in sorted(paths, key=lambda path: -segmentation.EXTENSIONS.index(path.suffix.lower())):
            speaker = "-".join(path.parent.relative_to(folder.absolute()).parts)
            if key := keys.get(as_id(f"{speaker}_{path.stem}"), keys.get(as_id(path.stem))):
                self.paths[key] = path
        if not self.paths:
            raise InputError(f"no .TextGrid, .lab or .phn file under {folder} is named after an utterance's id")

    def __getitem__(self, key: str) -> list[Phone]:
        path, source = self.paths[key], self._data.source(key)
        return segmentation.read_segmentation(path, self._data.duration[key], audio.sampling_rate(source))

    def frames(self, key: str, count: int) -> Ints | None:
        """Return the trusted phone of each frame, if the key has phones and is short enough to hold the search to."""
        if key not in self or count * FRAME_SHIFT > LONGEST_TO_LEARN_FROM:
            return None
        phones, middles = self[key], (np.arange(count) + 0.5) * FRAME_SHIFT
        at = np.maximum(np.searchsorted([phone.start for phone in phones], middles, "right") - 1, 0)
        numbers = np.array([reference_number(phone.symbol) for phone in phones])
        in_gap = (middles > np.array([phone.end for phone in phones])[at] + FRAME_SHIFT) | (middles < phones[0].start)
        return np.where(in_gap, reference_number(SILENCE), numbers[at])

    def matched(self, key: str, utterance: Utterance) -> list[Phone]:
        """Return the utterance's own phones at the trusted times."""
        ours, theirs = utterance.timed_phones(), [phone for phone in self[key] if phone.end > phone.start]
        wanted = [reference_number(phone.symbol) for phone in ours]
        gaps = [
            Phone(SILENCE, a.end, b.start) for a, b in pairwise([Phone(""), *theirs]) if b.start > a.end + FRAME_SHIFT
        ]
        ending = Phone(SILENCE, min(theirs[-1].end, utterance.duration - FRAME_SHIFT), utterance.duration)
        filled = sorted(theirs + gaps, key=lambda phone: phone.start)
        for phones in (theirs, filled, [*filled, ending]):  # silence may be unlabelled
            if [reference_number(phone.symbol) for phone in phones] == wanted and phones[-1].start < utterance.duration:
                edges = pairwise([0.0, *(phone.start for phone in phones[1:]), utterance.duration])
                return [Phone(phone.symbol, *span) for phone, span in zip(ours, edges, strict=True)]
        raise InputError(
            f"the phones in {self.paths[key]} are not those of the transcript, so they only guided the aligner"
        )

    def __contains__(self, key: object) -> bool:
        return key in self.paths

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self.paths))

    def __len__(self) -> int:
        return len(self.paths)
