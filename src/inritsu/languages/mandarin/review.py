"""Mandarin on the review page: the keys that set a tone or a break, and its lines of the summary."""

from inritsu.languages.marking import Carried, Mark, Marking
from inritsu.utterance import Mora, Utterance

_TONE, _BREAK, _ONE_LEVEL = 7, 56, 8


class TonesAndBreaks(Marking):
    """A syllable has its tone, plus 8 for each level of the break after it."""

    marks = (
        Mark(
            "tone", _TONE, {str(tone): tone for tone in range(1, 6)}, "give this syllable tone 1 to 4, or the neutral 5"
        ),
        Mark(
            "break",
            _BREAK,
            {key: level * _ONE_LEVEL for level, key in enumerate("6789")},
            "put no break, #1, #2 or #3 after this syllable",
            sign="#",
        ),
    )

    def name_of(self, mora: Mora) -> str:
        from inritsu.text.zh import pinyin  # slow to import

        return pinyin.spelled(mora)[:-1] if pinyin.tone_of(mora) else mora.text

    def read(self, utterance: Utterance) -> list[int]:
        from inritsu.text.zh.pinyin import tone_of

        return [tone_of(one) + level * _ONE_LEVEL for one, level in zip(utterance.morae, utterance.breaks, strict=True)]

    def write(self, labelled: Utterance, carried: Carried) -> Utterance:
        """A syllable that is now read otherwise keeps only its break, since the tone was given for another syllable."""
        from inritsu.text.zh.pinyin import with_tone
        from inritsu.tones.breaks import LEVELS
        from inritsu.tones.labeller import with_labels

        syllables, breaks, confidences = list(labelled.morae), list(labelled.breaks), list(labelled.confidences)
        for i, mark in enumerate(carried.marks):
            if mark is None:
                continue
            if i < len(breaks) - 1:  # the end of the utterance is always #4
                breaks[i] = min(mark // _ONE_LEVEL, LEVELS)
            if i not in carried.changed:
                syllables[i], confidences[i] = with_tone(syllables[i], mark & _TONE), 1.0
        return with_labels(labelled, syllables, breaks, confidences)
