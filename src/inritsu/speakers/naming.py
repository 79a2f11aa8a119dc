"""Naming the groups of clips: after a sample of the voice, after a speaker whom the corpus names, or by number."""

from collections.abc import Mapping, Sequence
from itertools import count

from inritsu.speakers.grouping import Clips, similarity

_LIKE_NAMED = 0.75  # the similarity from which a group is a speaker whom the corpus names elsewhere
_LIKE_SAMPLE = 0.5  # less, since the user says that the voice is there, perhaps on another microphone


def name_groups(
    groups: Sequence[Clips], samples: Mapping[str, Clips], named: Mapping[str, Clips], placeholder: str
) -> list[str]:
    """Return a name for each group. A corpus of one voice that nothing names keeps the placeholder."""
    names: dict[int, str] = {}
    for voices, least in ((samples, _LIKE_SAMPLE), (named, _LIKE_NAMED)):
        pairs = [(similarity(one, voices[name]), number, name) for number, one in enumerate(groups) for name in voices]
        for score, number, name in sorted(pairs, reverse=True):
            if score >= least and number not in names and name not in names.values():
                names[number] = name
    if len(groups) == 1 and not names:
        return [placeholder]
    free = (name for number in count(1) if (name := f"speaker{number}") not in {*samples, *named})
    return [names.get(number) or next(free) for number in range(len(groups))]
