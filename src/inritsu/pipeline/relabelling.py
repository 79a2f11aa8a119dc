"""Stages 1 to 5 for a few utterances of a finished recipe, with the models that it has. The other rows stay."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from inritsu.align.aligner import Alignment
from inritsu.arrays import Floats
from inritsu.corpus.recognised import read_marks
from inritsu.corrections.trusted import Trusted
from inritsu.hmm.topology import POSITIONS
from inritsu.kaldi import step
from inritsu.kaldi.archive import Array, archive_writer
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import patch_table, read_table
from inritsu.recipe.alignment import Corpus
from inritsu.recipe.speech import LABEL_ARCHIVES, SpeechTable, label_writer
from inritsu.signal.audio import read_audio
from inritsu.utterance import Utterance
from inritsu.workspace.models import Models

T = TypeVar("T")


class Relabelling:
    """Each stage takes the rows of the `stale` keys out of its tables, and puts in new ones for the `keys`."""

    def __init__(self, models: Models, recipe: Path, trusted: Mapping[str, Trusted]) -> None:
        self._models, self._trusted = models, trusted
        self._data = DataDir(recipe / "data/train")
        self._ali, self._refined, self._accent = (recipe / "exp" / name for name in ("ali", "refined", "accent"))
        parts = (path.name for folder in (self._data.path, self._ali, self._accent) for path in folder.glob("jobs/*"))
        number = 1 + max((int(found[1]) for name in parts if (found := re.search(r"\.(\d+)\.ark$", name))), default=0)
        self._job = step.Job(number, number)  # so that its archives replace none that are in use

    def analyse(self, keys: Iterable[str], stale: Collection[str]) -> None:
        def work(key: str) -> str:
            return self._models.analyse(self._data.text[key], self._trusted.get(key)).to_json()

        analyses = self._each(keys, work, self._data.path / "failed_text", stale)
        patch_table(self._data.path / "analysis", stale, analyses)

    def compute_features(self, keys: Iterable[str], stale: Collection[str]) -> None:
        data, features = self._data, self._models.features

        def work(key: str) -> tuple[Floats, Floats]:
            self._models.require_speaker(data.speaker[key])
            samples = read_audio(data.source(key))
            return features.cepstra(samples), features.f0(samples, self._models.f0_ranges[data.speaker[key]])

        found = self._each(keys, work, data.path / "failed_mfcc", stale)
        self._patch_archive(data.path / "feats.scp", stale, {key: cepstra for key, (cepstra, _) in found.items()})
        self._patch_archive(data.path / "f0.scp", stale, {key: f0 for key, (_, f0) in found.items()})
        patch_table(data.path / "failed_f0", stale, {})

    def align(self, keys: Collection[str], stale: Collection[str]) -> None:
        """And refine."""
        corpus, models, marks, checks = Corpus(self._data), self._models, read_marks(self._data), {}

        def work(key: str) -> tuple[Alignment, Utterance]:
            aligner, clip = models.aligner_of(self._data.speaker[key]), corpus.clip(key)
            if check := aligner.check(clip):
                mark = marks.get(key)
                checks[key] = (check.as_recognised(mark.recogniser, mark.confidence) if mark else check).to_json()
            alignment = models.align(clip, aligner)
            return alignment, models.refine(alignment.utterance, clip, aligner)

        found = self._each((key for key in corpus.keys if key in keys), work, self._ali / "failed", stale)
        aligned = {key: alignment for key, (alignment, _) in found.items()}
        states = {key: one.states[:, 1] * POSITIONS + one.states[:, 3] for key, one in aligned.items()}
        measures = {key: " ".join(f"{value:.3f}" for value in fit) for key, (_, _, fit) in aligned.items()}
        self._patch_archive(self._ali / "ali.scp", stale, states)
        patch_table(self._ali / "utterances", stale, {key: one.utterance.to_json() for key, one in aligned.items()})
        patch_table(self._ali / "misfit", stale, measures)
        if (self._ali / "verdicts").exists() and (self._ali / "verdicts").stat().st_size:
            patch_table(self._ali / "verdicts", stale, checks)
        patch_table(self._refined / "utterances", stale, {key: one.to_json() for key, (_, one) in found.items()})
        patch_table(self._refined / "failed", stale, {})

    def label_accents(self, keys: Collection[str], stale: Collection[str]) -> None:
        speech = SpeechTable(self._data, self._refined)

        def work(key: str) -> Utterance:
            return self._models.label_accents(speech[key], self._trusted.get(key))

        labelled = self._each((key for key in speech if key in keys), work, self._accent / "failed", stale)
        with label_writer(self._accent, self._job) as write:
            for key, utterance in labelled.items():
                write(key, utterance)
        for name in LABEL_ARCHIVES:
            self._merge(self._accent / name, stale)

    def _each(
        self, keys: Iterable[str], work: Callable[[str], T], failed: Path, stale: Collection[str]
    ) -> dict[str, T]:
        done = dict(step.each(sorted(keys), work, self._job.output(failed)))
        self._merge(failed, stale)
        return done

    def _patch_archive(self, scp: Path, stale: Collection[str], arrays: Mapping[str, Array]) -> None:
        with archive_writer(self._job.output(scp)) as write:
            for key, array in arrays.items():
                write(key, array)
        self._merge(scp, stale)

    def _merge(self, table: Path, stale: Collection[str]) -> None:
        patch_table(table, stale, read_table(self._job.output(table)))
