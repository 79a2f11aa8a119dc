"""HTS labels: monophone, and full-context in Open JTalk's format. Times count in 100 ns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal

from inritsu.errors import InputError
from inritsu.formats.kana_labels import from_marks
from inritsu.storage.encodings import read_lines
from inritsu.text.ja import kana
from inritsu.utterance import PAUSE, SILENCE, Mora, Phone, Phrase, Utterance, Word

_FIELDS = re.compile(
    r"(?:(?P<start>\d+)\s+(?P<end>\d+)\s+)?\S+?-(?P<phone>\w+)\+\S+/A:[^+]+\+(?P<position>\w+)\+"
    r"\S+/F:\w+_(?P<type>\w+)#(?P<rise>[^_]+)_\S+"
)
Codes = tuple[str, str, str]  # part of speech, conjugation and form, as Open JTalk numbers them
Dialect = Literal["open-jtalk", "jsut-label"]
# The last field of E and G: between adjacent phrases, across a pause, inside a pause, and in the silence at an end.
_PAUSE_FLAGS = {"open-jtalk": ("1", "0", "xx", "xx"), "jsut-label": ("0", "1", "1", "0")}
_NO_CODES = ("xx", "xx", "xx")
TICKS = 10_000_000  # in a second


def mono_labels(utterance: Utterance) -> list[str]:
    return [_timed(phone, phone.symbol) for phone in utterance.timed_phones()]


def with_times(utterance: Utterance, labels: Sequence[str]) -> list[str]:
    return [_timed(phone, label) for (_, phone), label in zip(utterance.segments(), labels, strict=True)]


def _timed(phone: Phone, label: str) -> str:
    return f"{round(phone.start * TICKS)} {round(phone.end * TICKS)} {label}"


def full_contexts(
    utterance: Utterance, codes: Callable[[Word], Codes], flat_as_zero: bool = False, dialect: Dialect = "open-jtalk"
) -> list[str]:
    """Return a full-context label for each phone and silence.

    As in Open JTalk, the accent type of a flat phrase is written as its length, unless `flat_as_zero` is set.
    """
    contexts = _Contexts(utterance, codes, flat_as_zero, dialect)
    segments = list(utterance.segments())
    symbols = ["xx", "xx", *(phone.symbol for _, phone in segments), "xx", "xx"]
    of_morae = [contexts.of_mora(mora) for mora in range(len(utterance.morae))]
    labels, following = [], 0
    for i, (mora, _) in enumerate(segments):
        following = following if mora is None else mora + 1
        context = contexts.of_silence(following) if mora is None else of_morae[mora]
        labels.append("{}^{}-{}+{}={}".format(*symbols[i : i + 5]) + context)
    return labels


def read_full_contexts(path: Path) -> Utterance:
    """Read the morae, the phrases and any times of a label file. All the morae are put in one word."""
    morae: list[Mora] = []
    onset: list[Phone] = []
    marks: dict[str, set[int]] = {mark: set() for mark in "#]_?"}
    end = 0.0
    for place, line in read_lines(path):
        if not (fields := _FIELDS.fullmatch(line)):
            raise InputError(f"{place}: not a full-context label in Open JTalk's format; give one like out/full")
        start, end = (int(fields[name] or 0) / TICKS for name in ("start", "end"))
        if fields["phone"] in (SILENCE, PAUSE):
            marks["_"].add(len(morae))
            continue
        onset.append(Phone(fields["phone"], start, end))
        if fields["phone"] in kana.MORA_ENDS or len(onset) > 1:
            if (mora := kana.from_phones(phone.symbol for phone in onset)) is None:
                raise InputError(f'{place}: "{" ".join(phone.symbol for phone in onset)}" is not a mora; correct it')
            holds = {
                "#": fields["position"] == "1",
                "]": fields["position"] == fields["type"],
                "?": fields["rise"] == "1",
            }
            for mark in (mark for mark in holds if holds[mark]):
                marks[mark].add(len(morae))
            morae.append(mora._replace(phones=tuple(onset)))
            onset = []
    try:
        return replace(from_marks(morae, marks), duration=end)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _n(value: int, limit: int = 49) -> int:
    """Cap a count as Open JTalk does, since question files are written for its caps."""
    return max(-limit, min(value, limit))


class _Contexts:
    def __init__(
        self, utterance: Utterance, codes: Callable[[Word], Codes], flat_as_zero: bool, dialect: Dialect
    ) -> None:
        self.flat_as_zero, self.pause_flags = flat_as_zero, _PAUSE_FLAGS[dialect]
        self.phrases, self.groups = utterance.phrases, utterance.breath_groups
        self.morae = len(utterance.morae)
        self.phrase_of = [i for i, phrase in enumerate(self.phrases) for _ in range(phrase.length)]
        self.group_of = [i for i, group in enumerate(self.groups) for _ in group]
        self.codes: list[Codes] = []
        self.word_of: list[int] = []
        for word in utterance.words:
            fresh = True
            for mora in word.morae:  # Open JTalk counts a word's leading ー to the word before
                if fresh and (mora.text != kana.LONG or not self.codes):
                    self.codes.append(codes(word))
                    fresh = False
                self.word_of.append(len(self.codes) - 1)

    def of_mora(self, mora: int) -> str:
        p = self.phrase_of[mora]
        g, phrase = self.group_of[p], self.phrases[p]
        group = self.groups[g]
        first, position = self.phrase_of[group[0].start], mora - phrase.start + 1
        next_after_pause = p + 1 < len(self.phrases) and self.phrases[p + 1].after_pause
        return (
            f"/A:{_n(position - self._type(phrase))}+{_n(position)}+{_n(phrase.stop - mora)}"
            + self._words(self.word_of[mora] - 1, self.word_of[mora], self.word_of[mora] + 1)
            + self._neighbour("/E:{}_{}!{}_xx-{}", p - 1, phrase.after_pause)
            + "/F:{}_{}#{}_xx".format(*self._shape(phrase))
            + f"@{_n(p - first + 1)}_{_n(first + len(group) - p)}"
            + f"|{_n(phrase.start - group[0].start + 1, 99)}_{_n(group[-1].stop - phrase.start, 99)}"
            + self._neighbour("/G:{}_{}%{}_xx_{}", p + 1, next_after_pause)
            + f"/H:{self._group(g - 1, '_')}/I:{self._group(g, '-')}"
            + f"@{_n(g + 1, 19)}+{_n(len(self.groups) - g, 19)}&{_n(first + 1)}-{_n(len(self.phrases) - first)}"
            + f"|{_n(group[0].start + 1, 199)}+{_n(self.morae - group[0].start, 199)}"
            + f"/J:{self._group(g + 1, '_')}{self._totals()}"
        )

    def of_silence(self, following: int) -> str:
        """Return the context of the silence before the mora `following`, or of the silence after the last mora."""
        inside = following < self.morae
        p = self.phrase_of[following] if inside else len(self.phrases)
        g = self.group_of[p] if inside else len(self.groups)
        place = 2 if 0 < following < self.morae else 3
        word = self.word_of[following] if inside else len(self.codes)
        return (
            "/A:xx+xx+xx"
            + self._words(word - 1, -1, word)
            + self._neighbour("/E:{}_{}!{}_xx-{}", p - 1, place)
            + "/F:xx_xx#xx_xx@xx_xx|xx_xx"
            + self._neighbour("/G:{}_{}%{}_xx_{}", p, place)
            + f"/H:{self._group(g - 1, '_')}/I:xx-xx@xx+xx&xx-xx|xx+xx/J:{self._group(g, '_')}{self._totals()}"
        )

    def _words(self, *indices: int) -> str:
        codes = [code for i in indices for code in (self.codes[i] if 0 <= i < len(self.codes) else _NO_CODES)]
        return "/B:{}-{}_{}/C:{}_{}+{}/D:{}+{}_{}".format(*codes)

    def _neighbour(self, layout: str, p: int, place: int) -> str:
        if not 0 <= p < len(self.phrases):
            return layout.format(*["xx"] * 4)
        return layout.format(*self._shape(self.phrases[p]), self.pause_flags[place])

    def _type(self, phrase: Phrase) -> int:
        return phrase.nucleus if self.flat_as_zero else phrase.nucleus or phrase.length

    def _shape(self, phrase: Phrase) -> tuple[int, int, int]:
        return _n(phrase.length), _n(self._type(phrase)), int(phrase.question)

    def _group(self, g: int, separator: str) -> str:
        if not 0 <= g < len(self.groups):
            return f"xx{separator}xx"
        group = self.groups[g]
        return f"{_n(len(group))}{separator}{_n(group[-1].stop - group[0].start, 99)}"

    def _totals(self) -> str:
        return f"/K:{_n(len(self.groups), 19)}+{_n(len(self.phrases))}-{_n(self.morae, 199)}"
