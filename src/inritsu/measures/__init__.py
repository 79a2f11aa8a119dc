"""The measures and findings of a record. To add some, write a module with a function `measure` and name it below.

They then appear by themselves in labels.jsonl, in the summary of the corpus, and among the filters of the review page.
"""

from inritsu.findings import KINDS
from inritsu.measures import accent_confidence, audio_faults, rate, syllable_confidence, transcript_fit, wording
from inritsu.measures.measured import Measure, Measured
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import FINDINGS, MEASURES

REGISTERED: list[Measure] = [
    transcript_fit.measure,
    audio_faults.measure,
    wording.measure,
    accent_confidence.measure,
    syllable_confidence.measure,
    rate.measure,
]

_DIGITS = 4


def measured(record: Record, models: Models) -> Record:
    """Give a finished record every measure, its `doubt`, and its findings with the gravest first."""
    results = [measure(record, models) for measure in REGISTERED]
    values = {name: value for result in results for name, value in result.values.items()}
    values["doubt"] = sum(result.doubt for result in results)
    values["expected_faults"] = sum(result.faults for result in results)
    rounded = {name: None if value is None else round(float(value), _DIGITS) for name, value in values.items()}
    findings = [finding for result in sorted(results, key=_gravity, reverse=True) for finding in result.findings]
    return record.with_tier(MEASURES, rounded).with_tier(FINDINGS, findings)


def _gravity(result: Measured) -> tuple[bool, float]:
    return any(KINDS[finding.kind].suspect for finding in result.findings), result.doubt
