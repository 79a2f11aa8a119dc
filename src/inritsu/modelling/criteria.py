"""The files that stage 9 keeps under exp/criteria: the data that all conditions share, and each one's labels."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from inritsu.formats.questions import Question, answer
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.tables import Table
from inritsu.modelling.voice import VoiceExamples, voice_folders
from inritsu.synth.comparison import BASELINE, ConditionLabels, Contexts, TrainingSet, trials
from inritsu.synth.config import CriteriaConfig
from inritsu.synth.example import VoiceExample
from inritsu.utterance import Utterance


def labellings_row(labellings: Mapping[str, ConditionLabels]) -> str:
    return json.dumps(labellings)


def phrasings_row(phrasings: Mapping[str, Utterance]) -> str:
    return json.dumps({name: utterance.to_json() for name, utterance in phrasings.items()}, ensure_ascii=False)


class Shared:
    """The tables that steps/criteria/prepare_criteria.py wrote into `folder`, for the voices of stage 8."""

    def __init__(self, voices: Path, folder: Path) -> None:
        self._voices = voices
        self._examples = VoiceExamples(voices)
        self._labellings = Table(folder / "labellings", json.loads)
        self._phrasings = Table(folder / "phrasings", json.loads)
        self.statistics = read_scp(folder / "stats.scp")  # the statistics of log F0, for each phone
        self.durations = read_scp(folder / "durations.scp")  # the recorded frames of each state

    @property
    def conditions(self) -> list[str]:
        return list(next(iter(self._labellings.values())))

    def trials(self, config: CriteriaConfig) -> dict[str, list[TrainingSet]]:
        """Return the training sets of each speaker who has enough sentences."""
        found = {}
        for speaker, folder in voice_folders(self._voices).items():
            lists = (self._examples.listed(folder / name) for name in ("train", "test"))
            train, test = ([key for key in keys if key in self._labellings] for keys in lists)
            found[speaker] = list(trials(train, test, config))
        return {speaker: own for speaker, own in found.items() if own}

    def phrasings(self, key: str) -> dict[str, Utterance]:
        return {name: Utterance.from_json(line) for name, line in self._phrasings[key].items()}

    def recording(self, key: str) -> tuple[Utterance, VoiceExample]:
        """Return a recording's baseline labels, which every condition's HL errors are counted against, and features."""
        return Utterance.from_json(self._phrasings[key][BASELINE]), self._examples[key]

    def contexts(self, condition: str, keys: Sequence[str], questions: Sequence[Question]) -> dict[str, Contexts]:
        own = [ConditionLabels(*self._labellings[key][condition]) for key in keys]
        answers = answer(questions, [label for one in own for label in one.labels])
        parts = np.split(answers, np.cumsum([len(one.labels) for one in own])[:-1])
        return {key: Contexts(part, np.array(one.classes)) for key, one, part in zip(keys, own, parts, strict=True)}
