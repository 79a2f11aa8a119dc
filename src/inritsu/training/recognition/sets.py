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
from inritsu.formats import jsut_label
from inritsu.formats.labels import Labels
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.pipeline.loading import load
from inritsu.pipeline.pipeline import Pipeline
from inritsu.signal.audio import RATE, duration, read_audio
from inritsu.training.phones import corpora
from inritsu.training.phones.corpora import Spoken
from inritsu.utterance import Word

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


def sample(folder: Path, name: str, minutes: float, encoder: str | None = None) -> tuple[Pipeline, list[Known]]:
    """The pipeline of a set's language, and clips that are the same on every run, speaker by speaker."""
    found = {one.path.stem: one for one in SETS[name](folder)}
    chosen = step.sample({key: duration(Source(str(one.path))) for key, one in found.items()}, 60 * minutes)
    spoken = sorted((found[key] for key in chosen), key=lambda one: (one.speaker, one.path))
    pipeline = load(spoken[0].language, encoder=encoder)
    pipeline.fetch_encoder()
    return pipeline, [_known(pipeline, one, folder) for one in spoken]


def _known(pipeline: Pipeline, one: Spoken, folder: Path) -> Known:
    """JSUT's reference is from jsut-label. Any other is its prompt, in the reading that is heard if morae count."""
    samples = read_audio(Source(str(one.path)))
    if one.speaker == "jsut":
        return Known(samples, units(pipeline, _jsut_labels(folder)[one.path.stem].words))
    if not pipeline.language.has_accents:
        return Known(samples, read_aloud(pipeline, one.text))
    best = pipeline.listener.forced(samples).align(pipeline.analyse(one.text))
    return Known(samples, units(pipeline, best.utterance(len(samples) / RATE).words))


@cache
def _jsut_labels(folder: Path) -> Labels:
    return jsut_label.read_labels(folder / "jsut/jsut-label")


def as_take(clips: Iterable[Floats]) -> Floats:
    """At one level, with 0.3 to 1 s of faint noise after each."""
    rng = np.random.default_rng(0)
    pieces = [np.pad(0.5 * clip / np.abs(clip).max(), (0, round(rng.uniform(0.3, 1) * RATE))) for clip in clips]
    take = np.concatenate(pieces)
    return (take + 2e-4 * rng.standard_normal(len(take))).astype(np.float32)


def units(pipeline: Pipeline, words: Iterable[Word]) -> list[str]:
    """What errors are counted in: morae for a language with accents, and words for any other."""
    if pipeline.language.has_accents:
        return list(pipeline.language.phonology.sounds(words))
    return [part for word in words for part in re.findall(r"\w+", word.surface.lower().replace("'", ""))]


def read_aloud(pipeline: Pipeline, text: str) -> list[str]:
    """With no audio to go by."""
    try:
        return units(pipeline, pipeline.analyse(text).likeliest())
    except InputError:
        return []


def errors_of_each(texts: Sequence[Sequence[str]], reference: Sequence[str]) -> list[int]:
    """Against its own part of the reference."""
    edges = divide(reference, texts)
    return [
        edit_distance(text, reference[start:stop]) for text, (start, stop) in zip(texts, pairwise(edges), strict=True)
    ]
