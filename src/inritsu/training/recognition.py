"""Recognising speech whose text is known, to calibrate the fit on some speakers and to measure on others."""

import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.align.check import SUSPECT
from inritsu.align.neural.forced import ForcedAligner
from inritsu.arrays import Floats
from inritsu.asr import vad
from inritsu.asr.confidence import Confidence, Evidence
from inritsu.asr.edit_distance import divide, edit_distance
from inritsu.asr.whisper import Hypothesis, Recognised, pack
from inritsu.errors import InputError
from inritsu.formats import jsut_label
from inritsu.formats.labels import Labels
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import read_table
from inritsu.pipeline.clip_lengths import ClipConfig, divided
from inritsu.pipeline.pipeline import Pipeline
from inritsu.pipeline.recognition.fit import measures
from inritsu.pipeline.recognition.judge import Judge, Verdict
from inritsu.pipeline.recognition.plan import Results
from inritsu.pipeline.recognition.transcriber import Transcriber, speech_in
from inritsu.signal.audio import RATE, duration
from inritsu.text.edits import joined
from inritsu.training.phones import corpora
from inritsu.training.phones.corpora import Spoken
from inritsu.utterance import Word

SETS = ("tune", "jsut", "common_voice", "tatoeba", "librispeech")


def spoken_in(folder: Path, name: str, minutes: float) -> list[Spoken]:
    """A sample that is the same on every run, speaker by speaker."""
    if name == "jsut":
        texts, paths = (
            jsut_label.read_texts(folder / "jsut/jsut-label"),
            (folder / "jsut").glob("*/basic5000/wav/*.wav"),
        )
        found = [Spoken("ja", "jsut", path, texts[path.stem]) for path in paths if jsut_label.is_test(path.stem)]
    elif name == "tatoeba":
        texts = read_table(folder / "tatoeba/text")
        found = [Spoken("ja", path.parent.name, path, texts[path.stem]) for path in folder.glob("tatoeba/audio/*/*")]
    else:
        every = (
            corpora.librispeech(folder)
            if name == "librispeech"
            else corpora.common_voice(folder / "common_voice", "ja")
        )
        found = [one for one in every if one.part == ("tune" if name == "tune" else "test")]
    chosen = step.sample({one.path.stem: duration(Source(str(one.path))) for one in found}, 60 * minutes)
    return sorted((one for one in found if one.path.stem in chosen), key=lambda one: (one.speaker, one.path))


def as_take(clips: Iterable[Floats]) -> Floats:
    """At one level, with 0.3 to 1 s of faint noise after each."""
    rng = np.random.default_rng(0)
    pieces = [np.pad(0.5 * clip / np.abs(clip).max(), (0, round(rng.uniform(0.3, 1) * RATE))) for clip in clips]
    take = np.concatenate(pieces)
    return (take + 2e-4 * rng.standard_normal(len(take))).astype(np.float32)


class CachingTranscriber(Transcriber):
    """It keeps Whisper's hypotheses in a folder, since they cost far more than the choice among them."""

    def __init__(self, pipeline: Pipeline, source: str, folder: Path) -> None:
        super().__init__(pipeline, source)
        self._results = Results(folder)
        self.first_choices: dict[bytes, str] = {}  # Whisper's own text of each stretch, by its samples

    def hypotheses(self, stretches: Sequence[Floats]) -> Recognised:
        inputs = [self._source, [zlib.crc32(samples.tobytes()) for samples in stretches]]
        whole, each = self._results.once(inputs, lambda: self.whisper(stretches))
        return Recognised([Hypothesis(*one) for one in whole], [[Hypothesis(*one) for one in own] for own in each])

    def candidates(self, stretches: Sequence[Floats], judges: Sequence[Judge]) -> list[dict[str, float]]:
        found = super().candidates(stretches, judges)
        for samples, texts in zip(stretches, found, strict=True):
            self.first_choices.setdefault(samples.tobytes(), next(iter(texts)))
        return found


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
    edges = divide(reference, texts, np.zeros(len(reference) + 1))
    return [
        edit_distance(text, reference[start:stop]) for text, (start, stop) in zip(texts, pairwise(edges), strict=True)
    ]


