"""The start of stage 6: giving each finished record its measures and findings."""

from collections.abc import Sequence
from typing import Any

from inritsu.kaldi.tables import write_table
from inritsu.measures import measured
from inritsu.measures.transcript_fit import usual_misfit
from inritsu.record import Record
from inritsu.stages.digests import Digests
from inritsu.stages.work import Step, Task, Work
from inritsu.workspace import tiers
from inritsu.workspace.tiers import CHECK, FINDINGS, MEASURES, MISFIT, REFINED, USUAL_MISFIT, StoredTier


class OfFinished(Work):
    """Work on the records that have come through every stage that their language has, up to stage 5."""

    @property
    def needs(self) -> tuple[StoredTier[Any], ...]:  # type: ignore[override]
        return (REFINED, *(tiers.STORED[name] for name in self.models.language.label_tiers))


class FindUsualMisfit(OfFinished, Task):
    """Finds how well the corpus's transcripts usually fit, for a language in which no shipped model checks them."""

    name, place = "usual_misfit", "export"

    def __call__(self, group: str, keys: Sequence[str]) -> None:
        unchecked = [] if self.records.table(CHECK) else keys
        usual = USUAL_MISFIT.encode(usual_misfit(self.records[key][MISFIT] for key in unchecked)).decode()
        write_table(USUAL_MISFIT.path(self.workspace), dict.fromkeys(unchecked, usual))


class Measure(OfFinished, Step):
    name, place = "measure", "export"
    reads = (tiers.SAMPLES, tiers.F0, CHECK, MISFIT, USUAL_MISFIT, tiers.WORDING)
    gives, failed = (MEASURES, FINDINGS), tiers.FAILED_MEASURES
    records_per_job = 200

    def inputs(self, digests: Digests) -> object:
        return self.models.language.code

    def __call__(self, record: Record) -> Record:
        return measured(record, self.models)
