"""The aligned recordings that the tone network learns from and is measured on."""

import random
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.kaldi.datadir import Source
from inritsu.record import Record
from inritsu.signal.audio import RATE, read_audio
from inritsu.stages.runner import label_record
from inritsu.storage.models import load_model, save_model
from inritsu.tones.cues import Cues
from inritsu.utterance import Utterance
from inritsu.workspace.loading import load
from inritsu.workspace.tiers import CEPSTRA, CHECK, F0, REFINED, SAMPLES
from inritsu_lab.training.phones.corpora import common_voice

WORDS_SPEAKER = "words"
_KIND = "aligned recordings"
_WORDS_TOGETHER = 6  # F0 is standardised within a recording, for which one word is too little


class ToneRecording(NamedTuple):
    speaker: str
    text: str
    samples: Floats


class Aligned(NamedTuple):
    speaker: str
    utterance: Utterance
    f0: Floats
    energy: Floats

    @property
    def cues(self) -> Cues:
        return Cues.of(self.utterance, self.f0, self.energy)


def sentences(corpora: Path) -> Iterator[ToneRecording]:
    for folder in ("zh-CN", "zh-TW"):
        for clip in common_voice(corpora / "languages" / folder, "zh"):
            yield ToneRecording(clip.speaker, clip.text, read_audio(Source(str(clip.path))))


def words(corpora: Path) -> Iterator[ToneRecording]:
    """Yield the isolated words, a few at a time."""
    paths = sorted((corpora / "mandarin_words" / "words").glob("*.mp3"))
    random.Random(0).shuffle(paths)
    for start in range(0, len(paths), _WORDS_TOGETHER):
        own = paths[start : start + _WORDS_TOGETHER]
        samples = np.concatenate([read_audio(Source(str(path))) for path in own])
        yield ToneRecording(WORDS_SPEAKER, "，".join(path.stem for path in own), samples)


def aligned(recordings: Iterable[ToneRecording]) -> Iterator[Aligned]:
    """Take each recording alone through stages 1 to 4, and pass over those whose transcripts are suspect."""
    models = load("zh")
    models.fetch_encoder()
    for speaker, text, samples in recordings:
        record = Record("", text=text, duration=round(len(samples) / RATE, 6)).with_tier(SAMPLES, samples)
        record = label_record(record, models, stages=range(1, 5))
        if REFINED in record and not record[CHECK].suspect:
            yield Aligned(speaker, record[REFINED], record[F0], record[CEPSTRA][:, 0])


def save(path: Path, recordings: Iterable[Aligned]) -> None:
    rows, arrays = [], dict[str, Floats]()
    for i, one in enumerate(recordings):
        rows.append([one.speaker, one.utterance.to_json()])
        arrays |= {f"f0.{i}": one.f0, f"energy.{i}": one.energy}
    save_model(path, _KIND, 1, {"rows": rows}, arrays)


def read(path: Path) -> list[Aligned]:
    header, arrays = load_model(path, _KIND, 1)
    return [
        Aligned(speaker, Utterance.from_json(line), arrays[f"f0.{i}"], arrays[f"energy.{i}"])
        for i, (speaker, line) in enumerate(header["rows"])
    ]
