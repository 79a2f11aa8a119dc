"""The end of stage 6: out/review.tsv, out/report.html and the index of `inritsu review`."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from inritsu.corrections.overlay import READ
from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.record import Record
from inritsu.review.cards import drawing, waveform
from inritsu.review.corpus import Review
from inritsu.signal.audio import RATE
from inritsu.stages.digests import Digests
from inritsu.stages.measure import OfFinished
from inritsu.stages.work import Step, Task
from inritsu.workspace.tiers import DRAWING, EXPORTED, F0, FAILURES, FINDINGS, MEASURES, SAMPLES


class Draw(OfFinished, Step):
    """Gives a record what the review page draws of it: its waveform, pitch, phones, words and labels."""

    name, place = "draw", "out"
    reads, gives = (SAMPLES, F0), (DRAWING,)
    records_per_job = 200

    def inputs(self, digests: Digests) -> object:
        return self.models.language.code

    def __call__(self, record: Record) -> Record:
        fields = drawing(record, self.models.language)
        with suppress(InputError):  # the page says so if it is played
            fields |= waveform(record[SAMPLES], RATE)
        return record.with_tier(DRAWING, fields)


class WriteReview(Task):
    """Ranks the records by doubt, into the table, the page and the editor's index."""

    name, place, needs, on_cluster = "write_review", "out", (MEASURES, DRAWING), True

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        workspace, records = self.workspace, self.records.bare
        tiers = digests.corpus(records, EXPORTED, MEASURES, FINDINGS, DRAWING, TRUSTED, *FAILURES)
        files = [workspace.data / name for name in (READ, "failed_import", "word_list")]
        edits = [(record, record.imported, record.audio) for record in records.values()]
        return tiers, edits, digests.files([*files, workspace.split / "unmatched"]), workspace.root.resolve()

    def products(self, group: str) -> Sequence[Path]:
        return [self.workspace.out / "review.tsv", self.workspace.out / "report.html", self.workspace.index]

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        review = Review(self.records, keys, self.models.language)
        review.write_table()
        review.write_index()
        review.write_page()
