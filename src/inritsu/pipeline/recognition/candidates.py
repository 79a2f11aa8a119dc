"""The texts that each stretch of a window may have, from hypotheses that are of the whole window or run on."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np
from scipy.special import softmax

from inritsu.align.phonology import Phonology
from inritsu.asr.edit_distance import divide, prefix_distances
from inritsu.asr.whisper import Hypothesis, Recognised
from inritsu.errors import InputError
from inritsu.text.edits import word_starts
from inritsu.utterance import Transcript

_MID_CLAUSE = 1.5  # edits that it costs to end a stretch anywhere but at a clause's end
_STOPS = "。．.！!？?"


def candidates(
    recognised: Recognised, heard: Sequence[Sequence[str]], analyse: Callable[[str], Transcript], phonology: Phonology
) -> list[dict[str, float]]:
    """For each stretch, its texts with their shares of the recogniser's belief. The first is its own choice.

    `heard` has the sounds of each stretch, as the acoustic model hears them with no text.
    """
    first = _by_sound(recognised.whole[0].text, heard, analyse, phonology)
    beliefs = [defaultdict[str, float](float) for _ in heard]
    for rank, (text, share) in enumerate(_shares(recognised.whole)):
        for belief, part in zip(beliefs, _by_spelling(text, first) if rank else first, strict=True):
            belief[part.strip()] += share
    for belief, own, reference in zip(beliefs, recognised.each, first, strict=True):
        for text, share in _shares(own):
            belief[_without_run_on(text, reference.strip())] += share
    return [_merged(belief) for belief in beliefs]


def _merged(belief: Mapping[str, float]) -> dict[str, float]:
    """Texts that differ only in case, spaces and punctuation count as the first of them."""
    firsts: dict[str, str] = {}
    shares = defaultdict[str, float](float)
    for text, share in belief.items():
        shares[firsts.setdefault("".join(filter(str.isalnum, text)).casefold(), text)] += share / sum(belief.values())
    return dict(shares)


def _shares(hypotheses: Sequence[Hypothesis]) -> list[tuple[str, float]]:
    shares = softmax([one.log_probability for one in hypotheses]).tolist() if hypotheses else []
    return [(one.text, share) for one, share in zip(hypotheses, shares, strict=True)]


def _by_sound(
    text: str, heard: Sequence[Sequence[str]], analyse: Callable[[str], Transcript], phonology: Phonology
) -> list[str]:
    if len(heard) == 1:
        return [text]
    try:
        words = analyse(text).likeliest()
    except InputError:
        return [""] * len(heard)
    sounds = [phonology.sounds([word]) for word in words]
    edges = list(accumulate(map(len, sounds), initial=0))
    starts = {edges[word]: at for word, at in word_starts(text, words).items()} | {0: 0, edges[-1]: len(text)}
    costs = np.full(edges[-1] + 1, np.inf)
    for edge, at in starts.items():
        costs[edge] = 0 if _ends_clause(text, at) else _MID_CLAUSE
    cuts = divide([sound for own in sounds for sound in own], heard, costs)
    return [text[starts[start] : starts[stop]] for start, stop in pairwise(cuts)]


def _by_spelling(text: str, parts: Sequence[str]) -> list[str]:
    costs = np.array([0 if _ends_clause(text, at) else 0.5 for at in range(len(text) + 1)])
    return [text[start:stop] for start, stop in pairwise(divide(text, parts, costs))]


def _without_run_on(text: str, reference: str) -> str:
    """Cut where it is most like the reference, if possible at a full stop or where it starts again.

    >>> _without_run_on("雨が降るよ雨が降る", "飴が降る")
    '雨が降るよ'
    """
    if not reference:
        return text
    costs = prefix_distances(text, reference)
    for at in range(1, len(text)):
        starts_again = text.startswith(text[at:].lstrip()[:3])
        costs[at] += 0 if starts_again or text[at - 1] in _STOPS else 2 * _MID_CLAUSE
    return text[: int(np.argmin(costs[1:])) + 1].strip() if text else ""


def _ends_clause(text: str, at: int) -> bool:
    return at in (0, len(text)) or not text[:at].rstrip()[-1:].isalnum()
