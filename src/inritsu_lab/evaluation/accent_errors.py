"""The kinds of error in accent labels, and how well the labels' confidences point to the errors."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.accent.scoring import counterparts
from inritsu.utterance import Phrase, Utterance


def error_kinds(references: Mapping[str, Utterance], hypotheses: Mapping[str, Utterance]) -> dict[str, int]:
    """Count each reference phrase that was labelled wrongly, under the first kind of error that fits."""
    kinds: Counter[str] = Counter()
    for name in references.keys() & hypotheses.keys():
        reference, hypothesis = references[name], hypotheses[name]
        pairs = counterparts(reference, hypothesis)
        tones = [tone for phrase in hypothesis.phrases for tone in phrase.tones]
        for phrase in reference.phrases:
            morae = [pairs.get(i, -1) for i in range(phrase.start, phrase.stop)]
            found = [other for other in hypothesis.phrases if other.start <= morae[-1] and morae[0] < other.stop]
            if -1 in morae or morae[-1] - morae[0] != phrase.length - 1:
                kinds["read with other morae"] += 1
            elif kind := _kind(phrase, found):
                kinds[kind + (", same tones" if [tones[i] for i in morae] == phrase.tones else "")] += 1
    return dict(sorted(kinds.items(), key=lambda item: (-item[1], item[0])))


def _kind(phrase: Phrase, found: list[Phrase]) -> str:
    if len(found) > 1:
        return "split" if sum(other.length for other in found) == phrase.length else "boundary misplaced"
    if found[0].length != phrase.length:
        return "joined to a neighbour"
    nucleus = found[0].nucleus
    if nucleus == phrase.nucleus:
        return ""
    if not (nucleus and phrase.nucleus):
        return "flat taken for accented" if nucleus else "accented taken for flat"
    return "nucleus one mora off" if abs(nucleus - phrase.nucleus) == 1 else "nucleus further off"


class ConfidenceQuality(NamedTuple):
    wrong: int
    wrong_in_least_confident_fifth: int
    confidence_by_fifth: list[float]
    accuracy_by_fifth: list[float]

    def describe(self, things: str) -> list[str]:
        doubted = self.wrong_in_least_confident_fifth
        return [
            f"Wrong {things}: {self.wrong}, {doubted} of them in the least confident fifth.",
            f"Confidence by fifth: {self.confidence_by_fifth}; accuracy: {self.accuracy_by_fifth}.",
        ]


def by_confidence(outcomes: Sequence[tuple[float, bool]]) -> ConfidenceQuality:
    """Summarise accuracy by confidence, from pairs of a confidence and whether the answer was right."""
    ordered = np.array(sorted(outcomes, key=lambda outcome: outcome[0]))
    fifths = [fifth.T for fifth in np.array_split(ordered, 5) if len(fifth)]
    wrong = [int(np.sum(right == 0)) for _, right in fifths]
    return ConfidenceQuality(
        wrong=sum(wrong),
        wrong_in_least_confident_fifth=wrong[0],
        confidence_by_fifth=[round(float(confidence.mean()), 2) for confidence, _ in fifths],
        accuracy_by_fifth=[round(float(right.mean()), 2) for _, right in fifths],
    )


def confidence_quality(references: Mapping[str, Utterance], hypotheses: Mapping[str, Utterance]) -> ConfidenceQuality:
    """Measure how well the confidences of the hypotheses' phrases point to the wrong phrases."""
    outcomes = []
    for name in sorted(references.keys() & hypotheses.keys()):
        reference, hypothesis = references[name], hypotheses[name]
        pairs = counterparts(reference, hypothesis)
        right = {(pairs.get(phrase.start), phrase.length, phrase.nucleus) for phrase in reference.phrases}
        outcomes += [(p.confidence or 0.0, (p.start, p.length, p.nucleus) in right) for p in hypothesis.phrases]
    return by_confidence(outcomes)
