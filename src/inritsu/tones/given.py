"""Placing on an utterance's syllables what the user has given: the breaks in a text, and the pinyin of a label."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats.baker import BakerLabel, written_syllables
from inritsu.sequences import aligned, similarity
from inritsu.text.zh import pinyin
from inritsu.text.zh.marks import unmarked
from inritsu.tones.breaks import END, LEVELS
from inritsu.utterance import Utterance

_SAME_TEXT = 0.5  # the least share of syllables, less their tones, that a label has in common with its transcript


class Given(NamedTuple):
    """The pinyin and the following breaks that the user has given for some syllables, by each syllable's index."""

    syllables: Mapping[int, str] = {}
    breaks: Mapping[int, int] = {}

    @staticmethod
    def of(utterance: Utterance, text: str, label: BakerLabel | None = None) -> "Given":
        """Take the breaks that the transcript marks, and all that a trusted label has."""
        if label is None:
            return Given({}, _breaks(utterance, text))
        ours = [pinyin.spelled(mora) for mora in utterance.morae]
        theirs, letters = [one[:-1] for one in label.syllables], [one[:-1] for one in ours]
        if similarity(theirs, letters) < _SAME_TEXT:
            raise InputError("its label in --labels is for another text; correct the label or the transcript")
        pairs = _pairs(theirs, letters)
        syllables = {b: label.syllables[a] for a, b in pairs if pinyin.is_syllable(label.syllables[a])}
        return Given(syllables, _breaks(utterance, label.text) | _breaks(utterance, text))


def _pairs(a: Sequence[str], b: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield the indices of the items that match, or that stand in each other's place one for one."""
    for _, a_start, a_stop, b_start, b_stop in aligned(a, b):
        if a_stop - a_start == b_stop - b_start:
            yield from zip(range(a_start, a_stop), range(b_start, b_stop), strict=True)


def _breaks(utterance: Utterance, marked: str) -> dict[int, int]:
    """A text that ends in #4 is marked throughout, so it has no break where it has no mark."""
    text, _, marks = unmarked(marked)
    if not marks:
        return {}
    owners = [(i, c) for i, one in enumerate(written_syllables(utterance)) for c in one.text + one.punctuation]
    owner = {a: owners[b][0] for a, b in _pairs(text, [c for _, c in owners])}
    last = len(utterance.morae) - 1
    levels = dict.fromkeys(range(last), 0) if END in marks.values() else {}
    for at, level in marks.items():
        # Digits are not the characters that are said for them, but the character after them is.
        if 0 <= (syllable := owner.get(at - 1, owner.get(at, 0) - 1)) < last:
            levels[syllable] = min(level, LEVELS)
    return levels
