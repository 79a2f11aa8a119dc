"""The runner: the one place that knows the order of stages 1 to 6, and that does them.

A run, an update from the editor and the labelling of one recording all come through here. They differ only in which
records they pass, and in whether models are trained first.
"""

from collections.abc import Iterable
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.record import Record
from inritsu.stages import (
    accent_training,
    align,
    analyse,
    check,
    export,
    features,
    label,
    measure,
    refine,
    review,
    tones,
)
from inritsu.stages.executor import Executor, Jobs
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import printable
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.tiers import left_out


class Stage(NamedTuple):
    title: str
    parts: dict[str, list[type[Work]]]  # by the name of the program in steps/ that does that part alone


STAGES = {
    1: Stage(
        "Analyse the text",
        {
            "analyse_text": [analyse.NoteLanguage, analyse.FindTrustedReadings, analyse.Analyse],
            "list_unknown_words": [analyse.ListUnknownWords],
        },
    ),
    2: Stage(
        "Compute cepstra and F0",
        {
            "make_mfcc": [features.KeepForeignFeatures, features.Cepstra, features.NoteDurations, features.Normalise],
            "make_f0": [features.FindF0Ranges, features.ListF0Ranges, features.TrackF0],
        },
    ),
    3: Stage(
        "Align, and check the transcripts",
        {
            "train_aligner": [align.FetchEncoder, align.TrainAligner],
            "align": [align.Adapt, align.Align, check.Reject],
            "suggest_wording": [check.SuggestWording],
        },
    ),
    4: Stage(
        "Refine the boundaries",
        {
            "refine": [refine.TrainRefiner, refine.Refine],
            "write_ctm": [refine.WriteCtm],
            "list_heard_readings": [refine.ListHeardReadings],
        },
    ),
    5: Stage(
        "Label the prosody that was said",
        {
            "adopt_corrections": [label.AdoptCorrections],
            "label_accents": [
                label.FindTrusted,
                accent_training.TrainTachibana,
                accent_training.ScoreText,
                accent_training.TrainVoices,
                accent_training.Listen,
                accent_training.PoolWords,
                label.Label,
                *(tones.FindGivenLabels, tones.TrainBreaks, tones.LabelTones),
            ],
            "write_prosody": [label.WriteProsody],
            "list_heard_accents": [label.ListHeardAccents],
        },
    ),
    6: Stage(
        "Measure, export, and write the review page",
        {
            "export": [
                *(measure.MeasureAudio, measure.FindUsualMisfit, measure.ProfileSpeakers, measure.FindRepeats),
                *(measure.Measure, measure.NoteRecordings),
                *(export.ExportRecord, export.WriteLists, export.WriteSubtitles),
                *(review.Draw, review.WriteReview),
            ]
        },
    ),
}
_WORKS = {work.name: work for stage in STAGES.values() for part in stage.parts.values() for work in part}


class Runner:
    """Brings the tables and outputs of a recipe up to date with its records. Use it in a `with` block."""

    def __init__(self, workspace: Workspace, jobs: Jobs, train: bool = True) -> None:
        self._executor, self._train = Executor(workspace, jobs), train
        self.records, self.digests = self._executor.records, self._executor.digests

    def __enter__(self) -> "Runner":
        return self

    def __exit__(self, *_: object) -> None:
        self._executor.close()

    def run_stage(self, number: int, afresh: bool = False) -> None:
        """Do a stage. With `afresh`, its files in out/ are written again even if nothing has changed."""
        works = [work for part in STAGES[number].parts.values() for work in part]
        if not self._run(works, number, afresh):
            print(f"  nothing to do for {self._executor.models.language.name}")

    def run_part(self, name: str) -> None:
        """Do the part of a stage that one program in steps/ stands for."""
        number = next(number for number, stage in STAGES.items() if name in stage.parts)
        self._run(STAGES[number].parts[name], number, afresh=False)

    def _run(self, works: Iterable[type[Work]], stage: int, afresh: bool) -> bool:
        """Return whether any of the works applies to this recipe."""
        wanted = [work for work in works if self._train or not (issubclass(work, Task) and work.trains)]
        applied = [self._executor.do(work, stage, afresh) for work in wanted]
        return any(applied)


def work_named(name: str) -> type[Work]:
    return _WORKS[name]


def label_record(record: Record, models: Models, stages: Iterable[int] = STAGES) -> Record:
    """Take one record through the steps of these stages in memory, with the models as they are, and write nothing.

    If a step leaves the record out, it comes back as far as it got, and `tiers.left_out` gives the reason.
    """
    for number in stages:
        for work in (work for part in STAGES[number].parts.values() for work in part):
            if not issubclass(work, Step) or work.place == "out":
                continue
            if not ((step := work(models)).applies and step.wants(record)):
                continue
            step.load()
            try:
                record = step(record)
            except InputError as error:
                record = record.with_tier(step.failed, printable(str(error))) if step.failed else record
            if left_out(record):
                return record
    return record
