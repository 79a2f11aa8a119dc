"""What stage 8 keeps under exp/voice, as records for the voice.

The folder has `feats.scp`, `labels` and `vocoder.json` for all speakers. `speakers` gives each a folder, with the lists
`train` and `test` and the models. The main speaker comes first.
"""

import json
import shutil
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table, read_table
from inritsu.signal.world import Features, Vocoder
from inritsu.storage.files import write_lines
from inritsu.synth.example import Example

QUESTIONS = "questions/ja.hed"  # under conf/
_LEAST_SECONDS = 5  # of a speaker's recordings to train on


class Examples(Mapping[str, Example]):
    """The utterances that have features, and labels to go with them."""

    def __init__(self, folder: Path) -> None:
        self._features, self._labels = read_scp(folder / "feats.scp"), Table(folder / "labels", json.loads)
        self.vocoder = Vocoder(**json.loads((folder / "vocoder.json").read_text(encoding="utf-8")))

    def labels(self, key: str) -> list[str]:
        return self._labels[key]["labels"]

    def listed(self, path: Path) -> list[str]:
        """Those that a list such as `train` names."""
        return [key for key in read_table(path) if key in self._labels]

    def __getitem__(self, key: str) -> Example:
        row = self._labels[key]
        features = Features.from_matrix(self._features[key])
        return Example(row["labels"], np.array(row["ends"]), features, self.vocoder.shift)

    def __contains__(self, key: object) -> bool:
        return key in self._labels

    def __iter__(self) -> Iterator[str]:
        return iter(self._labels)

    def __len__(self) -> int:
        return len(self._labels)


def labels_row(example: Example) -> str:
    return json.dumps({"labels": example.labels, "ends": example.ends.tolist()})


def write_vocoder(folder: Path, vocoder: Vocoder) -> None:
    write_lines(folder / "vocoder.json", [json.dumps(asdict(vocoder))])


def voice_folders(folder: Path) -> dict[str, Path]:
    """By speaker, the main one first."""
    return {speaker: folder / name for speaker, name in read_table(folder / "speakers").items()}


def write_plan(folder: Path, training: Mapping[str, Sequence[str]], tests: Mapping[str, Sequence[str]]) -> None:
    """Start afresh. Folders are numbered, since job runners would rewrite a name such as JOBS."""
    shutil.rmtree(folder / "voices", ignore_errors=True)
    names = {speaker: f"voices/{number}" for number, speaker in enumerate(training, 1)}
    for speaker, name in names.items():
        write_lines(folder / name / "train", training[speaker])
        write_lines(folder / name / "test", tests.get(speaker, []))
    write_lines(folder / "speakers", (f"{speaker} {name}" for speaker, name in names.items()))


def choose_training(data: DataDir, keys: Sequence[str], minutes: float, main: str) -> dict[str, list[str]]:
    """What to train on, for each speaker who has enough. `main` comes first, or else the one with the most."""
    groups = data.by_speaker(keys)
    seconds = {s: sum(data.duration[key] for key in own) for s, own in data.by_speaker(data.speaker).items()}
    enough = (s for s, group in groups.items() if sum(data.duration[key] for key in group) >= _LEAST_SECONDS)
    ranked = sorted(enough, key=lambda s: (s != main, -seconds[s], s))
    if not ranked:
        raise InputError(f"no speaker has {_LEAST_SECONDS} s of labelled speech besides the test utterances; add some")
    if main and ranked[0] != main:
        raise InputError(
            f'conf/voice.conf: there is no speaker "{main}" with speech to train on; choose from {", ".join(ranked)}'
        )
    return {s: step.sample({key: data.duration[key] for key in groups[s]}, 60 * minutes) for s in ranked}
