"""Section 3: the five linguistic features of a syllable, and the types of breath group."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.lopez.patterns import nuclei
from inritsu.text.es.spelling import VOWELS
from inritsu.text.es.words import QUESTION_WORDS
from inritsu.utterance import Utterance, Word

# The columns of a context, the weightiest first, and how many values each has.
BREATH_GROUP, DISTANCE, ACCENT_GROUP, PLACE, VOWEL = range(5)
LEVELS = (3, 6, 4, 4, 5)
STRESSED = 3  # the DISTANCE of the stressed syllable, which runs from three or more before it to two or more after

FALLING, LEVEL, RISING = range(3)
_TONE = 0.125  # octaves, a semitone and a half

# How the text ends a breath group, with the type that the grammars give it.
ENDINGS = {
    "statement": FALLING,
    "exclamation": FALLING,
    "yes/no question": RISING,
    "wh question": FALLING,
    "colon": FALLING,
    "comma": RISING,
    "unmarked": RISING,
}
_PRIOR = 2.5  # breath groups by which a speaker must depart from the grammars


def breath_group_types(utterance: Utterance, patterns: Floats) -> Ints:
    """From the pattern before each pause: rising if it ends high or climbs, falling if it ends low, or else level."""
    _, _, start, _, end = patterns[[group[-1].stop - 1 for group in utterance.breath_groups]].T
    return np.select([(end > _TONE) | ((end - start > _TONE) & (end > -_TONE)), end < -_TONE], [RISING, FALLING], LEVEL)


def endings(utterance: Utterance) -> Ints:
    """For each breath group, its number in ENDINGS."""
    lasts = (utterance.word_of[group[-1].stop - 1] for group in utterance.breath_groups)
    return np.array([list(ENDINGS).index(_ending(utterance.words, last)) for last in lasts])


def _ending(words: Sequence[Word], last: int) -> str:
    marks = set(words[last].punctuation)
    if "?" in marks:
        first = next((i for i in range(last, 0, -1) if set(words[i - 1].punctuation) & set("¿.?!…")), 0)
        opening = next((word.lemma for word in words[first : last + 1] if word.accent), "")
        return "wh question" if opening.startswith(QUESTION_WORDS) else "yes/no question"
    if "!" in marks:
        return "exclamation"
    if marks & set(".…") or last + 1 == len(words):
        return "statement"
    return "colon" if marks & set(":;") else "comma" if marks else "unmarked"


def usual_types(seen_endings: Ints, seen_types: Ints) -> Ints:
    """The type that the speaker most often gives each ending, which is all that a text can say of it."""
    counts = _PRIOR * np.eye(LEVELS[BREATH_GROUP])[list(ENDINGS.values())]
    np.add.at(counts, (seen_endings, seen_types), 1)
    return counts.argmax(axis=1)


def _place(index: int, count: int) -> int:
    """Medial, initial, final or alone."""
    return (index == 0) + 2 * (index == count - 1)


def contexts(utterance: Utterance, types: Ints) -> Ints:
    """A row for each syllable, given the type of each breath group."""
    stressed = {
        edge + word.accent - 1 for word, edge in zip(utterance.words, utterance.word_edges, strict=False) if word.accent
    }
    vowels = [VOWELS.index(vowel.symbol) if vowel.symbol in VOWELS else 0 for vowel in nuclei(utterance)]
    rows = []
    for group, kind in zip(utterance.breath_groups, types, strict=True):
        for number, phrase in enumerate(group):
            syllables = range(phrase.start, phrase.stop)
            stress = next((i for i in syllables if i in stressed), phrase.stop)  # a pause may cut it off
            for i in syllables:
                distance = min(max(STRESSED + i - stress, 0), LEVELS[DISTANCE] - 1)
                rows.append(
                    (kind, distance, _place(number, len(group)), _place(i - phrase.start, phrase.length), vowels[i])
                )
    return np.array(rows, np.int8)


def mismatch(wanted: Ints, offered: Ints, weights: Floats) -> Floats:
    """Section 3.1's evaluation function, for each wanted context (rows) and each on offer.

    `weights` are those of stress and of the breath group's type. Any other feature counts 1, but the vowel half.
    """
    a, b = wanted.T[:, :, None], offered.T[:, None, :]
    return (
        weights[0] * ((a[DISTANCE] == STRESSED) != (b[DISTANCE] == STRESSED))
        + weights[1] * (a[BREATH_GROUP] != b[BREATH_GROUP])
        + np.abs(a[DISTANCE] - b[DISTANCE])
        + (a[ACCENT_GROUP] != b[ACCENT_GROUP])
        + (a[PLACE] != b[PLACE])
        + 0.5 * (a[VOWEL] != b[VOWEL])
    )
