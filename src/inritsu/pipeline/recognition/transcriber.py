"""From speech to text. The steps of a recipe and `inritsu.label` both use it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from inritsu.align.neural.forced import ForcedAligner
from inritsu.arrays import Floats
from inritsu.asr import store, vad
from inritsu.asr.confidence import Evidence, Mark
from inritsu.asr.whisper import Recognised, Whisper, has_gpu, pack
from inritsu.errors import InputError
from inritsu.pipeline.pipeline import Labelled, Pipeline
from inritsu.pipeline.recognition.candidates import candidates
from inritsu.pipeline.recognition.judge import Judge, Verdict
from inritsu.pipeline.recognition.requirements import require_recognisable
from inritsu.signal.audio import RATE
from inritsu.text.edits import joined


class Transcriber:
    def __init__(self, pipeline: Pipeline, source: str, threads: int = 1) -> None:
        """`source` names the recogniser, which is loaded only once there is speech for it."""
        require_recognisable(pipeline.language, source)
        self._pipeline, self._source, self._threads = pipeline, source, threads
        self._aligner = pipeline.listener
        self._config = replace(pipeline.align_config, accept_fillers=True, free_readings=False)

    @cached_property
    def whisper(self) -> Whisper:
        folder = store.fetch(self._source)
        return Whisper(folder, self._source, self._pipeline.language.whisper_code, has_gpu(), self._threads)

    def judge(self, samples: Floats) -> Judge:
        return Judge(self._pipeline, self._forced(samples))

    def _forced(self, samples: Floats) -> ForcedAligner:
        return ForcedAligner(self._aligner.model, samples, self._config, self._aligner.hesitations)

    def window(self, stretches: Sequence[Floats]) -> list[Verdict | None]:
        """Of stretches that fit into one window. None for any that holds no speech, or none that could be made out."""
        judges = {i: judge for i, samples in enumerate(stretches) if (judge := self.judge(samples)).hears_speech}

        def verdicts(numbers: Sequence[int]) -> dict[int, Verdict | None]:
            texts = self.candidates([stretches[i] for i in numbers], [judges[i] for i in numbers])
            return {i: judges[i](own) for i, own in zip(numbers, texts, strict=True)}

        found = verdicts(list(judges)) if judges else {}
        for i in [i for i, verdict in found.items() if verdict is None and len(found) > 1]:
            found |= verdicts([i])  # Whisper sometimes passes over one among others
        return [found.get(i) for i in range(len(stretches))]

    def hypotheses(self, stretches: Sequence[Floats]) -> Recognised:
        return self.whisper(stretches)

    def candidates(self, stretches: Sequence[Floats], judges: Sequence[Judge]) -> list[dict[str, float]]:
        heard, pipeline = [judge.heard for judge in judges], self._pipeline
        return candidates(self.hypotheses(stretches), heard, pipeline.analyse, pipeline.language.phonology)

    def fitting(self, stretches: Sequence[Floats]) -> list[str]:
        """Of one window: each text if it would pass as a script, and otherwise ""."""
        return [
            verdict.text if verdict and self._fits(samples, verdict.text) else ""
            for samples, verdict in zip(stretches, self.window(stretches), strict=True)
        ]

    def _fits(self, samples: Floats, text: str) -> bool:
        _, check = self._forced(samples).check(self._pipeline.analyse(text))
        return not check.suspect

    def recording(self, samples: Floats) -> tuple[str, Mark]:
        """One text for all of it."""
        stretches = speech_in(samples)
        verdicts: dict[int, Verdict | None] = {}
        for numbers in pack([len(stretch) / RATE for stretch in stretches]):
            verdicts |= zip(numbers, self.window([stretches[i] for i in numbers]), strict=True)
        if not (found := [verdict for _, verdict in sorted(verdicts.items()) if verdict]):
            raise InputError(f"no speech was recognised in it; check that it is spoken {self._pipeline.language.name}")
        evidence = Evidence.of_all(verdict.evidence for verdict in found)
        return joined(verdict.text for verdict in found), Mark(self._source, evidence)

    def label(self, samples: Floats, speaker: str | None) -> tuple[str, Labelled]:
        text, mark = self.recording(samples)
        labelled = self._pipeline.label(samples, self._pipeline.analyse(text), speaker)
        assert labelled.check  # the model that judged the text also checks it
        return text, labelled._replace(check=self._pipeline.as_recognised(labelled.check, labelled.utterance, mark))

    def with_wording(self, labelled: Labelled, samples: Floats) -> Labelled:
        """If its transcript is suspect, with the recogniser's as a suggestion."""
        if not (labelled.check and labelled.check.suspect and len(samples) <= vad.LONGEST * RATE):
            return labelled
        return labelled._replace(check=labelled.check.with_wording(*self.fitting([samples])))


@lru_cache(maxsize=1)
def loaded_transcriber(pipeline: Pipeline, source: str) -> Transcriber:
    """For one recording at a time, on as many threads as the runtime sees fit."""
    transcriber = Transcriber(pipeline, source, threads=0)
    _ = transcriber.whisper  # so that a fault in it is not blamed on the recording
    return transcriber


def speech_in(samples: Floats) -> list[Floats]:
    """Of a recording that is one utterance."""
    spans = vad.stretches(vad.speech_probabilities([samples]), vad.WITHIN_CLIP, (0, len(samples) / RATE))
    return [samples[round(start * RATE) : round(end * RATE)] for start, end in spans]
