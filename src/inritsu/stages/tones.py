"""Stage 5 for Mandarin: labelling the tones and breaks that were said, and learning breaks from --labels."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.formats.baker import BakerLabel, read_labels
from inritsu.kaldi.tables import write_table
from inritsu.record import Record
from inritsu.stages.digests import Digests
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import counted, some
from inritsu.workspace.tiers import CEPSTRA, F0, FAILED_HEARING, GIVEN_LABEL, HEARD, REFINED

if TYPE_CHECKING:
    from inritsu.tones.break_training import Example
    from inritsu.tones.cues import Cues

_SPEECH = (REFINED, F0, CEPSTRA)


def _cues(record: Record) -> Cues:
    from inritsu.tones.cues import Cues

    return Cues.of(record[REFINED], record[F0], record[CEPSTRA][:, 0])


class _OfTones(Work):
    place = "accent"

    @property
    def applies(self) -> bool:
        return self.models.language.labeller == "tones"

    @cached_property
    def _labels(self) -> Mapping[str, BakerLabel]:
        """The labels of --labels, by id."""
        return read_labels(path) if (path := self.models.path("labels")) else {}


class FindGivenLabels(_OfTones, Task):
    """Gives each record its label from --labels."""

    name = "find_given_labels"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        found = {key: self._labels.get(record.id) for key, record in self.records.bare.items()}
        rows = {key: json.dumps(label, ensure_ascii=False) for key, label in found.items() if label}
        write_table(GIVEN_LABEL.path(self.workspace), rows)


class TrainBreaks(_OfTones, Task):
    """Learns breaks from --labels. A label that has no recording in the corpus teaches by its text alone."""

    name, needs = "train_breaks", _SPEECH
    trains = True

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        labelled = self.records.having(*_SPEECH, GIVEN_LABEL)
        return digests.files([self.models.path("labels")]), digests.corpus(labelled, *_SPEECH, GIVEN_LABEL)

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.labeller()] if self.models.settings.labels else []

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        if not (examples := list(self._examples())):
            self.workspace.labeller().unlink(missing_ok=True)
            return
        from inritsu.tones import break_training, breaks

        break_training.adapted(breaks.shipped(), examples).save(self.workspace.labeller())
        print(f"  breaks were learned from {self.models.settings.labels}")

    def _examples(self) -> Iterator[Example]:
        keys = {self.records.bare[key].id: key for key in self.records.having(*_SPEECH, GIVEN_LABEL)}
        passed_over = []
        for name, label in self._labels.items():
            try:
                yield from self._examples_of(label, self.records[keys[name]] if name in keys else None)
            except InputError:
                passed_over.append(name)
        if passed_over:
            print(
                f"note: no breaks are learned from {counted(len(passed_over), 'label')} with no #4 at the end, or with"
                f" another text than the transcript: {some(passed_over)}"
            )

    def _examples_of(self, label: BakerLabel, record: Record | None) -> list[Example]:
        """Return an example with the text alone, for `predict`, and one with the audio too if there is any."""
        from inritsu.tones.break_training import Example
        from inritsu.tones.given import Given
        from inritsu.tones.labeller import junctures

        utterance = record[REFINED] if record else self.models.language.predict(self.models.analyse(label.text))
        breaks = Given.of(utterance, "", label).breaks
        if len(breaks) < len(utterance.morae) - 1:
            raise InputError("its breaks are not all marked")
        levels = [breaks[i] for i in sorted(breaks)]
        return [Example(junctures(utterance, cues), levels) for cues in ([None, _cues(record)] if record else [None])]


class LabelTones(_OfTones, Step):
    """Labels a record's tones and breaks from its audio, except where its transcript, a label or marks settle them."""

    name = "label_tones"
    needs, reads, gives, failed = _SPEECH, (GIVEN_LABEL, TRUSTED), (HEARD,), FAILED_HEARING
    records_per_job = 200

    def inputs(self, digests: Digests) -> object:
        return digests.file(self.models.labeller_path(""))

    def inputs_of(self, record: Record, digests: Digests) -> object:
        return record.text

    def load(self) -> None:
        self.models.learned_of("")

    def __call__(self, record: Record) -> Record:
        from inritsu.tones.given import Given
        from inritsu.tones.labeller import label

        aligned, trusted = record[REFINED], record.get(TRUSTED)
        given = Given.of(aligned, record.text, BakerLabel(*record[GIVEN_LABEL]) if GIVEN_LABEL in record else None)
        heard = label(aligned, _cues(record), given, self.models.learned_of(""))
        return record.with_tier(HEARD, trusted.apply(aligned, lambda: heard) if trusted else heard)
