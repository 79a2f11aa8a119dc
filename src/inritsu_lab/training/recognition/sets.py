"""The speech to calibrate and to measure on, and what was said in it."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.asr.edit_distance import divide, edit_distance
from inritsu.errors import InputError
from inritsu.formats.labels import Labels
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import RATE, duration, read_audio
from inritsu.utterance import Word
from inritsu.workspace.loading import load
from inritsu.workspace.models import Models
from inritsu_lab import jsut_label
from inritsu_lab.training.phones import corpora
from inritsu_lab.training.phones.corpora import Spoken

# Those that end in "tune" are to choose settings on.
SETS: dict[str, Callable[[Path], Iterable[Spoken]]] = {
    "jsut": corpora.jsut,
    "common_voice": lambda folder: (one for one in corpora.japanese(folder) if one.part == "test"),
    "common_voice_tune": lambda folder: (one for one in corpora.japanese(folder) if one.part == "tune"),
    "tatoeba": lambda folder: (one for one in corpora.tatoeba(folder) if one.speaker != "yomi"),
    "tatoeba_tune": lambda folder: (one for one in corpora.tatoeba(folder) if one.speaker == "yomi"),
    "librispeech": lambda folder: (one for one in corpora.librispeech(folder) if one.part == "test"),
    "librispeech_tune": lambda folder: (one for one in corpora.librispeech(folder) if one.part == "tune"),
}


class Known(NamedTuple):
    samples: Floats
    reference: list[str]  # its units


def sample(folder: Path, name: str, minutes: float, encoder: str | None = None) -> tuple[Models, list[Known]]:
    """Return the models of a set's language, and a sample of its clips that is the same on every run."""
    found = {one.path.stem: one for one in SETS[name](folder)}
    chosen = step.sample({key: duration(Source(str(one.path))) for key, one in found.items()}, 60 * minutes)
    spoken = sorted((found[key] for key in chosen), key=lambda one: (one.speaker, one.path))
    models = load(spoken[0].language, encoder=encoder)
    models.fetch_encoder()
    return models, [_known(models, one, folder) for one in spoken]


def _known(models: Models, one: Spoken, folder: Path) -> Known:
    """Read a clip with its reference: jsut-label's for JSUT, and otherwise its prompt, as heard if in Japanese."""
    samples = read_audio(Source(str(one.path)))
    if one.speaker == "jsut":
        return Known(samples, units(models, _jsut_labels(folder)[one.path.stem].words))
    if models.language.code != "ja":
        return Known(samples, read_aloud(models, one.text))
    best = models.listener.forced(samples).align(models.analyse(one.text))
    return Known(samples, units(models, best.utterance(len(samples) / RATE).words))


@cache
def _jsut_labels(folder: Path) -> Labels:
    return jsut_label.read_labels(folder / "jsut/jsut-label")


def as_take(clips: Iterable[Floats]) -> Floats:
    """Join clips into a take at one level, with 0.3 to 1 s of faint noise after each."""
    rng = np.random.default_rng(0)
    pieces = [np.pad(0.5 * clip / np.abs(clip).max(), (0, round(rng.uniform(0.3, 1) * RATE))) for clip in clips]
    take = np.concatenate(pieces)
    return (take + 2e-4 * rng.standard_normal(len(take))).astype(np.float32)


def units(models: Models, words: Iterable[Word]) -> list[str]:
    """Return the units in which errors are counted: morae in Japanese, and words in any other language."""
    if models.language.code == "ja":
        return list(models.language.phonology.sounds(words))
    return [part for word in words for part in re.findall(r"\w+", word.surface.lower().replace("'", ""))]


def read_aloud(models: Models, text: str) -> list[str]:
    """Return the units of a text in its likeliest reading, with no audio to go by."""
    try:
        return units(models, models.analyse(text).likeliest())
    except InputError:
        return []


def errors_of_each(texts: Sequence[Sequence[str]], reference: Sequence[str]) -> list[int]:
    """Count the errors of each part against its own stretch of the reference."""
    edges = divide(reference, texts)
    return [
        edit_distance(text, reference[start:stop]) for text, (start, stop) in zip(texts, pairwise(edges), strict=True)
    ]
