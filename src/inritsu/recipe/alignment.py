"""What the aligner's steps read: a data directory's clips, and the trusted segmentations that the user gave."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from inritsu.align.aligner import Clip
from inritsu.align.graph import reference_number
from inritsu.arrays import Floats, Ints
from inritsu.errors import InputError
from inritsu.formats import segmentation
from inritsu.formats.corpus import as_id, find_files
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.recipe.decoded import samples_of
from inritsu.signal import audio
from inritsu.signal.cepstra import cmvn_affine
from inritsu.utterance import FRAME_SHIFT, SILENCE, Phone, Transcript, Utterance

LONGEST_TO_LEARN_FROM = 40  # seconds; longer utterances are aligned, but would take too much memory in training


class Segmented(Mapping[str, list[Phone]]):
    """The trusted phones of each key that has a file, named by its id or laid out like the recordings."""

    def __init__(self, folder: Path | None, data: DataDir) -> None:
        self._data, self._paths = data, {}
        if folder is None:
            return
        keys = {name: key for key, name in data.id.items()}
        keys |= {f"{data.speaker[key]}_{name}": key for key, name in data.id.items()}
        paths = find_files(folder, segmentation.EXTENSIONS)
        for path in sorted(paths, key=lambda path: -segmentation.EXTENSIONS.index(path.suffix.lower())):
            speaker = "-".join(path.parent.relative_to(folder.absolute()).parts)
            if key := keys.get(as_id(f"{speaker}_{path.stem}"), keys.get(as_id(path.stem))):
                self._paths[key] = path
        if not self._paths:
            raise InputError(f"no .TextGrid, .lab or .phn file under {folder} is named after an utterance's id")

    def __getitem__(self, key: str) -> list[Phone]:
        path, source = self._paths[key], self._data.source(key)
        return segmentation.read_segmentation(path, self._data.duration[key], audio.sampling_rate(source))

    def frames(self, key: str, count: int) -> Ints | None:
        """The trusted phone of each frame, if the key has them and is short enough to hold the search to."""
        if key not in self or count * FRAME_SHIFT > LONGEST_TO_LEARN_FROM:
            return None
        phones, middles = self[key], (np.arange(count) + 0.5) * FRAME_SHIFT
        at = np.maximum(np.searchsorted([phone.start for phone in phones], middles, "right") - 1, 0)
        numbers = np.array([reference_number(phone.symbol) for phone in phones])
        in_gap = (middles > np.array([phone.end for phone in phones])[at] + FRAME_SHIFT) | (middles < phones[0].start)
        return np.where(in_gap, reference_number(SILENCE), numbers[at])

    def matched(self, key: str, utterance: Utterance) -> list[Phone]:
        """The utterance's own phones at the trusted times."""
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
            f"the phones in {self._paths[key]} are not those of the transcript, so they only guided the aligner"
        )

    def __contains__(self, key: object) -> bool:
        return key in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._paths))

    def __len__(self) -> int:
        return len(self._paths)


class Corpus:
    """The utterances that have both cepstra and a transcript."""

    def __init__(self, data: DataDir, segmented: Path | None = None) -> None:
        self.data, self.transcripts = data, Table(data.path / "analysis", Transcript.from_json)
        self.segmented = Segmented(segmented, data)
        self._cepstra, self._cmvn = read_scp(data.path / "feats.scp"), read_scp(data.path / "cmvn.scp")
        self.keys = [key for key in self.transcripts if key in self._cepstra and key in data.speaker]

    def clip(self, key: str) -> Clip:
        return Clip(
            self.transcripts[key],
            self.data.duration[key],
            read_samples=partial(samples_of, self.data, key),
            read_cepstra=partial(self._checked_cepstra, key),
            reference=partial(self.segmented.frames, key),
        )

    def cmvn(self, speaker: str) -> Floats:
        return cmvn_affine(self._cmvn[speaker])

    def short(self, keys: Sequence[str]) -> dict[str, float]:
        """The durations of those that can be learned from."""
        return {key: self.data.duration[key] for key in keys if self.data.duration[key] <= LONGEST_TO_LEARN_FROM}

    def _checked_cepstra(self, key: str) -> Floats:
        cepstra = self._cepstra[key]
        if abs(len(cepstra) * FRAME_SHIFT - self.data.duration[key]) > 0.15:
            raise InputError("its features are not those of its recording at 5 ms; run again from stage 2")
        return cepstra
