"""What becomes of a recording with no text: from the recogniser alone, and from us."""

import zlib
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.align.check import SUSPECT
from inritsu.arrays import Floats
from inritsu.asr import store, vad
from inritsu.asr.confidence import Confidence, Evidence
from inritsu.asr.whisper import Hypothesis
from inritsu.corpus.clip_lengths import ClipConfig, divided
from inritsu.corpus.recognition.transcriber import Transcriber
from inritsu.errors import InputError
from inritsu.signal.audio import RATE
from inritsu.workspace.cache import Results
from inritsu.workspace.models import Models
from inritsu_lab.training.recognition.sets import read_aloud, units


class Outcome(NamedTuple):
    """What recognition made of one clip."""

    units: list[str]
    evidence: Evidence
    fit: float  # as a script

    def is_trusted(self, confidence: Confidence) -> bool:
        return min(self.fit, confidence(self.evidence)) >= SUSPECT


class Trials(Transcriber):
    """A transcriber that keeps Whisper's hypotheses in a folder, since they cost far more than choosing one."""

    def __init__(self, models: Models, source: str, folder: Path) -> None:
        super().__init__(models, source)
        self._results = Results(folder)

    def hypotheses(self, samples: Floats, whole: bool) -> list[Hypothesis]:
        inputs = [self._source + self.prompt, whole, zlib.crc32(samples.tobytes())]
        return [Hypothesis(*one) for one in self._results.once(inputs, lambda: self.whisper(samples, whole))]

    @cached_property
    def _runtime(self) -> Any:
        from faster_whisper import WhisperModel

        return WhisperModel(str(store.fetch(self._source)), compute_type="int8", cpu_threads=1)

    def alone(self, samples: Floats) -> list[str]:
        """Return the units of what the runtime writes with its own defaults, in the dictionary's likeliest reading."""

        def transcribe() -> list[str]:
            return [one.text for one in self._runtime.transcribe(samples, self._models.language.whisper_code)[0]]

        texts = self._results.once(["alone", self._source, zlib.crc32(samples.tobytes())], transcribe)
        return [unit for text in texts for unit in read_aloud(self._models, text)]

    def as_clip(self, samples: Floats) -> Outcome | None:
        """Recognise one clip. Returns None if the clip gets no text."""
        try:
            text, mark = self.recording(samples)
        except InputError:
            return None
        return self._outcome(samples, text, mark.evidence)

    def as_take(self, samples: Floats) -> list[Outcome]:
        """Recognise a take, and return the outcome of each clip that is cut from it."""
        config, outcomes = self._models.config(ClipConfig, "clips.conf"), []
        for span in vad.stretches(vad.speech_probabilities([samples]), vad.BETWEEN_CLIPS, (0, len(samples) / RATE)):
            if verdict := self.stretch(stretch := _during(samples, *span)):
                parts = divided(verdict.text, verdict.utterance, config.longest_for(False), config.shortest, True)
                for (text, start, end), evidence in zip(parts, verdict.evidence_of(parts), strict=True):
                    outcomes.append(self._outcome(_during(stretch, start, end), text, evidence))
        return outcomes

    def _outcome(self, samples: Floats, text: str, evidence: Evidence) -> Outcome:
        """Align and check a recognised text as stage 3 does, without adapting to the speaker."""
        best, check = self._models.listener.forced(samples).check(self._models.analyse(text))
        return Outcome(units(self._models, best.utterance(len(samples) / RATE).words), evidence, check.fit)


def _during(samples: Floats, start: float, end: float) -> Floats:
    return samples[round(start * RATE) : round(end * RATE)]
