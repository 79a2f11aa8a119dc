"""The conditions that an utterance must meet to be exported: the user's own, and the default ones."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from inritsu.errors import InputError
from inritsu.exports.candidates import Candidate, Reason
from inritsu.exports.selection import Bound, spreads, values_of
from inritsu.exports.toolkits.toolkit import Toolkit
from inritsu.findings import KINDS, about, describe
from inritsu.record import KEPT
from inritsu.storage.files import counted

Condition = Callable[[Candidate], Reason | None]
_ALL = "give --all to export such clips too, with --min or --max for limits of your own"


@dataclass
class Selection:
    """The utterances that are still chosen, and by id the reason for each of the others."""

    chosen: list[Candidate]
    left_out: dict[str, Reason] = field(default_factory=dict)

    def require(self, condition: Condition, remedy: str) -> None:
        """Leave out what does not meet the condition. If that is all, raise an error that names the condition."""
        reasons = {one.id: reason for one in self.chosen if (reason := condition(one))}
        if reasons and len(reasons) == len(self.chosen):
            which = ("the remaining " if self.left_out else "all of the ") + counted(len(reasons), "utterance")
            cause = next(iter(reasons.values())).cause
            raise InputError(f"nothing is left to export, as {which} would be left out ({cause}); {remedy}")
        self.chosen = [one for one in self.chosen if one.id not in reasons]
        self.left_out |= reasons

    @property
    def seconds(self) -> float:
        return sum(one.seconds for one in self.chosen)


def apply_options(selection: Selection, speakers: Sequence[str], bounds: Sequence[Bound], toolkit: Toolkit) -> None:
    """Keep what --speaker, --min and --max ask for, and what the toolkit has symbols for."""
    _require_known("speaker", speakers, (one.speaker for one in selection.chosen))
    measures = (name for one in selection.chosen for name in values_of(one.record))
    _require_known("measure", (bound.measure for bound in bounds), measures)
    if speakers:
        reason = Reason(f"not asked for by --speaker {' '.join(speakers)}")
        selection.require(lambda one: None if one.speaker in speakers else reason, "name another")
    for bound in bounds:
        spread = spreads(one.record for one in selection.chosen).get(bound.measure)
        extent = f"runs from {spread.least:g} to {spread.most:g}" if spread else "could not be measured"
        selection.require(partial(_outside, bound), f"their {bound.measure} {extent}")
    selection.require(partial(_without_symbols, toolkit), f"for the first: {selection.chosen[0].refusal}")


def apply_defaults(selection: Selection, toolkit: Toolkit) -> None:
    """Leave out what would harm a voice or be skipped by the toolkit, unless the user has kept it in the editor."""
    for condition in (_suspect, _damaged, _of_another_speaker, partial(_of_unusable_length, toolkit)):
        selection.require(partial(_unless_kept, condition), _ALL)
    selection.require(_repeated_among(selection.chosen), _ALL)


def advice_on_defaults(before: Selection, after: Selection) -> str:
    """Return a note if the default conditions have left out most of the speech, and otherwise ""."""
    if after.seconds >= before.seconds / 2:
        return ""
    causes = sorted({after.left_out[one.id].cause for one in before.chosen if one.id in after.left_out})
    lost = f"{len(before.chosen) - len(after.chosen):,} of {counted(len(before.chosen), 'utterance')}"
    return f"note: the default leaves out most of the corpus, {lost} ({'; '.join(causes)}). To change that, {_ALL}."


def _require_known(kind: str, asked: Iterable[str], known: Iterable[str]) -> None:
    names = sorted(set(known))
    for name in asked:
        if name not in names:
            raise InputError(f'no labelled utterance has the {kind} "{name}"; choose from {", ".join(names)}')


def _outside(bound: Bound, one: Candidate) -> Reason | None:
    if bound.admits(one.record):
        return None
    side, limit = ("under --min", bound.least) if bound.most == math.inf else ("over --max", bound.most)
    value = values_of(one.record).get(bound.measure)
    detail = "it could not be measured" if value is None else f"it has {value:g}"
    return Reason(f"{side} {bound.measure}={limit:g}", detail)


def _without_symbols(toolkit: Toolkit, one: Candidate) -> Reason | None:
    return Reason(f"no labels that {toolkit.title} takes", one.refusal) if one.refusal else None


def _unless_kept(condition: Condition, one: Candidate) -> Reason | None:
    return None if one.record.status == KEPT else condition(one)


def _suspect(one: Candidate) -> Reason | None:
    details = [finding for finding in about("transcript", one.record.findings) if not KINDS[finding.kind].introduces]
    return Reason("suspect transcript", describe(details)) if one.record.is_suspect else None


def _damaged(one: Candidate) -> Reason | None:
    faults = about("audio", one.record.findings)
    return Reason("damaged audio", describe(faults)) if faults else None


def _of_another_speaker(one: Candidate) -> Reason | None:
    others = [finding for finding in one.record.findings if finding.kind == "other_speaker"]
    return Reason("another speaker", describe(others)) if others else None


def _of_unusable_length(toolkit: Toolkit, one: Candidate) -> Reason | None:
    if toolkit.shortest < one.seconds < toolkit.longest:
        return None
    limit = f"under {toolkit.shortest:g}" if one.seconds <= toolkit.shortest else f"over {toolkit.longest:g}"
    return Reason(f"{limit} s long, which {toolkit.title} skips", f"it lasts {one.seconds:.2f} s")


def _repeated_among(candidates: Sequence[Candidate]) -> Condition:
    """Return the condition that one copy of a recording is enough. Where the first is left out, another stands in."""
    original = {
        one.id: next((finding.values["of"] for finding in one.record.findings if finding.kind == "duplicate"), one.id)
        for one in candidates
    }
    exported: dict[str, str] = {}
    for one in sorted(candidates, key=lambda one: original[one.id] != one.id):
        exported.setdefault(original[one.id], one.id)

    def repeated(one: Candidate) -> Reason | None:
        first = exported[original[one.id]]
        return None if first == one.id else Reason("duplicate", f"it is a copy of {first}")

    return partial(_unless_kept, repeated)
