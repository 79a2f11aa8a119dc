"""Finding the transcripts that are not those of their recordings, and saying what has probably gone wrong."""

from collections.abc import Iterable, Iterator

import numpy as np

from inritsu.align import pairing
from inritsu.align.check import TranscriptCheck
from inritsu.align.pairing import Shift
from inritsu.findings import describe
from inritsu.formats.transcripts import natural_order
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_optional_table
from inritsu.languages import Language
from inritsu.measures.spoken_language import other_language
from inritsu.storage.files import shortened
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import CHECK, TRANSCRIPT

_FEWEST_TO_STOP = 10  # utterances, for suspect ones alone to stop a run


class Script:
    """Utterances in the order in which the user listed them."""

    def __init__(self, data: DataDir, keys: Iterable[str]) -> None:
        self._data = data
        self._lines = read_optional_table(data.path / "utt2line")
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


def _is_doubted(check: TranscriptCheck) -> bool:
    return check.suspect and not check.blames_only_forms


class Mispairing:
    """Which transcripts belong to other recordings, to judge by the checks of stage 3."""

    def __init__(self, records: Records, language: Language) -> None:
        self._language = language
        self._all = {key: records[key][CHECK] for key in records.having(CHECK)}
        checks = {key: check for key, check in self._all.items() if not check.recogniser}  # those cannot be mispaired
        self._script = Script(records.data, checks)
        self._checks = [checks[key] for key in self._script.keys]
        transcripts = records.table(TRANSCRIPT)
        suspects = {i: transcripts[key] for i, key in enumerate(self._script.keys) if _is_doubted(checks[key])}
        self._mispaired = pairing.find_mispaired(language.phonology, suspects, self._checks)
        self._shifts = list(pairing.find_shifts(self._mispaired))

    def below(self, least: float) -> dict[str, str]:
        return {
            key: f"its fit is {check.fit:.2f}, under --min-fit in conf/align.conf; {describe(check.findings())}".rstrip(
                "; "
            )
            for key, check in self._all.items()
            if check.fit < least
        }

    def reasons(self) -> dict[str, str]:
        """Return a reason for each transcript that plainly belongs to another recording."""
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
        """Return what to tell the user if over this percentage of the transcripts do not fit."""
        suspects, total = [check for check in self._checks if _is_doubted(check)], len(self._checks)
        if 100 * len(suspects if total >= _FEWEST_TO_STOP else self._mispaired) <= percent * total:
            return None
        causes = self.shifts()
        causes += [finding.sentence() for finding in other_language(self._checks, self._language)]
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


def warnings_from_lengths(records: Records) -> Iterator[str]:
    """Warn of a shifted script by the lengths alone, which is all that can be done without a model of the language."""
    data, transcripts = records.data, records.table(TRANSCRIPT)
    script = Script(data, (key for key in transcripts if key in data.duration and key in data.id))
    phones = np.array([sum(len(word.phones) for word in transcripts[key].words) for key in script.keys])
    seconds = np.array([data.duration[key] for key in script.keys])
    if shift := pairing.shift_by_lengths(phones, seconds):
        yield f"to judge by their lengths, {script.describe(shift)}"
    elif pairing.lengths_are_unrelated(phones, seconds):
        yield "longer transcripts do not have longer recordings; check that the ids pair them rightly"
