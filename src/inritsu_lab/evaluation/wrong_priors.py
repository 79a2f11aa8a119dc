"""A measure of listening that needs no labels: how many wrong priors the audio overcomes, and right ones it breaks.

The phrases on which the text is sure are taken to have been said so. Each is then given a rival, of the kind and the
strength that the text model's strongest rival has on a random phrase of labelled text that the model never saw. So the
prior is wrong as often, in the same ways and as confidently as on new text. A speaker who really departs from a sure
phrase counts as a broken one, so the measure is a little harsh on listening.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats, Ints
from inritsu.storage.files import write_lines
from inritsu.utterance import Phrase, dictionary_phrasing

BOUNDARY_KINDS = ("joined", "split")
_SURE = 0.9
_DRAWS = 20  # attempts to draw a kind of rival that a phrase can have


class Contest(NamedTuple):
    """How the text model decided between a labelled phrase and its strongest rival."""

    is_accented: bool
    kind: str
    margin: float  # the nats by which the labelled phrase won; negative if the model erred


class PriorTrial(NamedTuple):
    """A stretch of morae whose prior was given a rival."""

    start: int
    stop: int
    kind: str


class _Rival(NamedTuple):
    kind: str
    right: list[int]  # the candidates that were said
    wrong: list[int]  # the candidates that would take their place

    def margin(self, text: Floats) -> float:
        return float(text[self.right].sum() - text[self.wrong].sum())


def sure_phrases(lattice: Lattice, text: Floats) -> list[Phrase]:
    """Return the phrases of two morae or more that the text's scores are sure of, and on which Open JTalk agrees."""
    sure = {lattice.phrase(int(candidate))[:3] for candidate in np.flatnonzero(lattice.posteriors(text)[0] > _SURE)}
    phrases = dictionary_phrasing(lattice.utterance).phrases
    return [phrase for phrase in phrases if phrase[:3] in sure and phrase.length > 1]


def contests(lattice: Lattice, text: Floats) -> Iterator[Contest]:
    """Yield the contest of each phrase of the lattice's utterance, which must be a label."""
    phrases = lattice.utterance.phrases
    for phrase in phrases:
        if rivals := list(_rivals(lattice, text, phrase, phrases)):
            strongest = min(rivals, key=lambda rival: rival.margin(text))
            yield Contest(phrase.nucleus > 0, strongest.kind, strongest.margin(text))


def write_contests(path: Path, found: Iterable[Contest]) -> None:
    """Write how often each contest occurs, with margins rounded to a quarter of a nat."""
    counts = Counter((int(one.is_accented), one.kind, (4 * one.margin // 1 + 0.5) / 4) for one in found)
    rows = ("\t".join(map(str, (*contest, count))) for contest, count in sorted(counts.items()))
    write_lines(path, ["accented\tkind\tmargin\tcount", *rows])


def read_contests(path: Path) -> list[Contest]:
    found = []
    for line in path.read_text(encoding="utf-8").splitlines()[1:]:
        is_accented, kind, margin, count = line.split("\t")
        found += [Contest(is_accented == "1", kind, float(margin))] * int(count)
    return found


def misled(
    lattice: Lattice, text: Floats, sure: Sequence[Phrase], models: Sequence[Contest], rng: Random
) -> tuple[Floats, list[PriorTrial]]:
    """Return the text's scores with each sure phrase contested as in one of the `models`, and the trials so made."""
    changed, trials = text.copy(), list[PriorTrial]()
    for phrase in sure:
        if trials and phrase.start < trials[-1].stop:
            continue
        rivals = sorted(_rivals(lattice, text, phrase, sure), key=lambda rival: -rival.margin(text))
        strongest = {rival.kind: rival for rival in rivals}
        for contest in rng.choices(models, k=_DRAWS):
            if contest.is_accented == (phrase.nucleus > 0) and (rival := strongest.get(contest.kind)):
                changed[rival.wrong] += (rival.margin(text) - contest.margin) / len(rival.wrong)
                trials.append(PriorTrial(phrase.start, int(lattice.stop[rival.right[-1]]), rival.kind))
                break
    return changed, trials


def are_right(trials: Sequence[PriorTrial], sure: Sequence[Phrase], found: Sequence[Phrase]) -> Bools:
    """Tell for each trial whether the found phrases sound like the sure ones there."""

    def marks(phrases: Sequence[Phrase]) -> set[tuple[str, int]]:
        accented = [phrase for phrase in phrases if phrase.nucleus]
        return {("fall", one.start + one.nucleus) for one in accented} | {("end", one.stop) for one in accented}

    differing = [place for _, place in marks(sure) ^ marks(found)]
    return np.array([not any(trial.start < place <= trial.stop for place in differing) for trial in trials], bool)


def _rivals(lattice: Lattice, text: Floats, phrase: Phrase, known: Sequence[Phrase]) -> Iterator[_Rival]:
    """Yield the other ways to label a phrase that would sound different. It may join the next, if that is `known`."""

    def over(start: int, stop: int) -> Ints:
        """Return the candidates of a span, in order of accent type."""
        return np.flatnonzero((lattice.start == start) & (lattice.stop == stop))

    def best(candidates: Ints) -> int:
        return int(candidates[text[candidates].argmax()])

    if len(own := over(phrase.start, phrase.stop)) <= phrase.nucleus:
        return
    right = [int(own[phrase.nucleus])]
    for nucleus, candidate in enumerate(own.tolist()):
        if nucleus != phrase.nucleus:
            yield _Rival(_kind_of_nucleus(phrase.nucleus, nucleus), right, [candidate])
    for cut in (edge for edge in lattice.utterance.word_edges if phrase.start + 1 < edge < phrase.stop):
        yield _Rival("split", right, [best(over(phrase.start, cut)[1:]), best(over(cut, phrase.stop))])
    for following in (one for one in known if phrase.nucleus and one.start == phrase.stop):
        if len(both := over(phrase.start, following.stop)):
            second = int(over(following.start, following.stop)[following.nucleus])
            yield _Rival("joined", [*right, second], [best(both)])


def _kind_of_nucleus(said: int, other: int) -> str:
    if not (said and other):
        return "accented" if other else "flattened"
    return "one mora off" if abs(said - other) == 1 else "further off"
