"""Right and wrong transcripts of real speech, aligned, to calibrate the fit on and to measure it by."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.model import AcousticModel
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.utterance import Transcript
from inritsu.workspace.loading import load
from inritsu_lab.simulation.edits import EDITS, vocabulary_of, with_wrong_mora, with_wrong_word
from inritsu_lab.training.phones.calibration import Trial
from inritsu_lab.training.phones.corpora import Spoken

CONFIG = load_config(AlignConfig, "align.conf")


class TrialMaker:
    """Makes trials from clips of any languages. A wrong word comes from another clip in the same language."""

    def __init__(self, clips: Sequence[Spoken], wrong_morae: bool) -> None:
        self.rng, self._wrong_morae = np.random.default_rng(0), wrong_morae
        self.transcripts: dict[Spoken, Transcript] = {}
        by_language = defaultdict(list)
        for clip in clips:
            with suppress(InputError):
                self.transcripts[clip] = load(clip.language).analyse(clip.text)
                by_language[clip.language].append(self.transcripts[clip])
        self._vocabularies = {language: vocabulary_of(own) for language, own in by_language.items()}
        self._speakers = sorted({clip.speaker for clip in clips})

    def of(
        self, clip: Spoken, condition: str, model: AcousticModel, samples: Floats, transcript: Transcript
    ) -> tuple[ForcedAligner, list[Trial]]:
        """Return the clip's aligner and its trials. The first trial is of `transcript`, the right one."""
        aligner, speaker = ForcedAligner(model, samples, CONFIG), self._speakers.index(clip.speaker)
        right = aligner.gop(aligner.align(transcript))
        trials = [Trial.of(speaker, condition, "", right, right)]
        for fault, text in self._wrong(clip, transcript):
            with suppress(InputError):  # too long for the audio, so there is no doubt
                gop = aligner.gop(aligner.align(load(clip.language).analyse(text)))
                trials.append(Trial.of(speaker, condition, fault, gop, right))
        return aligner, trials

    def _wrong(self, clip: Spoken, transcript: Transcript) -> Iterator[tuple[str, str]]:
        language, vocabulary = load(clip.language).language, self._vocabularies[clip.language]
        for edit in EDITS:
            if text := with_wrong_word(self.rng, clip.text, transcript, edit, vocabulary, language.phonology.separator):
                yield "word", text
            of_morae = self._wrong_morae and language.code == "ja"
            if of_morae and (text := with_wrong_mora(self.rng, clip.text, transcript, edit)):
                yield "mora", text
