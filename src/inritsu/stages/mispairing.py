"""Leaving out the transcripts that are not those of their recordings, and saying what has probably gone wrong."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from inritsu.align import pairing
from inritsu.align.config import AlignConfig
from inritsu.align.pairing import Shift
from inritsu.corrections.items import KEPT, listed
from inritsu.errors import InputError
from inritsu.formats.transcripts import natural_order
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table, patch_table, read_table, write_table
from inritsu.languages import Language
from inritsu.recipe.checks import read_checks
from inritsu.stages.failures import max_left_out
from inritsu.stages.spoken_language import other_language
from inritsu.storage.files import shortened
from inritsu.utterance import Transcript

_FEWEST_TO_STOP = 10  # utterances, for suspect ones alone to stop a run


def leave_out_mispaired(data: DataDir, ali: Path, language: Language, config: AlignConfig) -> list[str]:
    """Take them out of the tables in `ali`, and stop if most do not fit. Returns warnings."""
    if not read_checks(ali):
        return list(_warnings_from_lengths(data))
    found, leave_out = Mispairing(data, ali, language), config.on_mismatch == "leave-out"
    doubted, kept = found.below(config.min_fit) | (found.reasons() if leave_out else {}), listed(data.path, KEPT)
    if reasons := {key: reason for key, reason in doubted.items() if key not in kept}:
        write_table(ali / "failed", read_table(ali / "failed") | reasons)
        for table in (ali / "utterances", ali / "ali.scp", ali / "misfit"):
            patch_table(table, reasons, {})
    if leave_out and (fault := found.fault_of_most(max_left_out())):
        raise InputError(fault)
    return found.shifts()


class Script:
    """Utterances in the order in which the user listed them."""

    def __init__(self, data: DataDir, keys: Iterable[str]) -> None:
        self._data = data
        self._lines = read_table(data.path / "utt2line") if (data.path / "utt2line").exists() else {}
        self.keys = sorted(keys, key=lambda key: natural_order(self._lines.get(key) or data.id[key]))

    def name(self, place: int) -> str:
        return self._data.id[self.keys[place]]

    def line(self, place: int) -> str:
        line = self._lines.get(self.keys[place])
        return f"{line} ({self.name(place)})" if line else self.name(place)

    def describe(self, shift: Shift) -> str:
        size = abs(shift.offset)
        lines = "a line is" if size == 1 else f"{size} lines are"
        cause = f"{lines} missing there" if shift.offset > 0 else f"{lines} too many before it"
        return (
            f"the script is shifted from {self.line(shift.start)} on: {shift.stop - shift.start} transcripts each"
            f" belong to the recording {size} {'later' if shift.offset > 0 else 'earlier'}. Probably {cause}"
        )


class Mispairing:
    """From the checks of stage 3."""

    def __init__(self, data: DataDir, ali: Path, language: Language) -> None:
        self._language = language
        self._all = dict(read_checks(ali))
        checks = {key: check for key, check in self._all.items() if not check.recogniser}  # those cannot be mispaired
        self._script = Script(data, checks)
        self._checks = [checks[key] for key in self._script.keys]
        transcripts = Table(data.path / "analysis", Transcript.from_json)
        suspects = {i: transcripts[key] for i, key in enumerate(self._script.keys) if checks[key].suspect}
        self._mispaired = pairing.find_mispaired(language.phonology, suspects, self._checks)
        self._shifts = list(pairing.find_shifts(self._mispaired))

    def below(self, least: float) -> dict[str, str]:
        return {
            key: f"its fit is {check.fit:.2f}, under --min-fit in conf/align.conf; {check.describe()}".rstrip("; ")
            for key, check in self._all.items()
            if check.fit < least
        }

    def reasons(self) -> dict[str, str]:
        """For each transcript that plainly belongs to another recording."""
        reasons = {}
        for place, owner in self._mispaired.items():
            heard = self._checks[place].heard
            if owner is not None:
                reason = f"its transcript is that of the recording {self._script.name(owner)}"
            elif heard:
                reason = f"its transcript is not what was said, which sounds like {shortened(heard, 30)}"
            else:
                reason = "no speech was heard in it"
            starts = [self._script.line(shift.start) for shift in self._shifts if shift.start <= place < shift.stop]
            remedy = f"the script is shifted from {starts[0]} on" if starts else f"correct {self._script.line(place)}"
            reasons[self._script.keys[place]] = f"{reason}; {remedy}"
        return reasons

    def shifts(self) -> list[str]:
        return [self._script.describe(shift) for shift in self._shifts]

    def fault_of_most(self, percent: float) -> str | None:
        """What to say if over this share of the transcripts do not fit."""
        suspects, total = [check for check in self._checks if check.suspect], len(self._checks)
        if 100 * len(suspects if total >= _FEWEST_TO_STOP else self._mispaired) <= percent * total:
            return None
        causes = self.shifts()
        if language := other_language(self._checks, self._language):
            causes.append(language)
        if not causes and 2 * sum(owner is not None for owner in self._mispaired.values()) > len(suspects):
            causes.append("the ids pair the transcripts with the wrong recordings; out/failed.tsv has the right ones")
        if not causes:
            causes = ["the transcripts are for other recordings, or the ids pair them wrongly"]
            causes.append(
                f"the recordings are not spoken {self._language.name}, or their sampling rate is stated wrongly"
            )
        if 2 * sum(bool(check.audio_faults) for check in suspects) > len(suspects):
            causes.append("noise, music or clipping hides the speech")
        return "\n".join(
            [
                f"{len(suspects)} of the {total} transcripts do not fit their recordings. Likely causes:",
                *(f"  - {cause}" for cause in causes),
                "Correct that and run again. To go on regardless, set --on-mismatch=keep in conf/align.conf.",
            ]
        )


def _warnings_from_lengths(data: DataDir) -> Iterator[str]:
    """All that can be told without a model of the language."""
    transcripts = Table(data.path / "analysis", Transcript.from_json)
    script = Script(data, (key for key in transcripts if key in data.duration and key in data.id))
    phones = np.array([sum(len(word.phones) for word in transcripts[key].words) for key in script.keys])
    seconds = np.array([data.duration[key] for key in script.keys])
    if shift := pairing.shift_by_lengths(phones, seconds):
        yield f"to judge by their lengths, {script.describe(shift)}"
    elif pairing.lengths_are_unrelated(phones, seconds):
        yield "longer transcripts do not have longer recordings; check that the ids pair them rightly"
