"""Choosing the utterances of an export, and writing its folder."""

import re
import shutil
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from inritsu.errors import InputError
from inritsu.exports import conditions, coverage, mend_paths, validation
from inritsu.exports.candidates import Candidate, Reason
from inritsu.exports.conditions import Selection
from inritsu.exports.levelling import level
from inritsu.exports.selection import Bound
from inritsu.exports.toolkits.toolkit import SETS, TRAIN, VALIDATION, Dataset, ExportedClip, Toolkit
from inritsu.exports.trimming import remeasured, trimmed
from inritsu.exports.writers import Export
from inritsu.kaldi.tables import read_optional_table
from inritsu.record import DROPPED
from inritsu.signal.audio import to_wave
from inritsu.storage.files import digest, digest_of_bytes, printable, write_lines, write_tsv
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import MEASURES, left_out

LEFT_OUT = "left out"
_NO_LABELS = "no labels"
_MOST_HELD_OUT = 1 / 3  # of --minutes


@dataclass(frozen=True)
class Options:
    """The options of `inritsu export`."""

    speakers: Sequence[str] = ()
    bounds: Sequence[Bound] = ()
    everything: bool = False
    minutes: float | None = None
    validation: int | None = None
    loudness: float | None = -23.0
    rate: int | None = None

    @property
    def of_validation(self) -> str:
        """The options on which the validation set depends, in words."""
        words = [
            *(f"--speaker {name}" for name in sorted(self.speakers)),
            *(f"{least:g}<={measure}<={most:g}" for measure, least, most in sorted(self.bounds)),
            *["--all"] * self.everything,
            *[f"--validation {self.validation}"] * (self.validation is not None),
        ]
        return " ".join(words)


