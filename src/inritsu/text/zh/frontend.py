"""Mandarin text to a transcript: initials, and finals with their tones."""

from pypinyin import Style, lazy_pinyin
from pypinyin.contrib.tone_convert import to_finals_tone3, to_initials

from inritsu.utterance import Mora, Phone, Transcript, Word


def analyse(text: str) -> Transcript:
    words: list[Word] = []
    for character, pinyin in zip(text, lazy_pinyin(text, Style.TONE3, errors=list), strict=True):
        if pinyin == character:
            words[-1:] = [word._replace(punctuation=word.punctuation + character) for word in words[-1:]]
            continue
        initial, final = to_initials(pinyin), to_finals_tone3(pinyin, neutral_tone_with_five=True)
        if final[:-1] == "i" and initial in ("z", "c", "s", "zh", "ch", "sh", "r"):
            final = ("ii" if initial in ("z", "c", "s") else "iii") + final[-1]
        words.append(Word(character, (Mora(pinyin, tuple(map(Phone, filter(None, (initial, final))))),)))
    return Transcript(tuple(words))
