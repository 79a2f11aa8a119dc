"""What stage 8 keeps under exp/voice, as records for the voice.

The folder has `feats.scp`, `labels` and `vocoder.json` for all speakers. `speakers` gives each a folder, with the lists
`train` and `test` and the models. The main speaker comes first.
"""

import json
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table, read_table
from inritsu.signal.world import Vocoder, VocoderFeatures
from inritsu.storage.files import write_lines
from inritsu.synth.example import Statistics, VoiceExample, unpack
from inritsu.synth.streams import FeatureStream, all_streams

QUESTIONS = "questions/ja.hed"  # under conf/
_LEAST_SECONDS = 5  # of a speaker's recordings to train on


class VoiceExamples(Mapping[str, VoiceExample]):
    """The utterances that have features, and labels to go with them."""

    def __init__(self, folder: Path) -> None:
        self._features = read_scp(folder / "feats.scp")
        self._labels = Table(folder / "labels", json.loads)
        self.vocoder = Vocoder(**json.loads((folder / "vocoder.json").read_text(encoding="utf-8")))

    def labels(self, key: str) -> list[str]:
        return self._labels[key]["labels"]

    def listed(self, path: Path) -> list[str]:
        """Return the keys that a list such as `train` names, and that have features."""
        return [key for key in read_table(path) if key in self._labels]

    def __getitem__(self, key: str) -> VoiceExample:
        row = self._labels[key]
        features = VocoderFeatures.from_matrix(self._features[key])
        return VoiceExample(row["labels"], np.array(row["ends"]), features, self.vocoder.shift)

    def __contains__(self, key: object) -> bool:
        return key in self._labels

    def __iter__(self) -> Iterator[str]:
        return iter(self._labels)

    def __len__(self) -> int:
        return len(self._labels)


class Training:
    """Voices that are trained together, each in a folder of its own with the list `train`.

    Their statistics share the table stats.scp in the folder `work`, under keys that begin with the voice's number.
    """

    def __init__(self, feats: Path, work: Path, folders: Sequence[Path]) -> None:
        self.examples = VoiceExamples(feats)
        self.streams = all_streams(self.examples.vocoder.cepstra)
        self.stats_path = work / "stats.scp"
        self.folders = {f"{number:06}": folder for number, folder in enumerate(folders)}

    def keys(self, voice: str) -> list[str]:
        """Return the keys of the utterances that a voice trains on."""
        path = self.folders[voice] / "train"
        if not (keys := self.examples.listed(path)):
            raise InputError(f"{path} lists no utterance that has features; run again from stage 8")
        return sorted(keys)

    def share(self, job: step.Job) -> dict[str, list[str]]:
        """Return this job's share of the training utterances, by voice."""
        shares: dict[str, list[str]] = {}
        for name in job.share(self.stats_key(voice, key) for voice in self.folders for key in self.keys(voice)):
            voice, _, key = name.partition("/")
            shares.setdefault(voice, []).append(key)
        return shares

    @staticmethod
    def stats_key(voice: str, key: str) -> str:
        return f"{voice}/{key}"

    def labels(self, voice: str) -> list[list[str]]:
        """Return the full-context labels of each of a voice's utterances."""
        return [self.examples.labels(key) for key in self.keys(voice)]

    def statistics(self, voice: str) -> Iterator[Statistics]:
        """Yield the statistics of each of a voice's utterances, read one at a time."""
        return (unpack(self._stats[self.stats_key(voice, key)], self.streams) for key in self.keys(voice))

    def tree_path(self, voice: str, stream: FeatureStream, state: int) -> Path:
        return self.folders[voice] / "trees" / f"{state}.{stream.name}.npz"

    @cached_property
    def _stats(self) -> Mapping[str, Floats]:
        return read_scp(self.stats_path)


def labels_row(example: VoiceExample) -> str:
    return json.dumps({"labels": example.labels, "ends": example.ends.tolist()})


def write_vocoder(folder: Path, vocoder: Vocoder) -> None:
    write_lines(folder / "vocoder.json", [json.dumps(asdict(vocoder))])


def voice_folders(folder: Path) -> dict[str, Path]:
    """Return each speaker's folder, the main speaker's first."""
    return {speaker: folder / name for speaker, name in read_table(folder / "speakers").items()}


def write_plan(folder: Path, training: Mapping[str, Sequence[str]], tests: Mapping[str, Sequence[str]]) -> None:
    """Write each voice's lists afresh. Folders are numbered, since job runners would rewrite a name such as JOBS."""
    shutil.rmtree(folder / "voices", ignore_errors=True)
    names = {speaker: f"voices/{number}" for number, speaker in enumerate(training, 1)}
    for speaker, name in names.items():
        write_lines(folder / name / "train", training[speaker])
        write_lines(folder / name / "test", tests.get(speaker, []))
    write_lines(folder / "speakers", (f"{speaker} {name}" for speaker, name in names.items()))


def choose_training(data: DataDir, keys: Sequence[str], minutes: float, main: str) -> dict[str, list[str]]:
    """Choose training utterances for each speaker who has enough. `main`, or the speaker with most, comes first."""

    def seconds(utterances: Sequence[str]) -> float:
        return sum(data.duration[key] for key in utterances)

    usable, recorded = data.by_speaker(keys), data.by_speaker(data.speaker)
    enough = [speaker for speaker, own in usable.items() if seconds(own) >= _LEAST_SECONDS]
    ranked = sorted(enough, key=lambda speaker: (speaker != main, -seconds(recorded[speaker]), speaker))
    if not ranked:
        raise InputError(f"no speaker has {_LEAST_SECONDS} s of labelled speech besides the test utterances; add some")
    if main and ranked[0] != main:
        raise InputError(
            f'conf/voice.conf: there is no speaker "{main}" with speech to train on; choose from {", ".join(ranked)}'
        )
    return {
        speaker: step.sample({key: data.duration[key] for key in usable[speaker]}, 60 * minutes) for speaker in ranked
    }
