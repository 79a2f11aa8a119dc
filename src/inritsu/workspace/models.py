"""Stages 1 to 5. The steps of a recipe call them for each utterance of a table, and `label` for one in memory."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.align.aligner import Aligner, Alignment, Clip
from inritsu.align.check import TranscriptCheck
from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.arrays import Floats
from inritsu.corrections.trusted import Trusted
from inritsu.errors import InputError
from inritsu.hmm.adaptation import apply_affine
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import Language, get_language
from inritsu.languages.language import FrontEnd
from inritsu.recipe.folders import Folders, speaker_path
from inritsu.recipe.speech import labeller_path
from inritsu.signal import pitch
from inritsu.signal.audio import RATE
from inritsu.signal.cepstra import cmvn_affine, cmvn_stats
from inritsu.stages.spoken_language import other_language
from inritsu.text.tags import without_tags
from inritsu.text.unread import unreadable
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.features import Features, Range, read_f0_ranges

if TYPE_CHECKING:
    from inritsu.accent.labellers import Labeller
    from inritsu.align.neural.aligner import NeuralAligner

T = TypeVar("T")
_SAME_VOICE = 0.4  # octaves


class Labelled(NamedTuple):
    utterance: Utterance
    check: TranscriptCheck | None
    model: str  # the name of the acoustic model

    def warnings(self, language: Language) -> list[str]:
        unread, check = unreadable(self.utterance.words), self.check
        if check is None:
            return [unread] if unread else []
        return list(filter(None, [other_language([check], language), check.describe(), unread, *check.audio_faults]))


class Models:
    """It reads each setting and model when a stage first needs it, and may be shared between threads."""

    def __init__(
        self, language: Language, folders: Folders, lexicon: Path | None = None, encoder: str | None = None
    ) -> None:
        """`encoder` overrules the one in the settings."""
        self.language, self.folders, self._lexicon, self._encoder = language, folders, lexicon, encoder
        self._configs: dict[str, Any] = {}
        self.aligner_of = lru_cache(maxsize=16)(self._load_aligner_of)
        self.labeller_of = lru_cache(maxsize=4)(self._load_labeller_of)

    @staticmethod
    def for_step(data: DataDir, conf: Path, lexicon: Path | None = None, **folders: Path) -> Models:
        return Models(get_language(data.language), Folders(conf, data.path, **folders), lexicon)

    def config(self, kind: type[T], name: str) -> T:
        if name not in self._configs:
            self._configs[name] = load_config(kind, name, self.folders.conf)
        return self._configs[name]

    # Stage 1.

    @cached_property
    def front_end(self) -> FrontEnd:
        return self.language.front_end(self.folders.conf, self._lexicon)

    def ready_for_text(self) -> Models:
        """With the front end loaded, so that a fault in a word list is not blamed on a sentence."""
        _ = self.front_end
        return self

    def analyse(self, text: str, trusted: Trusted | None = None) -> Transcript:
        """A trusted label settles the readings and pauses."""
        said = without_tags(text) if self.language.has_model else text  # a lexicon has its own entries for tags
        if said != text and not any(map(str.isalnum, said)):
            raise InputError(f'"{text[:40]}" has no words beside its tags; write what was said, or leave it out')
        transcript = self.front_end(said)
        if trusted and trusted.is_whole:
            transcript = self.language.hesitations.for_label(transcript, trusted.label, self.language.phonology)
        transcript = trusted.constrain(transcript) if trusted else transcript
        return replace(transcript, text=text) if self.language.has_model else transcript

    # Stage 2.

    @cached_property
    def features(self) -> Features:
        return Features.load(self.folders.conf)

    @cached_property
    def f0_ranges(self) -> dict[str, Range]:
        """Of each speaker whom the recipe knows."""
        return read_f0_ranges(self.folders.data) if self.folders.data else {}

    # Stage 3.

    @cached_property
    def align_config(self) -> AlignConfig:
        config = self.config(AlignConfig, "align.conf")
        return replace(config, encoder=self._encoder) if self._encoder else config

    def fetch_encoder(self) -> None:
        from inritsu.align.aligners import fetch_for

        fetch_for(self.language, self.align_config)

    @cached_property
    def aligner(self) -> Aligner:
        """Not yet adapted to a speaker."""
        from inritsu.align.aligners import load_aligner, ready_aligner  # numba is slow to import

        if self.folders.aligner:
            aligner = load_aligner(self.folders.aligner, self.language, self.align_config, self.features.cepstrum)
            return aligner.with_refiner(self._refiner) if self._refiner else aligner
        if ready := ready_aligner(self.language, self.align_config, None, segmented=False, seconds=0):
            return ready
        raise InputError("the aligner has to be trained on a corpus; give a recipe that has run stage 3")

    def _load_aligner_of(self, speaker: str) -> Aligner:
        assert self.folders.ali
        return self.aligner.with_adaptation(speaker_path(self.folders.ali, speaker))

    def align(self, clip: Clip, aligner: Aligner) -> Alignment:
        """`aligner` is adapted to the clip's speaker."""
        return aligner.align(clip)

    @cached_property
    def listener(self) -> NeuralAligner:
        """The shipped model, whichever aligner the recipe has."""
        from inritsu.align.aligners import require_shipped_aligner

        return require_shipped_aligner(self.language, self.align_config)

    def timed(self, samples: Floats, transcript: Transcript) -> Utterance:
        """A quick alignment, to cut by."""
        clip = Clip(transcript, len(samples) / RATE, lambda: samples, lambda: self.features.cepstra(samples))
        return self.listener.align(clip).utterance

    # Stage 4.

    @cached_property
    def refine_config(self) -> RefineConfig:
        config = self.config(RefineConfig, "refine.conf")
        if config.method in ("network", "svm") and not self._refiner:
            raise InputError(
                f"--method={config.method} in conf/refine.conf needs Rendel's aligner and some sentences in"
                " --segmented; or set auto"
            )
        return config

    @cached_property
    def _refiner(self) -> Path | None:
        path = self.folders.refined and self.folders.refined / "refiner.npz"
        return path if path and path.exists() else None

    def require_aligner(self) -> None:
        """Load it and its refiner now, so that a fault in either is not blamed on an utterance."""
        _ = self.aligner, self.refine_config

    def refine(self, utterance: Utterance, clip: Clip, aligner: Aligner) -> Utterance:
        return aligner.refine(utterance, clip, self.refine_config)

    # Stage 5.

    def _load_labeller_of(self, speaker: str) -> Labeller:
        """With no speaker, that of all of them."""
        from inritsu.accent import labellers  # slow to import

        config, (_, data, _, _, _, accent) = self.config(AccentConfig, "accent.conf"), self.folders
        if accent is None:
            return labellers.untrained(config)
        own = labeller_path(accent, DataDir(data), speaker) if data and speaker else None
        return labellers.load(own if own and own.exists() else accent / "model.npz", config)

    def speech(self, utterance: Utterance, samples: Floats, speaker: str) -> Speech:
        """An aligned utterance of one of the recipe's speakers, as stage 5 sees it."""
        self.require_speaker(speaker)
        energy = apply_affine(self._cmvn(speaker), self.features.cepstra(samples))[:, 0]
        return Speech(utterance, speaker, self.features.f0(samples, self.f0_ranges[speaker]), energy)

    def label_accents(self, speech: Speech, trusted: Trusted | None = None) -> Utterance:
        from inritsu.accent import labellers

        def from_audio() -> Utterance:
            return labellers.label(self.labeller_of(speech.speaker), speech)

        return trusted.apply(speech.utterance, from_audio) if trusted else from_audio()

    def predict(self, text: str, speaker: str = "") -> Utterance:
        """Accents from the text alone."""
        from inritsu.accent import labellers

        labeller = self.labeller_of(speaker) if self.folders.accent else None
        utterance = labellers.predict(self.analyse(text), speaker=labeller)
        if unread := unreadable(utterance.words):
            raise InputError(unread)
        return utterance

    # All five.

    def label(self, samples: Floats, transcript: Transcript, speaker: str | None = None) -> Labelled:
        """What the recipe would make of one more recording of `speaker`, without learning from it."""
        clip = Clip(transcript, round(len(samples) / RATE, 6), lambda: samples, lambda: self.features.cepstra(samples))
        if not self.aligner.hears_speech(clip):
            raise InputError("no speech was heard in it; check that it is the right recording")
        speaker, f0_range = self._voice(samples, speaker)
        cmvn = self._cmvn(speaker) if speaker else cmvn_affine(cmvn_stats(clip.cepstra))
        aligner = self.aligner_of(speaker) if speaker and self.folders.ali else self.aligner.for_stranger(clip, cmvn)
        try:
            aligned = self.align(clip, aligner).utterance
        except InputError as error:
            cause = other_language(filter(None, [aligner.check(clip)]), self.language)
            raise InputError(cause or str(error)) from None
        utterance = self.refine(aligned, clip, aligner)
        if self.language.has_accents:
            energy = apply_affine(cmvn, clip.cepstra)[:, 0]
            utterance = self.label_accents(Speech(utterance, speaker, self.features.f0(samples, f0_range), energy))
            phrases = (phrase._replace(confidence=round(phrase.confidence or 0, 4)) for phrase in utterance.phrases)
            utterance = utterance.with_phrases(phrases)
        return Labelled(utterance, aligner.check(clip), aligner.name)

    def require_speaker(self, speaker: str) -> None:
        if not self.f0_ranges:
            raise InputError(f'nothing is known of the speaker "{speaker}"; give a recipe that has run on their speech')
        if speaker not in self.f0_ranges:
            names = list(self.f0_ranges)
            shown = ", ".join(names if len(names) <= 10 else [*names[:10], "…"])
            raise InputError(f'the recipe has no speaker "{speaker}"; choose from {shown}')

    def _voice(self, samples: Floats, speaker: str | None) -> tuple[str, Range]:
        """The speaker and their range of F0. A recipe's only speaker need not be named, if the pitch is theirs."""
        if speaker:
            self.require_speaker(speaker)
            return speaker, self.f0_ranges[speaker]
        if not (self.language.has_accents or len(self.f0_ranges) == 1):
            return "", pitch.WIDEST_RANGE
        own = self.features.f0_range([samples])
        if len(self.f0_ranges) == 1:
            ((speaker, usual),) = self.f0_ranges.items()
            if own == pitch.WIDEST_RANGE or abs(np.log2(np.divide(own, usual)).mean()) < _SAME_VOICE:
                return speaker, usual
        return "", own

    def _cmvn(self, speaker: str) -> Floats:
        assert self.folders.data
        return cmvn_affine(read_scp(self.folders.data / "cmvn.scp")[speaker])
