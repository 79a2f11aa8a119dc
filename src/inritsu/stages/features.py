"""Stage 2: cepstra and F0, with each speaker's statistics and range of pitch. It is the same for every language."""

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.step import sample
from inritsu.kaldi.tables import read_table, write_table
from inritsu.record import Record
from inritsu.stages.digests import Digests
from inritsu.stages.executor import require
from inritsu.stages.work import Step, Task
from inritsu.utterance import FRAME_SHIFT
from inritsu.workspace.tiers import CEPSTRA, F0, FAILED_CEPSTRA, FAILED_F0, SAMPLES

_RANGE_SECONDS = 60  # of each speaker, from which the range of F0 is found


class KeepForeignFeatures(Task):
    """Copies aside the features of a data directory from elsewhere, which the aligner cannot use."""

    name, place = "keep_foreign_features", "data"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        data, features = self.workspace.data, CEPSTRA.path(self.workspace)
        require(0, data / "wav.scp")
        if features.exists() and not FAILED_CEPSTRA.path(self.workspace).exists():
            (data / ".backup").mkdir(exist_ok=True)
            backup = tempfile.mkdtemp(prefix="features.", dir=data / ".backup")
            for table in data.glob("*.scp"):
                shutil.copy(table, backup)
            print(f"note: the aligner needs features of its own; the old {features} is now in {backup}")


class Cepstra(Step):
    name, place = "cepstra", "data"
    reads, gives, failed = (SAMPLES,), (CEPSTRA,), FAILED_CEPSTRA

    def inputs(self, digests: Digests) -> object:
        return self.models.features.cepstrum

    def __call__(self, record: Record) -> Record:
        return record.with_tier(CEPSTRA, self.models.features.cepstra(record[SAMPLES]))


class NoteDurations(Task):
    """Writes the table utt2dur, if a data directory from elsewhere lacks it."""

    name, place, needs = "note_durations", "data", (CEPSTRA,)

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        if not (path := self.workspace.data / "utt2dur").exists():
            write_table(path, {key: round(len(self.records[key][CEPSTRA]) * FRAME_SHIFT, 3) for key in keys})


class Normalise(Task):
    """Gathers each speaker's statistics for mean and variance normalisation, into cmvn.scp."""

    name, place, needs, trains = "cmvn", "data", (CEPSTRA,), True

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return digests.corpus(keys, CEPSTRA)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.data / "cmvn.scp", self.workspace.data / "cmvn.ark"]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        from inritsu.signal.cepstra import cmvn_stats

        cepstra = self.records.table(CEPSTRA)
        with archive_writer(self.workspace.data / "cmvn.scp") as write:
            for speaker, own in self.records.data.by_speaker(keys).items():
                write(speaker, np.sum([cmvn_stats(cepstra[key]) for key in own], axis=0))


class FindF0Ranges(Task):
    """Finds the lowest and highest F0 to look for in each speaker, from a sample of their speech."""

    name, place, needs, trains, on_cluster = "f0_range", "data", (CEPSTRA,), True, True

    def groups(self) -> Mapping[str, Sequence[str]]:
        speakers = self.records.data.by_speaker(self.records.having(CEPSTRA))  # whose recordings could be read
        return {name: sample(self.records.durations(keys), _RANGE_SECONDS) for name, keys in speakers.items()}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        return self.models.features.pitch, [digests.audio(self.records.bare[key]) for key in keys]

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.f0_range(group)]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        low, high = self.models.features.f0_range(self.records[key][SAMPLES] for key in keys)
        write_table(self.workspace.f0_range(group), {group: f"{low:.0f} {high:.0f}"})


class ListF0Ranges(Task):
    """Joins the speakers' ranges of F0 into the table spk2f0."""

    name, place, needs, trains = "list_f0_ranges", "data", (CEPSTRA,), True

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        speakers = self.records.data.by_speaker(keys)
        ranges = {speaker: read_table(self.workspace.f0_range(speaker))[speaker] for speaker in speakers}
        write_table(self.workspace.data / "spk2f0", ranges)


class TrackF0(Step):
    name, place = "f0", "data"
    needs, reads, gives, failed = (CEPSTRA,), (SAMPLES,), (F0,), FAILED_F0
    isolate = True

    def inputs(self, digests: Digests) -> object:
        return self.models.features.pitch

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return self.models.f0_ranges.get(record.speaker)

    def __call__(self, record: Record) -> Record:
        features, samples = self.models.features, record[SAMPLES]
        f0_range = self.models.f0_ranges.get(record.speaker) or features.f0_range([samples])
        return record.with_tier(F0, features.f0(samples, f0_range))
