"""The Baker corpus: which of its labels are for reporting, and scoring against them."""

import re
from collections.abc import Mapping
from pathlib import Path

from inritsu.formats.baker import BakerLabel, read_labels
from inritsu.sequences import matching_pairs

Labels = Mapping[str, BakerLabel]


def recorded(folder: Path) -> tuple[Labels, Labels]:
    """Return the labels that have audio: those with odd ids, which guided the rules, and those for reporting."""
    labels = read_labels(folder / "labels.txt")
    odd = {name: label for name, label in labels.items() if int(name[-1]) % 2}
    return odd, {name: label for name, label in labels.items() if name not in odd}


def unrecorded(folder: Path) -> tuple[Labels, Labels]:
    """Return the labels that have no audio: the first half, which guided the rules, and the half for reporting."""
    labels = list(read_labels(folder / "labels_unrecorded.txt").items())
    return dict(labels[: len(labels) // 2]), dict(labels[len(labels) // 2 :])


def transcript(label: BakerLabel) -> str:
    return re.sub("#[1-4]", "", label.text)


def _breaks(label: BakerLabel) -> dict[int, int]:
    """Return the level of each break before the end, by the number of characters before it."""
    breaks, characters = {}, 0
    for token in re.findall(r"#[1-4]|\w", label.text):
        if token.startswith("#"):
            breaks[characters] = int(token[1])
        else:
            characters += 1
    return {place: level for place, level in breaks.items() if place < characters}


def scores(reference: Labels, hypothesis: Labels) -> dict[str, float]:
    """Return the share of syllables that are right with their tones, and the F measure of each level of break or more.

    A sentence that the hypothesis lacks is all wrong.
    """
    pairs = [(label, hypothesis.get(name, BakerLabel("", []))) for name, label in reference.items()]
    right = sum(len(matching_pairs(wanted.syllables, found.syllables)) for wanted, found in pairs)
    figures = {"syllables": right / sum(len(wanted.syllables) for wanted, _ in pairs)}
    for level in (1, 2, 3):
        wanted, found = (
            {(i, place) for i, pair in enumerate(pairs) for place, its in _breaks(pair[side]).items() if its >= level}
            for side in (0, 1)
        )
        figures[f"#{level}"] = 2 * len(wanted & found) / max(len(wanted) + len(found), 1)
    return figures
