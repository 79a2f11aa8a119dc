"""The results of the comparison of labelling criteria: figures with their intervals, and tables of them.

As in the paper, a measure is taken over the test sentences, then averaged over the subsets of a size, then over
speakers. Intervals come from resampling each speaker's test sentences, in the same way for every condition.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.intervals import Figure, figure, resampled
from inritsu.report.results import table
from inritsu.report.voice import signed
from inritsu.synth.comparison import BASELINE, FROM_TEXT, LEVELS
from inritsu.synth.hl import KINDS
from inritsu.utterance import Utterance

Scores = Mapping[str, Mapping[str, float]]  # by sentence, as `hl.score` gives them
HIGHEST_TYPE = 10  # the histograms count all higher accent types as this one
TYPES = {BASELINE: "flat as mora count", "type0": "flat as type 0", "two-stage": "type 0, two-stage"}
BOUNDARIES = {BASELINE: "as labelled", "separated": "separated", "combined": "combined"}
MEASURES = {
    "f0": "Log F0 RMS error, cents",
    "hl": "HL errors per 100 changes of tone",
    "hl_harmful": "The same, without the harmless kinds",
}


class ModelOutcome(NamedTuple):
    """The size and the scores of one F0 model."""

    speaker: str
    condition: str
    level: int
    subset: int
    sentences: int
    leaves: int
    mixed: int
    scores: Mapping[str, Scores]  # by the labels that the model spoke from: its own condition's, and any others


class Summary(NamedTuple):
    sentences: list[int]  # the number of training sentences at each level, averaged over speakers
    figures: dict[str, dict[str, list[Figure]]]  # by condition, measure and level
    differences: dict[str, dict[str, list[Figure]]]  # likewise, as differences from the baseline
    natural: dict[str, Figure]
    leaves: dict[str, dict[str, dict[str, float]]]  # by speaker and condition, at the largest size

    @property
    def groups(self) -> dict[str, dict[str, str]]:
        """The conditions of each comparison, with their titles."""
        own = (
            {BASELINE: "reference", "automatic": "automatic"} if "automatic" in self.figures else {BASELINE: "recipe's"}
        )
        sources = own | {FROM_TEXT: "Open JTalk's", "no-accents": "no accent types"}
        from_text = {f"{name}-from-text": f"{title}, from text" for name, title in own.items()}
        return {"Accent type": TYPES, "Phrase boundaries": BOUNDARIES, "Source of the labels": sources | from_text}

    def to_json(self) -> dict[str, Any]:
        def plain(rows: Mapping[str, Mapping[str, list[Figure]]]) -> dict[str, Any]:
            return {name: {m: [f._asdict() for f in curve] for m, curve in row.items()} for name, row in rows.items()}

        return self._asdict() | {"figures": plain(self.figures), "differences": plain(self.differences)}


def _measures(speakers: Sequence[Sequence[Scores]]) -> dict[str, Floats]:
    """Return each measure's resampled values for `figure`, from the scores of each speaker's subsets."""
    of_speakers = [_speakers_measures(subsets, seed) for seed, subsets in enumerate(speakers)]
    return {name: np.mean([own[name] for own in of_speakers], axis=0) for name in of_speakers[0]}


def _speakers_measures(subsets: Sequence[Scores], seed: int) -> dict[str, Floats]:
    keys = sorted(subsets[0])
    fields = list(subsets[0][keys[0]])
    by_sentence = np.array([[[scores[key][field] for field in fields] for scores in subsets] for key in keys], float)
    by_resample = resampled(by_sentence, seed)  # (resamples, subsets, fields)
    sums = {field: by_resample[..., column] for column, field in enumerate(fields)}
    errors = np.sum([sums[kind] for kind in KINDS], axis=0)
    checked = np.maximum(sums["checked"], 1)
    measures = {
        "f0": np.sqrt(sums["squares"] / np.maximum(sums["frames"], 1)),
        "hl": 100 * errors / checked,
        "hl_harmful": 100 * sums["other"] / checked,
        "errors": errors,
        **{name: sums[name] for name in ("checked", *KINDS)},
    }
    return {name: values.mean(axis=1) for name, values in measures.items()}


def _curves(outcomes: Sequence[ModelOutcome], speakers: Sequence[str]) -> dict[str, list[dict[str, Floats]]]:
    """Return each condition's measures at each level. A subset's folds are joined into one test set."""
    subsets: dict[tuple[str, int, str], dict[int, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    for outcome in outcomes:
        for condition, scores in outcome.scores.items():
            subsets[condition, outcome.level, outcome.speaker][outcome.subset] |= scores

    def point(condition: str, level: int) -> dict[str, Floats]:
        return _measures([list(subsets[condition, level, speaker].values()) for speaker in speakers])

    conditions = sorted({condition for condition, _, _ in subsets})
    return {condition: [point(condition, level) for level in range(LEVELS)] for condition in conditions}


def summarise(outcomes: Sequence[ModelOutcome], natural: Mapping[str, Scores]) -> Summary:
    """Summarise the outcomes of all models. `natural` has the scores of each speaker's own recordings."""
    speakers = sorted(natural)
    curves = _curves(outcomes, speakers)
    figures, differences = {}, {}
    for condition, curve in curves.items():
        figures[condition] = {measure: [figure(point[measure]) for point in curve] for measure in curve[0]}
        if condition != BASELINE:
            pairs = list(zip(curve, curves[BASELINE], strict=True))
            differences[condition] = {
                measure: [figure(point[measure] - baseline[measure]) for point, baseline in pairs]
                for measure in MEASURES
            }
    sizes = {(outcome.speaker, outcome.level): outcome.sentences for outcome in outcomes}
    of_recordings = _measures([[natural[speaker]] for speaker in speakers])
    return Summary(
        sentences=[round(np.mean([sizes[speaker, level] for speaker in speakers])) for level in range(LEVELS)],
        figures=figures,
        differences=differences,
        natural={measure: figure(values) for measure, values in of_recordings.items() if measure != "f0"},
        leaves={speaker: {name: _mixing(outcomes, speaker, name) for name in TYPES} for speaker in speakers},
    )


