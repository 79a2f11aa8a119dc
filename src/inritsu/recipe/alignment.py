"""What the aligner's steps read: a data directory's takes, and the trusted segmentations that the user gave."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from inritsu.align.aligners import load_aligner
from inritsu.align.model import AcousticModel
from inritsu.align.network import reference_number
from inritsu.align.refine.evidence import Evidence
from inritsu.align.speaker import Speaker
from inritsu.arrays import Floats, Ints
from inritsu.errors import InputError
from inritsu.formats import segmentation
from inritsu.formats.corpus import as_id, find_files
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.signal import audio
from inritsu.signal.cepstra import cmvn_affine
from inritsu.utterance import FRAME_SHIFT, SILENCE, Phone, Transcript, Utterance

LONGEST_TO_LEARN_FROM = 40  # seconds; longer utterances are aligned, but would take too much memory in training


class Corpus:
    """The utterances that have both cepstra and a transcript."""

    def __init__(self, data: DataDir) -> None:
        self.data, self.transcripts = data, Table(data.path / "analysis", Transcript.from_json)
        self._cepstra, self._cmvn = read_scp(data.path / "feats.scp"), read_scp(data.path / "cmvn.scp")
        self.keys = [key for key in self.transcripts if key in self._cepstra and key in data.speaker]

    def cepstra(self, key: str) -> Floats:
        cepstra = self._cepstra[key]
        if abs(len(cepstra) * FRAME_SHIFT - self.data.duration[key]) > 0.15:
            raise InputError("its features are not those of its recording at 5 ms; run again from stage 2")
        return cepstra

    def speaker(self, name: str) -> Speaker:
        return Speaker(cmvn_affine(self._cmvn[name]))

    def short(self, keys: Sequence[str]) -> dict[str, float]:
        """The durations of those that can be learned from."""
        return {key: self.data.duration[key] for key in keys if self.data.duration[key] <= LONGEST_TO_LEARN_FROM}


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


def speaker_path(ali: Path, speaker: str) -> Path:
    return ali / "speakers" / f"{as_id(speaker)}.npz"


class Aligned:
    """What stage 3 wrote, as evidence about boundaries."""

    def __init__(self, data: DataDir, aligner: Path, ali: Path) -> None:
        self.utterances, self._corpus = Table(ali / "utterances", Utterance.from_json), Corpus(data)
        self.model = load_aligner(aligner / "model.npz")
        self._speaker = lru_cache(maxsize=16)(lambda name: Speaker.load(speaker_path(ali, name)))

    def evidence(self, key: str, phones: list[Phone]) -> Evidence:
        """Only for Rendel's aligner."""
        assert isinstance(self.model, AcousticModel)
        data = self._corpus.data
        samples = audio.read_audio(data.source(key))
        return Evidence(self.model, self._speaker(data.speaker[key]), samples, self._corpus.cepstra(key), phones)
