"""Accent labels in katakana: VOICEVOX's (`アメオ'/カウ'`), and jsut-label's (`^ア[メヲ#カ[ウ$`)."""

import re

from inritsu.errors import InputError
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Utterance, Word, phrases_from_marks

_FOR_VOICEVOX = {"クァ": "クヮ", "グァ": "グヮ", "フュ": "ヒュ"}  # VOICEVOX would read フュ as two morae


def to_voicevox(utterance: Utterance) -> str:
    """Write VOICEVOX's kana, which has no ー, marks a flat phrase's last mora, and puts _ before a devoiced mora."""
    text = ""
    for phrase in utterance.phrases:
        text += "" if not phrase.start else "、" if phrase.after_pause else "/"
        for position, mora in enumerate(utterance.morae[phrase.start : phrase.stop], 1):
            plain = kana.from_phones(phone.symbol for phone in mora.phones) or mora
            if mora.phones[-1].symbol != kana.voiced(mora.phones[-1].symbol):
                text += "_"
            text += _FOR_VOICEVOX.get(plain.text, plain.text)
            if position == (phrase.nucleus or phrase.length):
                text += "'"
        if phrase.question:
            text += "？"
    return text


def to_symbols(utterance: Utterance) -> str:
    text = ""
    for phrase in utterance.phrases:
        text += "^" if not phrase.start else "_" if phrase.after_pause else "#"
        for position, mora in enumerate(utterance.morae[phrase.start : phrase.stop], 1):
            text += mora.text + ("]" if position == phrase.nucleus else "[" if position == 1 else "")
        if phrase.question:
            text += "?"
    return f"{text}$"


def from_kana(text: str) -> Utterance:
    """Parse a label in VOICEVOX's or jsut-label's katakana. All the morae are put in one word."""
    text = kana.katakana(kana.widen("".join(text.split()))).replace("’", "'")
    if not re.search(r"[\^\[\]#$]", text):
        text = re.sub("_(.[ァィゥェォャュョヮ]?)", rf"\1{kana.DEVOICED}", text).translate(str.maketrans("'/、", "]#_"))
    text = text.replace("？", "?")
    if stray := re.search(rf"[^ァ-ヶー{kana.DEVOICED}^\[\]#_?$]", text):
        raise InputError(f'"{stray[0]}" is neither kana nor a mark; write the label as in out/voicevox.txt')
    morae: list[Mora] = []
    marks: dict[str, set[int]] = {mark: set() for mark in "^[]#_?$"}
    for token in re.split(r"([\^\[\]#_?$])", text):
        if token in marks:
            marks[token].add(len(morae) - (token in "]?"))
        else:
            morae += kana.to_morae(token, morae[-1] if morae else None)
    return from_marks(morae, marks)


def from_marks(morae: list[Mora], marks: dict[str, set[int]]) -> Utterance:
    """Build a label from its morae and the indices of the morae that have each of the marks # ] _ ?."""
    if not morae:
        raise InputError("there are no morae; write the label as in out/prosody.txt, or remove the line")
    phrases = phrases_from_marks(len(morae), marks["#"], marks["]"], marks["_"], marks["?"])
    for phrase in phrases:
        if sum(phrase.start <= i < phrase.stop for i in marks["]"]) > 1:
            reading = "".join(mora.text for mora in morae[phrase.start : phrase.stop])
            raise InputError(f"the phrase {reading} has more than one nucleus; remove one, or split the phrase")
    return Utterance((Word("", tuple(morae)),), phrases)
