"""Whether the transcript is what was said: by the shipped model's check, or else by comparison within the corpus."""

from collections.abc import Iterable

import numpy as np

from inritsu.align.check import FitMeasures, TranscriptCheck
from inritsu.findings import Finding
from inritsu.measures.measured import WRONG_TRANSCRIPT, Measured
from inritsu.measures.spoken_language import other_language
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import CHECK, MISFIT, USUAL_MISFIT, WORDING

_MEASURES = 4
# What well-fitting speech gives, which a small or uniform corpus cannot show: each measure's median and least spread.
_USUAL, _USUAL_SPREAD, _USUAL_COUNT = np.array([2.0, 4.5, 0.85, 1.9]), np.array([0.45, 1.3, 0.26, 0.5]), 5
_WEIGHTS = np.array([1.0, 1.0, 1.0, 0.7])
_SUSPECT = 3.0  # spreads above the corpus's median, at which a transcript is as likely wrong as right


def measure(record: Record, models: Models) -> Measured:
    if check := record.get(CHECK):
        return _from_check(check.with_wording(record.get(WORDING) or ""), models)
    return from_misfit(record[MISFIT], record.get(USUAL_MISFIT) or usual_misfit([]))


def _from_check(check: TranscriptCheck, models: Models) -> Measured:
    unscripted = sum(one.adopted or bool(one.kind) for one in check.substitutions)
    findings = [*other_language([check], models.language), *check.findings()]
    return Measured({"fit": check.fit}, findings, WRONG_TRANSCRIPT * (1 - check.fit) + unscripted, 1 - check.fit)


def usual_misfit(corpus: Iterable[FitMeasures]) -> list[list[float]]:
    """Return the centre and the spread of each measure of misfit over a corpus."""
    values = np.array([one[:_MEASURES] for one in corpus])
    if not len(values):
        return [_USUAL.tolist(), _USUAL_SPREAD.tolist()]
    own = len(values) / (len(values) + _USUAL_COUNT)
    centre = own * np.median(values, axis=0) + (1 - own) * _USUAL
    spread = np.maximum(1.48 * np.median(np.abs(values - centre), axis=0), _USUAL_SPREAD)
    return [centre.tolist(), spread.tolist()]


def from_misfit(misfit: FitMeasures, usual: list[list[float]]) -> Measured:
    """Judge a transcript by how far its misfit lies above the corpus's usual one."""
    centre, spread = np.array(usual)
    excess = _WEIGHTS * (misfit[:_MEASURES] - centre) / spread
    total = float(np.linalg.norm(np.maximum(excess, 0)))
    finding = [
        Finding("misfit_throughout"),
        Finding("misfit", misfit.local_time, misfit.local_time),
        Finding("short_phones", misfit.squeezed_time, misfit.squeezed_time),
        Finding("long_phone", misfit.stretched_time, misfit.stretched_time),
    ][int(excess.argmax())]
    doubt = float(WRONG_TRANSCRIPT * np.logaddexp(0, 2 * (total - _SUSPECT)) / 2)
    return Measured({}, [finding] if total > _SUSPECT - 0.5 else [], doubt, min(1.0, doubt / WRONG_TRANSCRIPT))
