"""Section 3: the five linguistic features of a syllable, and the types of breath group."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.lopez.patterns import PITCHES, nuclei
from inritsu.text.es.spelling import VOWELS
from inritsu.text.es.words import QUESTION_WORDS
from inritsu.utterance import Utterance, Word

# The columns of a context, the weightiest first, and how many values each has.
BREATH_GROUP, DISTANCE, ACCENT_GROUP, PLACE, VOWEL = range(5)
LEVELS = (3, 6, 4, 4, 5)
STRESSED = 3  # the stressed syllable's DISTANCE, on a scale from three or more syllables before it to two or more after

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
_PRIOR = 2.5  # the weight, in breath groups, of the type that the grammars give


def breath_group_types(utterance: Utterance, patterns: Floats) -> Ints:
    """Return each breath group's type, from the pattern of its last syllable.

    The type is falling if the pattern ends low, rising if it ends high or climbs, and otherwise level.
    """
    last_syllables = [group[-1].stop - 1 for group in utterance.breath_groups]
    start, _, end = patterns[last_syllables, PITCHES].T
    ends_high, ends_low = end > _TONE, end < -_TONE
    climbs = end - start > _TONE
    return np.select([ends_low, ends_high | climbs], [FALLING, RISING], LEVEL)


def endings(utterance: Utterance) -> Ints:
    """Return how the text ends each breath group, as an index into ENDINGS."""
    last_words = (utterance.word_of[group[-1].stop - 1] for group in utterance.breath_groups)
    return np.array([list(ENDINGS).index(_ending(utterance.words, last)) for last in last_words])


def _ending(words: Sequence[Word], last: int) -> str:
    marks = set(words[last].punctuation)
    if "?" in marks:
        return "wh question" if _first_stressed_word(words, last).startswith(QUESTION_WORDS) else "yes/no question"
    if "!" in marks:
        return "exclamation"
    if marks & set(".…") or last + 1 == len(words):
        return "statement"
    if marks & set(":;"):
        return "colon"
    return "comma" if marks else "unmarked"


def _first_stressed_word(words: Sequence[Word], last: int) -> str:
    """Return the first stressed word of the question that ends with the word `last`."""
    first = last
    while first and not set(words[first - 1].punctuation) & set("¿.?!…"):
        first -= 1
    return next((word.lemma for word in words[first : last + 1] if word.accent), "")


def usual_types(seen_endings: Ints, seen_types: Ints) -> Ints:
    """Return the type of breath group that the speaker most often gives each ending. A text shows only the ending."""
    counts = _PRIOR * np.eye(LEVELS[BREATH_GROUP])[list(ENDINGS.values())]
    np.add.at(counts, (seen_endings, seen_types), 1)
    return counts.argmax(axis=1)


def _place(index: int, count: int) -> int:
    """Return 0 for a medial item, 1 for the first, 2 for the last, and 3 for the only one."""
    return (index == 0) + 2 * (index == count - 1)


def contexts(utterance: Utterance, types: Ints) -> Ints:
    """Return the five features of each syllable, given the type of each breath group: (syllables, 5)."""
    word_starts = zip(utterance.words, utterance.word_edges, strict=False)
    stressed = {start + word.accent - 1 for word, start in word_starts if word.accent}
    vowels = [VOWELS.index(vowel.symbol) if vowel.symbol in VOWELS else 0 for vowel in nuclei(utterance)]
    rows = []
    for breath_group, breath_group_type in zip(utterance.breath_groups, types, strict=True):
        for number, accent_group in enumerate(breath_group):
            accent_group_type = _place(number, len(breath_group))
            syllables = range(accent_group.start, accent_group.stop)
            stress = next((i for i in syllables if i in stressed), accent_group.stop)  # a pause may precede the stress
            for i in syllables:
                distance = min(max(STRESSED + i - stress, 0), LEVELS[DISTANCE] - 1)
                place = _place(i - accent_group.start, accent_group.length)
                rows.append((breath_group_type, distance, accent_group_type, place, vowels[i]))
    return np.array(rows, np.int8)


def mismatch(wanted: Ints, offered: Ints, weights: Floats) -> Floats:
    """Return section 3.1's distance between the contexts (wanted, 5) and (offered, 5), as (wanted, offered).

    `weights` starts with the weights of stress and of the breath group's type. The vowel counts 0.5, and any other
    feature 1.
    """
    stress_weight, breath_group_weight = weights[:2]
    a, b = wanted.T[:, :, None], offered.T[:, None, :]
    return (
        stress_weight * ((a[DISTANCE] == STRESSED) != (b[DISTANCE] == STRESSED))
        + breath_group_weight * (a[BREATH_GROUP] != b[BREATH_GROUP])
        + np.abs(a[DISTANCE] - b[DISTANCE])
        + (a[ACCENT_GROUP] != b[ACCENT_GROUP])
        + (a[PLACE] != b[PLACE])
        + 0.5 * (a[VOWEL] != b[VOWEL])
    )
