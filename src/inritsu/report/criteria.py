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
HIGHEST_TYPE = 10  # in the histograms, which count all higher ones with it
TYPES = {BASELINE: "flat as mora count", "type0": "flat as type 0", "two-stage": "type 0, two-stage"}
BOUNDARIES = {BASELINE: "as labelled", "separated": "separated", "combined": "combined"}
MEASURES = {
    "f0": "Log F0 RMS error, cents",
    "hl": "HL errors per 100 changes of tone",
    "hl_harmful": "The same, without the harmless kinds",
}


class Outcome(NamedTuple):
    """Of one F0 model."""

    speaker: str
    condition: str
    level: int
    subset: int
    sentences: int
    leaves: int
    mixed: int
    scores: Mapping[str, Scores]  # for its condition, and for any other labels that it spoke from


class Summary(NamedTuple):
    sentences: list[int]  # to train on, at each level; the mean over speakers
    figures: dict[str, dict[str, list[Figure]]]  # by condition, measure and level
    differences: dict[str, dict[str, list[Figure]]]  # the same, less the baseline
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
    """Each measure, for `figure`, from the scores of each speaker's subsets."""
    values = defaultdict(list)
    for seed, subsets in enumerate(speakers):
        keys = sorted(subsets[0])
        fields = list(subsets[0][keys[0]])
        rows = np.array([[[scores[key][field] for scores in subsets] for field in fields] for key in keys], float)
        sums = dict(zip(fields, resampled(rows, seed).transpose(1, 0, 2), strict=True))
        errors, checked = sum(sums[kind] for kind in KINDS), np.maximum(sums["checked"], 1)
        own = {
            "f0": np.sqrt(sums["squares"] / np.maximum(sums["frames"], 1)),
            "hl": 100 * errors / checked,
            "hl_harmful": 100 * sums["other"] / checked,
            "errors": errors,
            **{name: sums[name] for name in ("checked", *KINDS)},
        }
        for name, value in own.items():
            values[name].append(np.mean(value, axis=1))
    return {name: np.mean(each, axis=0) for name, each in values.items()}


def summarise(outcomes: Sequence[Outcome], natural: Mapping[str, Scores]) -> Summary:
    """`natural` has the recordings' own scores, for each speaker. Folds are joined into one test set."""
    speakers = sorted(natural)
    joined: dict[tuple[str, int, str], dict[int, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))
    for outcome in outcomes:
        for name, scores in outcome.scores.items():
            joined[name, outcome.level, outcome.speaker][outcome.subset] |= scores
    curves = {
        name: [_measures([list(joined[name, level, s].values()) for s in speakers]) for level in range(LEVELS)]
        for name in sorted({name for name, _, _ in joined})
    }
    measures = list(curves[BASELINE][0])
    sizes = {(outcome.speaker, outcome.level): outcome.sentences for outcome in outcomes}
    return Summary(
        sentences=[round(np.mean([sizes[speaker, level] for speaker in speakers])) for level in range(LEVELS)],
        figures={name: {m: [figure(point[m]) for point in curve] for m in measures} for name, curve in curves.items()},
        differences={
            name: {
                m: [figure(point[m] - base[m]) for point, base in zip(curve, curves[BASELINE], strict=True)]
                for m in MEASURES
            }
            for name, curve in curves.items()
            if name != BASELINE
        },
        natural={m: figure(values) for m, values in _measures([[natural[s]] for s in speakers]).items() if m != "f0"},
        leaves={speaker: {name: _mixing(outcomes, speaker, name) for name in TYPES} for speaker in speakers},
    )


def _mixing(outcomes: Sequence[Outcome], speaker: str, condition: str) -> dict[str, float]:
    own = [
        (o.leaves, o.mixed) for o in outcomes if (o.speaker, o.condition, o.level) == (speaker, condition, LEVELS - 1)
    ]
    leaves, mixed = np.mean(own, axis=0).tolist()
    return {"leaves": leaves, "mixed": mixed, "percent": round(100 * mixed / leaves, 1)}


def histograms(phrasings: Iterable[Mapping[str, Utterance]]) -> dict[str, list[int]]:
    """The phrases of each accent type in each phrasing, with flat as 0; and under `mora`, with flat as the length."""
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
        for measure, heading in MEASURES.items():
            rows = [[titles[BASELINE], *(f"{point:.1f}" for point in summary.figures[BASELINE][measure])]]
            rows += [[t, *map(signed, summary.differences[n][measure])] for n, t in titles.items() if n != BASELINE]
            lines += ["", *table([heading, *(f"{size} sentences" for size in summary.sentences)], rows)]

    titles = {name: title for group in reversed(summary.groups.values()) for name, title in group.items()}
    order = dict.fromkeys(name for group in summary.groups.values() for name in group)
    largest = {titles[name]: {m: curve[-1] for m, curve in summary.figures[name].items()} for name in order}
    kinds = [
        [title, *(f"{row[m].value:.0f}" for m in ("checked", "errors", *KINDS)), f"{row['hl_harmful']:.1f}"]
        for title, row in ({"natural recordings": summary.natural} | largest).items()
    ]
    header = ["", "checked", "errors", "at a boundary", "tiny", "shifted peak", "the rest", "the rest per 100"]
    lines += ["", f"## Kinds of HL error, with {summary.sentences[-1]} sentences", "", *table(header, kinds)]

    mixing = [
        [speaker, TYPES[name], f"{row['leaves']:.0f}", f"{row['mixed']:.0f}", row["percent"]]
        for speaker, own in summary.leaves.items()
        for name, row in own.items()
    ]
    lines += ["", "## F0 leaves that mix flat phrases and type 1", ""]
    lines += table(["speaker", "", "leaves", "mixed", "%"], mixing)
    names = {"mora": "labelled, flat as mora count"}
    lines += ["", "## Phrases of each accent type", ""]
    header = ["", *map(str, range(HIGHEST_TYPE)), f"{HIGHEST_TYPE}+"]
    return lines + table(header, ([names.get(name, name), *counts] for name, counts in types.items()))
