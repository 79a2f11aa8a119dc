"""Naming the words that fit badly, and the morae that were heard in their place."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inritsu.align.check import Substitution
from inritsu.align.phonology import Phonology
from inritsu.sequences import aligned
from inritsu.text.edits import WordEdit
from inritsu.utterance import Mora, Utterance, Word

_AROUND = 1.0  # seconds on each side in which to look for morae that were heard as expected


class Replacement(NamedTuple):
    """What was heard in the place of words[start:stop] of an utterance."""

    start: int
    stop: int
    morae: Sequence[Mora]


def find_replacements(
    phonology: Phonology, utterance: Utterance, heard: Sequence[Mora], places: Iterable[tuple[float, float]]
) -> list[Replacement]:
    """Find what was heard at each place (a start and an end), skipping places that touch an earlier one's words."""
    found: list[Replacement] = []
    for one in filter(None, (_find_replacement(phonology, utterance, heard, *place) for place in places)):
        if all(one.stop < other.start or other.stop < one.start for other in found):
            found.append(one)
    return found


def _find_replacement(
    phonology: Phonology, utterance: Utterance, heard: Sequence[Mora], start: float, end: float
) -> Replacement | None:
    """Return the whole words that differ from what was heard between these times, if any do."""
    ours = [i for i, mora in enumerate(utterance.morae) if start - _AROUND < mora.end and mora.start < end + _AROUND]
    theirs = [mora for mora in heard if start - _AROUND < mora.end and mora.start < end + _AROUND]
    first = ours[0] if ours else sum(mora.end <= start for mora in utterance.morae)
    expected = [utterance.morae[i] for i in ours]
    blocks = aligned(list(map(phonology.sound, expected)), list(map(phonology.sound, theirs)))
    differing = [
        (i, j, k, m)
        for operation, i, j, k, m in blocks
        if operation != "equal" and any(start < mora.end and mora.start < end for mora in expected[i:j] + theirs[k:m])
    ]
    if not differing:
        return None
    low, high = first + differing[0][0], first + differing[-1][1]  # morae of the utterance
    edges = utterance.word_edges
    first_word = max(word for word, edge in enumerate(edges) if edge <= low)
    stop_word = min(word for word, edge in enumerate(edges) if edge >= high)
    before, after = utterance.morae[edges[first_word] : low], utterance.morae[high : edges[stop_word]]
    morae = [*before, *theirs[differing[0][2] : differing[-1][3]], *after]
    return _narrowed(phonology, utterance.words, Replacement(first_word, stop_word, morae))


def _narrowed(phonology: Phonology, words: Sequence[Word], replacement: Replacement) -> Replacement | None:
    """Drop the words at a replacement's ends that were heard whole, as where タクサンタベル was heard as タベル."""
    start, stop, morae = replacement

    def was_heard(word: Word, heard: Sequence[Mora]) -> bool:
        return phonology.sounds([word]) == tuple(map(phonology.sound, heard))

    while start < stop and was_heard(words[start], morae[: len(words[start].morae)]):
        start, morae = start + 1, morae[len(words[start].morae) :]
    while start < stop and was_heard(words[stop - 1], morae[-len(words[stop - 1].morae) :]):
        stop, morae = stop - 1, morae[: -len(words[stop - 1].morae)]
    return Replacement(start, stop, morae) if start < stop or morae else None


def as_substitution(phonology: Phonology, utterance: Utterance, replacement: Replacement) -> Substitution:
    words = utterance.words[replacement.start : replacement.stop]
    morae = [mora for word in words for mora in word.morae] or replacement.morae
    return Substitution(
        words=as_written(words, phonology.separator),
        expected=phonology.spell(mora for word in words for mora in word.morae),
        heard=phonology.spell(replacement.morae),
        start=round(morae[0].start, 2),
        end=round(morae[-1].end, 2),
    )


def as_edit(phonology: Phonology, replacement: Replacement) -> WordEdit:
    return WordEdit(replacement.start, replacement.stop, phonology.spell(replacement.morae))


def as_written(words: Sequence[Word], separator: str = "") -> str:
    return separator.join(word.surface for word in Utterance(tuple(words), ()).as_written().words)
