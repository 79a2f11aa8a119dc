"""What stage 7 reads from the stages before it, and where it puts what it makes."""

import shutil
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import numpy as np

from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import get_language
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.models import ISHIKAWA, LOPEZ
from inritsu.prosody.speech import Prosody, observed
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.utterances import finished_utterances

FOLDER = "prosody_model"  # under out/
MODEL = f"{FOLDER}/model.npz"
MIN_TRAINING = 5  # utterances
TEST_MINUTES = 60  # of the test utterances are scored, at most
_MEDIAN_MINUTES = 10  # of each speaker, from which their median F0 is taken


def japanese_config(conf: Path) -> IshikawaConfig:
    return load_config(IshikawaConfig, ISHIKAWA.settings, conf)


def spanish_config(conf: Path) -> LopezConfig:
    return load_config(LopezConfig, LOPEZ.settings, conf)


class ProsodyCorpus:
    """The labelled utterances with their intonation. Speakers are pooled, each relative to their own median F0."""

    def __init__(self, data: DataDir, ali: Path, labels: Path) -> None:
        self.data, self.method = data, get_language(data.language).prosody()
        self._utterances = finished_utterances(data.path, ali, labels)
        self._f0 = read_scp(data.path / "f0.scp")
        self.keys = [key for key in self._utterances if key in self._f0 and key in data.speaker]
        self._medians: dict[str, float] = {}

    @cached_property
    def _by_speaker(self) -> dict[str, list[str]]:
        return self.data.by_speaker(self.keys)

    @property
    def main_speaker(self) -> str:
        return max(self._by_speaker, key=lambda speaker: len(self._by_speaker[speaker]))

    def sample(self, keys: Iterable[str], minutes: float) -> list[str]:
        """Choose about so many minutes of the utterances, so that a job's memory does not grow with the corpus."""
        return step.sample({key: self.data.duration[key] for key in keys}, 60 * minutes)

    def median(self, speaker: str) -> float:
        """Return a speaker's median F0 in Hz."""
        if speaker not in self._medians:
            keys = self.sample(self._by_speaker[speaker], _MEDIAN_MINUTES)
            f0 = np.concatenate([self._f0[key] for key in keys])
            self._medians[speaker] = float(np.median(f0[f0 > 0])) if f0.any() else 1.0  # then none of theirs is read
        return self._medians[speaker]

    def speech(self, key: str) -> Prosody:
        sonorants = self.method.model.sonorants
        return observed(self._utterances[key], self._f0[key], self.median(self.data.speaker[key]), sonorants)

    def usable(self, failed: Path) -> list[str]:
        """Return the keys of the utterances that can be read, and list the others in the table `failed`."""
        return [key for key, _ in step.each(self.keys, self.speech, failed)]

    def read(self, keys: Iterable[str]) -> list[Prosody]:
        return [speech for _, speech in step.each(keys, self.speech)]


def publish(out: Outputs, folder: Path, names: Iterable[str]) -> None:
    """Copy files from a step's own folder to out/prosody_model/."""
    for name in names:
        with out.replacing(f"{FOLDER}/{name}") as path:
            shutil.copyfile(folder / name, path)
