"""Scoring phone boundaries and word edges against a reference."""

from collections.abc import Mapping, Sequence

from inritsu.align.graph import reference_number
from inritsu.sequences import aligned, matching_pairs
from inritsu.utterance import Phone

TOLERANCES_MS = (10, 20, 30, 40)
WORD_TOLERANCES_MS = (10, 20, 50, 100)


def score_boundaries(
    references: Mapping[str, Sequence[Phone]], hypotheses: Mapping[str, Sequence[Phone]]
) -> dict[str, float]:
    """Return the percentage of phone boundaries within each tolerance, and the mean error.

    An utterance that is missing or has other phones misses every tolerance, and is left out of the mean.
    """
    errors, failed = [], 0
    for name, reference in references.items():
        found = hypotheses.get(name, ())
        if [phone.symbol for phone in found] == [phone.symbol for phone in reference]:
            errors += [1000 * abs(a.start - b.start) for a, b in zip(reference[1:], found[1:], strict=True)]
        else:
            failed += 1
    total = sum(len(reference) - 1 for reference in references.values())
    within = {f"{ms}ms": round(100 * sum(e <= ms + 1e-6 for e in errors) / max(total, 1), 2) for ms in TOLERANCES_MS}
    mean = round(sum(errors) / len(errors), 2) if errors else float("nan")
    return {"boundaries": total, "failed": failed, **within, "mae_ms": mean}


def score_word_edges(
    references: Mapping[str, Sequence[Phone]], hypotheses: Mapping[str, Sequence[Phone]]
) -> dict[str, float]:
    """Return the percentage of words' starts and ends within each tolerance, and the mean error.

    Words are paired by their letters and digits. A word with no pair misses every tolerance, and is left out of the
    mean.
    """
    errors = []
    for name, reference in references.items():
        found = hypotheses.get(name, ())
        theirs, ours = (
            ["".join(filter(str.isalnum, w.symbol.casefold())) for w in words] for words in (reference, found)
        )
        for i, j in matching_pairs(theirs, ours):
            errors += [1000 * abs(reference[i].start - found[j].start), 1000 * abs(reference[i].end - found[j].end)]
    edges = 2 * sum(map(len, references.values()))
    within = {f"{ms}ms": round(100 * sum(e <= ms + 1e-6 for e in errors) / edges, 1) for ms in WORD_TOLERANCES_MS}
    mean = round(sum(errors) / len(errors), 1) if errors else float("nan")
    return {"edges": edges, "unpaired": edges - len(errors), **within, "mae_ms": mean}


def agreement(reference: Sequence[Phone], hypothesis: Sequence[Phone]) -> list[float]:
    """Return the error in seconds at each boundary between two matched phones. Readings and pauses may differ."""
    theirs, ours = ([reference_number(phone.symbol) for phone in phones] for phones in (reference, hypothesis))
    return [
        abs(reference[block.a_start + k].start - hypothesis[block.b_start + k].start)
        for block in aligned(theirs, ours)
        if block.kind == "equal"
        for k in range(1, block.a_stop - block.a_start)
    ]
