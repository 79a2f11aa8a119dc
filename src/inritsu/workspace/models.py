"""The settings and models that the stages work with: a recipe's own, or the shipped ones."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from inritsu.accent.config import AccentConfig
from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_optional_table
from inritsu.languages import DEFAULT, Language, get_language
from inritsu.languages.language import FrontEnd
from inritsu.record import Record
from inritsu.speakers.profiles import SpeakerProfile, read_profiles
from inritsu.text.tags import without_tags
from inritsu.utterance import Transcript
from inritsu.workspace.paths import Workspace
from inritsu.workspace.pronunciations import with_word_list
from inritsu.workspace.settings import Settings

if TYPE_CHECKING:
    from pathlib import Path

    from inritsu.accent.labellers import Labeller
    from inritsu.align.aligner import Aligner
    from inritsu.align.neural.aligner import NeuralAligner
    from inritsu.workspace.features import Features, Range
    from inritsu.workspace.segmented import Segmented

T = TypeVar("T")

_SAME_VOICE = 0.4  # octaves


class Models:
    """Each setting and model is read when it is first needed. Threads may share one `Models`."""

    def __init__(
        self, workspace: Workspace | None, settings: Settings | None = None, encoder: str | None = None
    ) -> None:
        """Prepare to load a recipe's models, or the shipped ones if there is no workspace.

        `encoder` overrules the recipe's encoder and aligner.
        """
        self.workspace, self._encoder = workspace, encoder
        self.settings = settings or (workspace.settings if workspace else Settings())
        self.conf = workspace.conf if workspace else None
        self._configs: dict[str, Any] = {}
        self.forget_trained()

    @staticmethod
    def for_import(lang: str, lexicon: Path | None, conf: Path) -> Models:
        """Return the models for a program of stage 0, which runs before the recipe has any of its own."""
        return Models(Workspace.for_step(Settings(lang, lexicon=str(lexicon or "")), conf=conf))

    def forget_trained(self) -> None:
        """Read the recipe's own models again at their next use, since one has just been trained."""
        for name in ("f0_ranges", "_cmvn_statistics", "aligner", "refine_config"):
            self.__dict__.pop(name, None)
        self.aligner_of = lru_cache(maxsize=16)(self._load_aligner_of)
        self.learned_of = lru_cache(maxsize=4)(self._load_learned_of)
        self.labeller_of = lru_cache(maxsize=4)(self._load_labeller_of)

    @cached_property
    def language(self) -> Language:
        analysed = read_optional_table(self.workspace.data / "language") if self.workspace else {}
        return get_language(self.settings.lang or analysed.get("language", DEFAULT))

    def config(self, kind: type[T], name: str) -> T:
        if name not in self._configs:
            self._configs[name] = load_config(kind, name, self.conf)
        return self._configs[name]

    def path(self, setting: str) -> Path | None:
        """Return the file or folder that a setting such as `lexicon` names, or None if it is not given."""
        return replace(self.workspace or Workspace(), settings=self.settings).setting_path(setting)

    # Text.

    @cached_property
    def front_end(self) -> FrontEnd:
        return with_word_list(self.language.front_end(self.conf, self.path("lexicon")), self.language, self.conf)

    def ready_for_text(self) -> Models:
        """Load the front end now, so that a fault in a word list is not blamed on a sentence."""
        _ = self.front_end
        return self

    def analyse(self, text: str) -> Transcript:
        """Find the words of a text, and the readings that they may have."""
        if not self.language.has_model:  # a lexicon has its own entries for tags
            return self.front_end(text)
        said = without_tags(text)
        if said != text and not any(map(str.isalnum, said)):
            raise InputError(f'"{text[:40]}" has no words beside its tags; write what was said, or leave it out')
        return replace(self.front_end(said), text=text)

    # Speakers.

    @cached_property
    def features(self) -> Features:
        from inritsu.workspace.features import Features  # slow to import

        return Features.load(self.conf)

    @cached_property
    def f0_ranges(self) -> dict[str, Range]:
        """The lowest and highest F0 of each speaker whom the recipe knows."""
        rows = read_optional_table(self.workspace.data / "spk2f0") if self.workspace else {}
        return {speaker: (float(row.split()[0]), float(row.split()[1])) for speaker, row in rows.items()}

    @cached_property
    def _cmvn_statistics(self) -> Any:
        return read_scp(path) if self.workspace and (path := self.workspace.data / "cmvn.scp").exists() else {}

    def cmvn(self, speaker: str) -> Floats | None:
        """Return the affine transform that normalises a speaker's cepstra, or None for a stranger."""
        from inritsu.signal.cepstra import cmvn_affine

        return cmvn_affine(self._cmvn_statistics[speaker]) if speaker in self._cmvn_statistics else None

    @property
    def speaker_profiles(self) -> dict[str, SpeakerProfile]:
        """What is usual for each speaker whom stage 6 has seen."""
        return read_profiles(self.workspace.speaker_profiles) if self.workspace else {}

    def require_speaker(self, speaker: str) -> None:
        if not self.f0_ranges:
            raise InputError(f'nothing is known of the speaker "{speaker}"; give a recipe that has run on their speech')
        if speaker not in self.f0_ranges:
            names = list(self.f0_ranges)
            shown = ", ".join(names if len(names) <= 10 else [*names[:10], "…"])
            raise InputError(f'the recipe has no speaker "{speaker}"; choose from {shown}')

    def likely_speaker(self, samples: Floats) -> str:
        """Return the recipe's only speaker if the recording lies at that speaker's pitch, and otherwise ""."""
        from inritsu.signal.pitch import WIDEST_RANGE

        if len(self.f0_ranges) != 1:
            return ""
        ((speaker, usual),) = self.f0_ranges.items()
        own = self.features.f0_range([samples])
        return speaker if own == WIDEST_RANGE or abs(np.log2(np.divide(own, usual)).mean()) < _SAME_VOICE else ""

    # Alignment.

    @cached_property
    def align_config(self) -> AlignConfig:
        config = self.config(AlignConfig, "align.conf")
        return replace(config, encoder=self._encoder) if self._encoder else config

    @property
    def _aligning(self) -> Workspace | None:
        """The recipe whose aligner counts. Another encoder would not suit that aligner or its adaptations."""
        has_aligner = self.workspace and not self._encoder and self.workspace.aligner_model.exists()
        return self.workspace if has_aligner else None

    def fetch_encoder(self) -> None:
        from inritsu.align.aligners import fetch_for  # numba is slow to import

        fetch_for(self.language, self.align_config)

    @cached_property
    def aligner(self) -> Aligner:
        """The recipe's aligner or else the shipped one, not yet adapted to a speaker."""
        from inritsu.align.aligners import load_aligner, ready_aligner

        if own := self._aligning:
            aligner = load_aligner(own.aligner_model, self.language, self.align_config, self.features.cepstrum)
            return aligner.with_refiner(own.refiner) if own.refiner.exists() else aligner
        if ready := ready_aligner(self.language, self.align_config, None, segmented=False, seconds=0):
            return ready
        raise InputError("the aligner has to be trained on a corpus; give a recipe that has run stage 3")

    def _load_aligner_of(self, speaker: str) -> Aligner | None:
        """Return the aligner as it was adapted to a speaker, or None if it was not."""
        path = self._aligning.adaptation(speaker) if self._aligning and speaker else None
        return self.aligner.with_adaptation(path) if path and path.exists() else None

    @cached_property
    def segmented(self) -> Segmented:
        from inritsu.workspace.segmented import Segmented  # slow to import

        assert self.workspace
        return Segmented(self.path("segmented"), DataDir(self.workspace.data))

    def is_segmented(self, record: Record) -> bool:
        """Whether the user has given trusted phone times for this record of the recipe."""
        return bool(record.key and self.settings.segmented) and record.key in self.segmented

    @cached_property
    def listener(self) -> NeuralAligner:
        """The shipped acoustic model, whichever aligner the recipe has."""
        from inritsu.align.aligners import require_shipped_aligner

        return require_shipped_aligner(self.language, self.align_config)

    @cached_property
    def refine_config(self) -> RefineConfig:
        config = self.config(RefineConfig, "refine.conf")
        if config.method in ("network", "svm") and not (self._aligning and self._aligning.refiner.exists()):
            raise InputError(
                f"--method={config.method} in conf/refine.conf needs Rendel's aligner and some sentences in"
                " --segmented; or set auto"
            )
        return config

    # Accents.

    @property
    def accent_config(self) -> AccentConfig:
        return self.config(AccentConfig, "accent.conf")

    def labeller_path(self, speaker: str) -> Path | None:
        """Return the file of the speaker's own labeller, or else that of the corpus, or None if there is neither."""
        paths = [self.workspace.labeller(speaker), self.workspace.labeller()] if self.workspace else []
        return next((path for path in paths if path.exists()), None)

    def _load_labeller_of(self, speaker: str) -> Labeller:
        from inritsu.accent import labellers  # slow to import

        path = self.labeller_path(speaker)
        return labellers.load(path, self.accent_config) if path else labellers.untrained(self.accent_config)

    def _load_learned_of(self, speaker: str) -> Any:
        """Return what stage 5 has learned of a speaker, in the form that the language takes, or None."""
        path = self.labeller_path(speaker)
        return self.language.load_labeller(path, self.conf) if path else None

    def trained_labeller_of(self, speaker: str) -> Labeller | None:
        return self.labeller_of(speaker) if self.labeller_path(speaker) else None
