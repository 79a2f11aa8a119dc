"""Fillers and repeats: what a speaker may say before a word of the text, as words that can go into the labels."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from inritsu.align.phonology import Phonology
from inritsu.utterance import FILLER, EventKind, Mora, Transcript, Utterance, Variant, Word

_LONGEST_REPEAT = 14  # the most phones in a repeat of several words
_LONGEST_BEGINNING = 6  # the most morae in a false start, or phones in a language with spaces


class Hesitations(NamedTuple):
    """One language's fillers, and how hesitations are written into its texts."""

    fillers: tuple[Word, ...] = ()
    comma: str = ","
    is_phonetic: bool = False  # a text may hold what `Phonology.spell` gives

    def before(self, words: Sequence[Word], phonology: Phonology) -> Iterator[tuple[Word, ...]]:
        """Yield what may be said before these words: fillers, false starts of the first word, and repeats."""
        yield from (self._set_off([filler], "filler") for filler in self.fillers)
        if not words or words[0].phones[0].symbol == FILLER:
            return
        yield from (self._set_off([word], "repeat") for word in self._beginnings(words[0], phonology))
        for count, phones in enumerate(accumulate(len(word.phones) for word in words), 1):
            if phones > _LONGEST_REPEAT and count > 1:
                break
            if count == len(words) or words[count].spelling != "":  # as written, the word ends here
                yield self._set_off(words[:count], "repeat")
            if words[count - 1].ends_clause:
                break

    def for_label(self, transcript: Transcript, label: Utterance, phonology: Phonology) -> Transcript:
        """Add a variant to the transcript for each hesitation that is a phrase of the label.

        Then no word of the text has to take the hesitation's morae.
        """
        phrases = {tuple(map(phonology.sound, label.morae[one.start : one.stop])) for one in label.phrases}
        words, variants = transcript.words, list(transcript.variants)
        if phonology.sounds(words) == phonology.sounds(label.words):
            return transcript
        for place in range(len(words) + 1):
            for said in self.before(words[place:], phonology):
                if phonology.sounds(said) not in phrases:
                    continue
                if place == len(words):
                    variants.append(Variant(place - 1, place, (words[-1], *said), 0.0))
                elif words[place].spelling != "":
                    variants.append(Variant(place, place + 1, (*said, words[place]._replace(joins=False)), 0.0))
        return replace(transcript, variants=tuple(variants))

    def _set_off(self, words: Sequence[Word], kind: EventKind) -> tuple[Word, ...]:
        """Mark the words as unscripted.

        Only the last gets punctuation, by which `text.edits.inserted` finds the end.
        """
        own = [word._replace(unscripted=kind, unread="", punctuation="") for word in words]
        own[0] = own[0]._replace(joins=False)
        own[-1] = own[-1]._replace(punctuation=self.comma)
        return tuple(own)

    def _beginnings(self, word: Word, phonology: Phonology) -> Iterator[Word]:
        """Yield the word's false starts, spelled by sound if the script allows, or else by a share of its letters."""
        if not (self.is_phonetic or word.surface[:1].isalpha()):
            return
        parts = phonology.split(word) if phonology.separator else word.morae
        for count in range(1, min(len(parts), _LONGEST_BEGINNING + 1)):
            morae, letters = parts[:count], word.surface[: max(round(len(word.surface) * count / len(parts)), 1)]
            if self.is_phonetic:
                letters = phonology.spell(morae)
            elif phonology.separator:
                letters += "-"
                morae = (Mora(letters, tuple(phone for part in morae for phone in part.phones)),)
            accent = word.accent if word.accent < len(morae) else 0
            yield word._replace(surface=letters, spelling=None, lemma=letters, morae=morae, accent=accent, fall=accent)
