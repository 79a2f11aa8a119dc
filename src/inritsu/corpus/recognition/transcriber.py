"""Write the transcript of speech that has none, for both a recipe and `inritsu.label`."""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np
import soxr

from inritsu.align.check import SUSPECT
from inritsu.arrays import Floats
from inritsu.asr import store, vad
from inritsu.asr.confidence import Evidence, RecognitionMark
from inritsu.asr.whisper import Hypothesis, Whisper, has_gpu
from inritsu.corpus.recognition.judge import Judge
from inritsu.corpus.recognition.requirements import names_prompt, require_recognisable
from inritsu.corpus.recognition.verdict import Verdict
from inritsu.errors import InputError
from inritsu.signal.audio import RATE
from inritsu.text.edits import joined
from inritsu.workspace.models import Models

_SETTLED = 0.6  # a posterior from which the recogniser is not asked again
_SLOWER = 0.9  # the speed at which it hears the speech then, and so makes other mistakes


class Transcriber:
    def __init__(self, models: Models, source: str, threads: int = 1) -> None:
        """`source` names the recogniser, which is loaded only once there is speech for it."""
        require_recognisable(models.language, source)
        self._models, self._source, self._threads = models, source, threads
        self.prompt = names_prompt(models.conf)
        config = replace(models.align_config, accept_fillers=True, free_readings=False)
        self._aligner = replace(models.listener, config=config)

    @cached_property
    def whisper(self) -> Whisper:
        folder = store.fetch(self._source)
        return Whisper(folder, self._source, self._models.language.whisper_code, has_gpu(), self._threads, self.prompt)

    def hypotheses(self, samples: Floats, whole: bool) -> list[Hypothesis]:
        return self.whisper(samples, whole)

    def judge(self, samples: Floats) -> Judge:
        return Judge(self._models, self._aligner.forced(samples))

    def stretch(self, samples: Floats) -> Verdict | None:
        """Recognise up to `vad.LONGEST` seconds. Returns None if they hold no speech that can be made out."""
        if not (judge := self.judge(samples)).hears_speech:
            return None
        verdict = judge(first := self.hypotheses(samples, whole=False))
        fits = verdict is not None and verdict.fit >= SUSPECT
        if verdict and fits and verdict.evidence.posterior >= _SETTLED:
            return verdict
        second = self.hypotheses(soxr.resample(samples, RATE * _SLOWER, RATE), whole=not fits)
        return judge([Hypothesis(text, log_probability - np.log(2)) for text, log_probability in (*first, *second)])

    def fitting(self, samples: Floats) -> str:
        """Return the text of a stretch if it would pass as a script, and otherwise ""."""
        verdict = self.stretch(samples)
        return verdict.text if verdict and verdict.fit >= SUSPECT else ""

    def recording(self, samples: Floats) -> tuple[str, RecognitionMark]:
        """Recognise a whole recording as one text."""
        if not (found := [verdict for stretch in vad.speech_in(samples) if (verdict := self.stretch(stretch))]):
            raise InputError(f"no speech was recognised in it; check that it is spoken {self._models.language.name}")
        evidence = Evidence.of_all(verdict.evidence for verdict in found)
        return joined(verdict.text for verdict in found), RecognitionMark(self._source, evidence)


@lru_cache(maxsize=1)
def loaded_transcriber(models: Models, source: str) -> Transcriber:
    """Load a transcriber for one recording at a time, which uses as many threads as the runtime sees fit."""
    transcriber = Transcriber(models, source, threads=0)
    _ = transcriber.whisper  # so that a fault in it is not blamed on the recording
    return transcriber
