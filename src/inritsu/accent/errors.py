"""What kinds of error a labelling has, and how well its confidences point to them."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from inritsu.accent.scoring import counterparts
from inritsu.utterance import Phrase, Utterance


def error_kinds(references: Mapping[str, Utterance], hypotheses: Mapping[str, Utterance]) -> dict[str, int]:
    """Each wrong phrase of the references, counted under the first kind that fits it."""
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


def confidence_quality(references: Mapping[str, Utterance], hypotheses: Mapping[str, Utterance]) -> dict[str, object]:
    """Over the hypotheses' phrases: the share of the wrong ones in the least confident fifth, and accuracy by fifth."""
    rows = []
    for name in sorted(references.keys() & hypotheses.keys()):
        reference, hypothesis = references[name], hypotheses[name]
        pairs = counterparts(reference, hypothesis)
        right = {(pairs.get(phrase.start), phrase.length, phrase.nucleus) for phrase in reference.phrases}
        rows += [(p.confidence or 0.0, (p.start, p.length, p.nucleus) in right) for p in hypothesis.phrases]
    fifths = [fifth for fifth in np.array_split(np.array(sorted(rows, key=lambda row: row[0])), 5) if len(fifth)]
    wrong = [int((fifth[:, 1] == 0).sum()) for fifth in fifths]
    return {
        "wrong": sum(wrong),
        "wrong_in_least_confident_fifth": wrong[0],
        "confidence_by_fifth": [round(float(fifth[:, 0].mean()), 2) for fifth in fifths],
        "accuracy_by_fifth": [round(float(fifth[:, 1].mean()), 2) for fifth in fifths],
    }