class Exporter:
    """Takes the records of a recipe through `select`, `divide` and `write`, and keeps the reason for each left out."""

    def __init__(self, records: Records, toolkit: Toolkit, options: Options) -> None:
        self._records, self._toolkit, self._options = records, toolkit, options
        self.selection = self._labelled()
        self.held_out: list[Candidate] = []  # for validation, even where --minutes has no room for some
        self.limited = self.quieter = 0  # how many clips had peaks turned down, and how many fell short even so

    def _export(self, key: str) -> Export:
        return Export(self._records[key], self._toolkit.language, self._toolkit.config)

    def _labelled(self) -> Selection:
        workspace, selection = self._records.workspace, Selection([])
        for record in self._records.in_id_order(self._records):
            if record.status == DROPPED:
                selection.left_out[record.id] = Reason("dropped in the editor")
            elif left_out(record) or MEASURES not in record:
                selection.left_out[record.id] = Reason(_NO_LABELS, left_out(record))
            else:
                selection.chosen.append(Candidate.of(self._export(record.key), self._toolkit))
        imported = {record.id for record in self._records.bare.values()}
        for name, reason in read_optional_table(workspace.data / "failed_import").items():
            if name not in imported:
                selection.left_out[name] = Reason(_NO_LABELS, reason)
        if not selection.chosen:
            causes = Counter(reason.cause for reason in selection.left_out.values())
            counts = "; ".join(f"{cause}: {count}" for cause, count in causes.items())
            raise InputError(f"nothing is left to export ({counts}); see {workspace.out.absolute() / 'failed.tsv'}")
        return selection

    def select(self) -> str:
        """Apply the options and the default conditions, and return any advice about the default ones."""
        conditions.apply_options(self.selection, self._options.speakers, self._options.bounds, self._toolkit)
        before = replace(self.selection)
        if not self._options.everything:
            conditions.apply_defaults(self.selection, self._toolkit)
        return conditions.advice_on_defaults(before, self.selection)

    def divide(self, earlier: validation.Held) -> None:
        """Set the validation set aside, and then keep what --minutes has room for."""
        self.held_out = validation.hold_out(self.selection.chosen, self._options.validation, earlier)
        if self._options.minutes is None or (seconds := 60 * self._options.minutes) >= self.selection.seconds:
            return
        held = set(self.held_out)
        others = [one for one in self.selection.chosen if one not in held]
        sounds = {one: coverage.sounds_of(self._export(one.record.key)) for one in others}
        watched = validation.within(self.held_out, _MOST_HELD_OUT * seconds)
        trained = coverage.cover(sounds, seconds - sum(one.seconds for one in watched))
        kept, reason = {*trained, *watched} if trained else set(), Reason(f"beyond --minutes {self._options.minutes:g}")
        self.selection.require(lambda one: None if one in kept else reason, "give more minutes")

    def write(self, draft: Path, folder: Path, rate: int) -> Dataset:
        """Write the export into `draft`, for a life under the name `folder`."""
        sets, held, digests = {name: list[ExportedClip]() for name in SETS}, set(self.held_out), []
        for one in self.selection.chosen:
            set_name = VALIDATION if one in held else TRAIN
            file = f"{self._toolkit.audio_folder(set_name)}/{_file_name(one.id)}"
            try:
                clip, wave = self._clip(one, file, rate)
            except InputError as error:
                self.selection.left_out[one.id] = Reason("could not be written", printable(str(error)))
                continue
            (draft / file).parent.mkdir(exist_ok=True)
            (draft / file).write_bytes(wave)
            sets[set_name].append(clip)
            digests.append(digest(set_name, clip, digest_of_bytes(wave)))
        if not sets[TRAIN]:
            first = next(one.id for one in self.selection.chosen if one not in held)
            raise InputError(f"nothing is left to train on. The first clip {self.selection.left_out[first]}")
        dataset = Dataset(folder, rate, sets, digest(digests))
        self._toolkit.write(dataset, draft)
        _write_selection(draft, dataset, self.selection.left_out)
        _write_instructions(draft, dataset, self._toolkit)
        return dataset

    def _clip(self, one: Candidate, file: str, rate: int) -> tuple[ExportedClip, bytes]:
        source = replace(self._export(one.record.key), config=replace(self._toolkit.config, rate=rate))
        labels, samples = trimmed(source)
        if not samples.any():
            raise InputError("it is silent where its labels have speech")
        if self._options.loudness is not None:
            samples, loudness, is_limited, is_quieter = level(samples, rate, self._options.loudness)
            labels = remeasured(labels, loudness=loudness)
            self.limited += is_limited
            self.quieter += is_quieter
        clip = ExportedClip(one.id, one.speaker, file, len(samples) / rate, self._toolkit.labels(labels))
        return clip, to_wave(samples, rate)


def _file_name(name: str) -> str:
    """Name the audio of an id, with nothing that would break a list or hide the file.

    >>> _file_name("take_1"), _file_name("a|b")[:4]
    ('take_1.wav', 'a_b-')
    """
    safe = re.sub(r'^\.|[|"]', "_", name)
    return f"{name}.wav" if safe == name else f"{safe}-{digest(name)[:6]}.wav"


def _write_selection(draft: Path, dataset: Dataset, reasons: Mapping[str, Reason]) -> None:
    exported = ((clip.id, name, "") for name, clips in dataset.sets.items() for clip in clips)
    others = ((name, LEFT_OUT, str(reason)) for name, reason in reasons.items())
    write_tsv(draft / "selection.tsv", ("id", "set", "reason"), sorted([*exported, *others]))


def _write_instructions(draft: Path, dataset: Dataset, toolkit: Toolkit) -> None:
    """Write the next steps into the folder, in a form that holds wherever the folder is moved."""
    lines = [f"Speech and labels for {toolkit.title}, from `inritsu export`. First say where this folder now is:"]
    lines.append(f"  dataset=/path/to/{dataset.name}")
    if toolkit.has_absolute_paths:
        shutil.copyfile(mend_paths.__file__, draft / "mend_paths.py")
        lines += ["Its lists have absolute paths. If it has moved, mend them:", '  python "$dataset"/mend_paths.py']
    write_lines(draft / "README.txt", [*lines, *toolkit.next_steps(dataset, '"$dataset"')])