def _mixing(outcomes: Sequence[ModelOutcome], speaker: str, condition: str) -> dict[str, float]:
    """Return Table 1 at the largest training size: how many leaves mix flat phrases with phrases of type 1."""
    wanted = speaker, condition, LEVELS - 1
    own = [outcome for outcome in outcomes if (outcome.speaker, outcome.condition, outcome.level) == wanted]
    leaves, mixed = np.mean([(outcome.leaves, outcome.mixed) for outcome in own], axis=0).tolist()
    return {"leaves": leaves, "mixed": mixed, "percent": round(100 * mixed / leaves, 1)}


def histograms(phrasings: Iterable[Mapping[str, Utterance]]) -> dict[str, list[int]]:
    """Count the phrases of each accent type in each phrasing, with flat as type 0.

    The extra entry `mora` counts the baseline's phrases with a flat phrase's length as its type.
    """
    counts: dict[str, Counter[int]] = defaultdict(Counter)
    for phrased in phrasings:
        counts["mora"].update(min(p.nucleus or p.length, HIGHEST_TYPE) for p in phrased[BASELINE].phrases)
        for name, utterance in phrased.items():
            counts[name].update(min(phrase.nucleus, HIGHEST_TYPE) for phrase in utterance.phrases)
    return {name: [own[i] for i in range(HIGHEST_TYPE + 1)] for name, own in counts.items()}


def tables(summary: Summary, types: Mapping[str, Sequence[int]]) -> list[str]:
    lines = [
        "F0 is generated with natural durations. In brackets are 95% intervals. A signed figure is the difference",
        "from the first row of its table: where its interval holds 0, these sentences cannot tell the two apart.",
        "Intervals cover the choice of test sentences, not of training ones: trust what holds at several sizes.",
    ]
    for group, titles in summary.groups.items():
        lines += ["", f"## {group}"]
        for measure in MEASURES:
            lines += ["", *_curve_table(summary, titles, measure)]
    lines += ["", f"## Kinds of HL error, with {summary.sentences[-1]} sentences", "", *_kinds_table(summary)]
    lines += ["", "## F0 leaves that mix flat phrases and type 1", "", *_mixing_table(summary)]
    return [*lines, "", "## Phrases of each accent type", "", *_types_table(types)]


def _curve_table(summary: Summary, titles: Mapping[str, str], measure: str) -> list[str]:
    rows = [[titles[BASELINE], *(f"{point:.1f}" for point in summary.figures[BASELINE][measure])]]
    for condition, title in titles.items():
        if condition != BASELINE:
            rows.append([title, *map(signed, summary.differences[condition][measure])])
    return table([MEASURES[measure], *(f"{size} sentences" for size in summary.sentences)], rows)


def _kinds_table(summary: Summary) -> list[str]:
    titles: dict[str, str] = {}
    for group in summary.groups.values():
        for condition, title in group.items():
            titles.setdefault(condition, title)  # the baseline is in every group
    figures = {"natural recordings": summary.natural}
    for condition, title in titles.items():
        figures[title] = {measure: curve[-1] for measure, curve in summary.figures[condition].items()}
    rows = [
        [title, *(f"{own[count].value:.0f}" for count in ("checked", "errors", *KINDS)), f"{own['hl_harmful']:.1f}"]
        for title, own in figures.items()
    ]
    header = ["", "checked", "errors", "at a boundary", "tiny", "shifted peak", "the rest", "the rest per 100"]
    return table(header, rows)


def _mixing_table(summary: Summary) -> list[str]:
    rows = [
        [speaker, TYPES[condition], f"{row['leaves']:.0f}", f"{row['mixed']:.0f}", row["percent"]]
        for speaker, own in summary.leaves.items()
        for condition, row in own.items()
    ]
    return table(["speaker", "", "leaves", "mixed", "%"], rows)


def _types_table(types: Mapping[str, Sequence[int]]) -> list[str]:
    titles = {"mora": "labelled, flat as mora count"}
    header = ["", *map(str, range(HIGHEST_TYPE)), f"{HIGHEST_TYPE}+"]
    return table(header, ([titles.get(name, name), *counts] for name, counts in types.items()))
