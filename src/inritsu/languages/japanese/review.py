"""Japanese on the review page: its accent marks, its readings in kana, and their lines of the summary."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from inritsu.errors import InputError
from inritsu.formats.kana_labels import to_symbols
from inritsu.languages.japanese.fillers import HESITATIONS
from inritsu.languages.japanese.phonology import JAPANESE
from inritsu.languages.language import Readings
from inritsu.languages.marking import Carried, Mark, Marking, Marks, to_text
from inritsu.record import MarkedWord
from inritsu.text.ja import kana
from inritsu.text.ja.compounds import affixes
from inritsu.text.ja.matching import as_transcript, nearest_variants, respell
from inritsu.utterance import Phrase, Transcript, Utterance, Word, dictionary_phrasing, phrases_from_marks

_PLAIN = "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワンッ"
_VOICED = "ガギグゲゴザジズゼゾダデドバビブベボパピプペポ"
_OF_LOANWORDS = "シェ ジェ チェ ティ ディ トゥ ドゥ ファ フィ フェ フォ ウィ ウェ ウォ"
MORAE = (*_PLAIN, *_VOICED, *(a + b for a in "キシチニヒミリギジビピ" for b in "ャュョ"), *_OF_LOANWORDS.split())
_START, _NUCLEUS, _RISE = 1, 2, 4
_SUREST = 0.9999  # a confidence of 1 is kept for the user's own phrases
_UNKNOWN = 0.5  # the confidence of a phrase that is neither the user's nor the labeller's


class AccentMarking(Marking):
    """A mora has 1 if it starts an accent phrase, plus 2 if it is a nucleus, plus 4 if it ends in a rise."""

    marks = (
        Mark(
            "nucleus",
            _NUCLEUS,
            {"n": _NUCLEUS},
            "put the nucleus here or take it away, as does a click on the mora",
            "once_in_phrase",
        ),
        Mark("split", _START, {"s": _START}, "split or join before this mora, as does a click on the line", "boundary"),
        Mark("rise", _RISE, {"q": _RISE}, "mark or unmark a rise at the end of the phrase", "phrase_end"),
    )

    def read(self, utterance: Utterance) -> list[int]:
        marks = [0] * len(utterance.morae)
        for phrase in utterance.phrases:
            marks[phrase.start] += _START
            marks[phrase.start + phrase.nucleus - 1] += _NUCLEUS * bool(phrase.nucleus)
            marks[phrase.stop - 1] += _RISE * phrase.question
        return marks

    def write(self, labelled: Utterance, carried: Carried) -> Utterance:
        """A phrase is the user's, with no confidence, if all of its marks are given and its words are unchanged."""
        given, changed = carried
        marks = [heard if own is None else own for own, heard in zip(given, self.read(labelled), strict=True)]
        for i, (before, own) in enumerate(pairwise(given), 1):
            if before is not None and own is None and i not in changed:  # the user's phrase ended here
                marks[i] |= _START
        for phrase in _phrases(marks, labelled):
            morae = range(phrase.start, phrase.stop)
            if any((given[i] or 0) & _NUCLEUS for i in morae):
                for i in (i for i in morae if given[i] is None):
                    marks[i] &= ~_NUCLEUS
        heard = {phrase[:3]: phrase.confidence for phrase in labelled.phrases}

        def judged(phrase: Phrase) -> Phrase:
            is_given = all(given[i] is not None and i not in changed for i in range(phrase.start, phrase.stop))
            is_cut = any(0 < i < len(marks) and not marks[i] & _START for i in phrase[:2])  # by a new pause
            if is_given and not is_cut:
                return phrase
            if phrase[:3] in heard and heard[phrase[:3]] is None:  # it is a phrase of the user's whole label
                return phrase
            return phrase._replace(confidence=untrusted(heard.get(phrase[:3])))

        return labelled.with_phrases(map(judged, _phrases(marks, labelled)))

    def touched(self, labelled: Utterance, wanted: Sequence[int | None]) -> Marks:
        phrases = _phrases([mark or 0 for mark in wanted], labelled)
        kept = {phrase._replace(confidence=None) for phrase in labelled.phrases}
        return [None if one in kept else wanted[i] for one in phrases for i in range(one.start, one.stop)]

    def hold(self, transcript: Transcript, words: Sequence[MarkedWord]) -> Transcript:
        morae = kana.to_morae("".join(mora for word in words for mora in word.morae))
        pauses = [word.after_pause and not i for word in words for i in range(len(word.morae))]
        starts = [int(mark) & _START for word in words for mark in word.marks]
        if len(morae) != len(starts):
            return transcript
        places = [[i for i, flag in enumerate(flags) if flag] for flags in (starts, pauses)]
        label = Utterance((Word("", morae),), phrases_from_marks(len(morae), places[0], (), places[1]))
        offered, wanted = HESITATIONS.for_label(transcript, label, JAPANESE), kana.sounds(label.words)
        if kana.sounds(offered.choose(nearest_variants(offered, wanted))) != wanted:
            return transcript
        held = as_transcript(respell(offered, label))
        return replace(held, words=tuple(word._replace(is_fixed=True) for word in held.words))

    def whole_label(self, aligned: Utterance, carried: Carried) -> str:
        if None in carried.marks:
            return ""
        marked = self.write(aligned.with_phrases(one._replace(confidence=0.0) for one in aligned.phrases), carried)
        return to_symbols(marked) if all(phrase.confidence is None for phrase in marked.phrases) else ""


def untrusted(heard: float | None) -> float:
    """Return the confidence of a phrase that is not the user's, given the labeller's if the labeller chose it too."""
    return _UNKNOWN if heard is None else min(heard, _SUREST)


def _phrases(marks: Sequence[int], utterance: Utterance) -> tuple[Phrase, ...]:
    starts, nuclei, rises = ({i for i, mark in enumerate(marks) if mark & flag} for flag in (_START, _NUCLEUS, _RISE))
    return phrases_from_marks(len(marks), starts, nuclei, utterance.pauses, rises)


class KanaReadings(Readings):
    word_list = "readings.txt"

    def inline(self, word: str, reading: str) -> str:
        from inritsu.text.ja.marks import MARKED, KanaReading  # only the editor needs it

        reading = kana.widen(reading)
        if not re.fullmatch(MARKED, reading) or KanaReading.parse(reading).katakana.startswith(kana.LONG):
            raise InputError(f'"{reading[:40]}" is not a reading in kana')
        return f"｜{word}《{re.sub('[ ,，]', '', reading)}》"

    def entry(self, line: str) -> tuple[str, str] | None:
        from inritsu.text.ja.word_lists import split_line  # slow to import

        return split_line(line)

    def bound(self, words: Sequence[Word]) -> set[int]:
        return affixes([word.pos for word in words], [not word.punctuation for word in words])


def card_fields(utterance: Utterance) -> dict[str, object]:
    confidence = [1.0 if phrase.confidence is None else phrase.confidence for phrase in utterance.phrases]
    return {
        "phones": [" ".join(kana.voiced(phone.symbol) for phone in mora.phones) for mora in utterance.morae],
        "dictionary": to_text(AccentMarking().read(dictionary_phrasing(utterance))),
        "confidence": [1 if one == 1 else min(round(one, 2), 0.99) for one in confidence],
        "trusted": min(confidence) == 1,
    }


def sounds(utterance: Utterance) -> list[str]:
    """Return the morae in one spelling for each sound: ヲ is オ, and ー is the vowel that it lengthens."""
    return [(kana.from_phones(phone.symbol for phone in mora.phones) or mora).text for mora in utterance.morae]