def listened(pipeline: Pipeline, samples: Floats) -> ForcedAligner:
    aligner = pipeline.listener
    return ForcedAligner(aligner.model, samples, aligner.config, aligner.hesitations)


def reference_of(pipeline: Pipeline, one: Spoken, folder: Path, forced: ForcedAligner | None = None) -> list[str]:
    """JSUT's is from jsut-label. Any other is its prompt, in the reading that `forced` hears if that counts morae."""
    if one.speaker == "jsut":
        return units(pipeline, _jsut_labels(folder)[one.path.stem].words)
    if not pipeline.language.has_accents:
        return read_aloud(pipeline, one.text)
    assert forced
    return units(pipeline, forced.align(pipeline.analyse(one.text)).utterance(len(forced.samples) / RATE).words)


@cache
def _jsut_labels(folder: Path) -> Labels:
    return jsut_label.read_labels(folder / "jsut/jsut-label")


class Outcome(NamedTuple):
    """Of one clip."""

    units: list[str]
    measures: Floats  # for the calibration
    fit: float  # as a script

    def is_trusted(self, confidence: Confidence) -> bool:
        return min(self.fit, confidence(self.measures)) >= SUSPECT


class Trial(NamedTuple):
    """Of one stretch of speech."""

    alone: list[str]  # the units of Whisper's own choice
    samples: Floats
    verdict: Verdict | None


def trials(transcriber: CachingTranscriber, pipeline: Pipeline, stretches: Sequence[Floats]) -> list[Trial]:
    found = {}
    for numbers in pack([len(samples) / RATE for samples in stretches]):
        own = [stretches[i] for i in numbers]
        transcriber.first_choices = {}
        for i, samples, verdict in zip(numbers, own, transcriber.window(own), strict=True):
            found[i] = Trial(
                read_aloud(pipeline, transcriber.first_choices.get(samples.tobytes(), "")), samples, verdict
            )
    return [trial for _, trial in sorted(found.items())]


def outcome(pipeline: Pipeline, forced: ForcedAligner, text: str, evidence: Evidence) -> Outcome:
    """As stage 3 has it, before it adapts to the speaker."""
    best, check = forced.check(pipeline.analyse(text))
    utterance = best.utterance(len(forced.samples) / RATE)
    measured = measures(check, utterance, evidence, pipeline.language.phonology)
    return Outcome(units(pipeline, utterance.words), measured, check.fit)


def as_clips(
    transcriber: CachingTranscriber, pipeline: Pipeline, clips: Sequence[ForcedAligner]
) -> Iterator[tuple[list[str], Outcome | None]]:
    """For each clip, the units of Whisper's own text, and what becomes of it."""
    speech = [speech_in(forced.samples) for forced in clips]
    done = iter(trials(transcriber, pipeline, [stretch for own in speech for stretch in own]))
    for forced, stretches in zip(clips, speech, strict=True):
        own = [next(done) for _ in stretches]
        alone = [unit for trial in own for unit in trial.alone]
        if verdicts := [trial.verdict for trial in own if trial.verdict]:
            evidence = Evidence.of_all(verdict.evidence for verdict in verdicts)
            yield alone, outcome(pipeline, forced, joined(verdict.text for verdict in verdicts), evidence)
        else:
            yield alone, None


def as_sentences(transcriber: CachingTranscriber, pipeline: Pipeline, take: Floats) -> tuple[list[str], list[Outcome]]:
    """The units of Whisper's own text of a long recording, and the clips that are cut from it."""
    spans = vad.stretches(vad.speech_probabilities([take]), vad.BETWEEN_CLIPS, (0, len(take) / RATE))
    done = trials(transcriber, pipeline, [take[round(start * RATE) : round(end * RATE)] for start, end in spans])
    config = pipeline.config(ClipConfig, "clips.conf")
    outcomes = []
    for _, samples, verdict in done:
        if not verdict:
            continue
        for part in divided(verdict.text, verdict.utterance, config.longest_for(False), config.shortest, True):
            forced = listened(pipeline, samples[round(part.start * RATE) : round(part.end * RATE)])
            outcomes.append(outcome(pipeline, forced, part.text, verdict.evidence))
    return [unit for trial in done for unit in trial.alone], outcomes
