"""Accent marks in a reading that the user gives, in a word list or in ruby."""

import re
import unicodedata
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.text.ja import kana
from inritsu.text.ja.draft import KANJI, Draft, DraftEdit, GivenAccent

_FALL, _LEVEL = r"'’＇\]］＼ꜜ↓", r"\[［￣‾ꜛ↑"  # for [classes]. A rise with no fall after it makes a flat word
_KANA = "ぁ-ゖァ-ヶー"
MARKED = rf"[{_FALL}{_LEVEL}]?[{_KANA}][{_KANA}{_FALL}{_LEVEL} ・]*(?:[ ,，]*[0-9]+)?"
_IN_RUBY = rf"[{_KANA}{_FALL}{_LEVEL} ・|｜]+"
_IN_SQUARE_BRACKETS = rf"[{_KANA}][{_KANA}{_FALL}￣‾]*(?<![\]］])"
_RUBY = re.compile(
    rf"[{{｛][^{{}}｛｝|｜]+[|｜](?P<braces>{_IN_RUBY}[0-9]*)[}}｝]"
    rf"|《(?P<angles>{_IN_RUBY}[0-9]*)》"
    rf"|<rt>(?P<html>{_IN_RUBY}[0-9]*)</rt>"
    rf"|(?<=[{KANJI}{_KANA}A-Za-z0-9])[(（](?P<round>{_IN_RUBY})[)）]"
    rf"|\[(?:\[rb:[^>]+> ?|[^\[\]|｜]+[|｜])(?P<square>{_IN_SQUARE_BRACKETS})\]"
)
_MARK = re.compile(f"[{_FALL}{_LEVEL}0-9]")


class KanaReading(NamedTuple):
    katakana: str
    accent: int | None = None  # the accent type, if one was given

    def __str__(self) -> str:
        """Write the reading as a word list has it.

        >>> str(KanaReading("キョート", 1)), str(KanaReading("サクラ", 0)), str(KanaReading("サクラ"))
        ("キョ'ート", 'サクラ 0', 'サクラ')
        """
        if not self.accent:
            return self.katakana if self.accent is None else f"{self.katakana} 0"
        morae = _morae(self.katakana)
        return "".join([*morae[: self.accent], "'", *morae[self.accent :]])

    @staticmethod
    def parse(marked: str) -> "KanaReading":
        """Parse kana with optional accent marks, or with an accent type after them.

        >>> texts = "ほ'しみや", "ホ[シ]ミヤ", "ホ[シミヤ", "ホシミヤ 4", "ホシミヤ"
        >>> [KanaReading.parse(text).accent for text in texts]
        [1, 2, 0, 4, None]
        """
        katakana = _plain(marked)
        accents = {len(_morae(_plain(marked[: mark.start()]))) for mark in re.finditer(f"[{_FALL}]", marked)}
        if 0 in accents or re.search(f"[{_FALL}][ャュョァィゥェォ]", kana.katakana(marked)):
            raise InputError(f"the accent mark of {marked} must follow a whole mora, as in キョ'ート")
        accents |= {int(number) for number in re.findall("[0-9]{1,4}", marked)}
        if len(accents) > 1:
            raise InputError(f"{marked} has more than one accent; give each word its own reading")
        if max(accents, default=0) > (length := len(_morae(katakana))):
            raise InputError(f"{marked} has only {length} morae; give an accent type from 0 to {length}")
        return KanaReading(katakana, accents.pop() if accents else 0 if re.search(f"[{_LEVEL}]", marked) else None)


def _plain(marked: str) -> str:
    return re.sub("[^ァ-ヶー]", "", kana.katakana(unicodedata.normalize("NFC", marked)))


def _morae(katakana: str) -> list[str]:
    return [mora.text for mora in kana.to_morae(katakana, kana.to_morae("ア")[0])]


def take_from_ruby(draft: Draft) -> dict[int, KanaReading]:
    """Remove accent marks from ruby, so that the rules for brackets see plain ruby.

    Return the marked readings, by their position in the user's text.
    """
    found, edits = {}, []
    for match in _RUBY.finditer(draft.text):
        form = str(match.lastgroup)
        marks = list(_MARK.finditer(draft.text, *match.span(form)))
        if not marks or not _plain(match[form]):
            continue
        found[draft.letters[match.start(form)].at] = KanaReading.parse(match[form])
        edits += [DraftEdit(*mark.span(), "", is_notation=True) for mark in marks]
        if form == "round":  # marks show that this is ruby, and not an aside
            edits += [DraftEdit(match.start(), match.start() + 1, "《"), DraftEdit(match.end() - 1, match.end(), "》")]
    draft.apply(edits)
    return found


def give_to_ruby(draft: Draft, readings: dict[int, KanaReading]) -> None:
    """Put the accents that `take_from_ruby` removed on the letters that have since been given those readings."""
    for at, (katakana, accent) in readings.items():
        earlier = [ruby for ruby in draft.rubies if draft.letters[ruby.start].at < at]
        if earlier and accent is not None and katakana.startswith(earlier[-1].reading):
            first = earlier[-1].start
            draft.letters[first] = draft.letters[first]._replace(accent=GivenAccent(accent, "ruby"))
