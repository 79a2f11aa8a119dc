"""The layout of the Baker corpus's labels, which out/pinyin.txt has too, and lists of transcripts that have pinyin.

An utterance takes two lines: its id, a tab and its text with #1 to #4; then a tab and its pinyin as it was spoken.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.text.written import HAN
from inritsu.utterance import Utterance

_SYLLABLE = r"[a-zü:]+[1-5]"
_HEAD = re.compile(rf"(\S+)\s+(.*[{HAN}].*)")
_PINYIN = re.compile(rf"(?=.*{_SYLLABLE})[^{HAN}]+")
_ALL_PINYIN = re.compile(rf"(\s*{_SYLLABLE})+\s*")
_PAIR = re.compile(rf"([{HAN}]+) ({_SYLLABLE})(?: |$)")  # as AISHELL-3 has it: 今 jin1 天 tian1

Lines = Sequence[tuple[str, str]]  # pairs of a place, such as "list.txt:12", and a line


class BakerLabel(NamedTuple):
    text: str  # with its breaks
    syllables: Sequence[str]

    def lines(self, name: str) -> str:
        return f"{name}\t{self.text}\n\t{' '.join(self.syllables)}"


class Written(NamedTuple):
    text: str
    punctuation: str = ""


def written_syllables(utterance: Utterance) -> list[Written]:
    """Return the characters of each syllable, with numbers in words. Erhua has two, and an English word is whole."""
    result = []
    for word in utterance.words:
        rest = word.surface
        for mora in word.morae[:-1]:
            size = 2 if re.fullmatch(r"(?!er\d).+r\d", mora.text) and rest[1:2] in ("儿", "兒") else 1
            result.append(Written(rest[:size]))
            rest = rest[size:]
        result.append(Written(rest, word.punctuation))
    return result


def to_label(utterance: Utterance) -> BakerLabel:
    """Return the label of an utterance that has its breaks."""
    text = ""
    for (written, punctuation), level in zip(written_syllables(utterance), utterance.breaks, strict=True):
        space = " " if re.fullmatch("[A-Za-z][A-Za-z]", text[-1:] + written[:1]) else ""
        text += f"{space}{written}{f'#{level}' if level else ''}{punctuation.replace('#', '')}"
    return BakerLabel(text, [mora.text for mora in utterance.morae])


def is_laid_out(lines: Lines) -> bool:
    """Return whether most lines are in pairs: an id with Chinese text, and then pinyin."""
    pairs = (_HEAD.fullmatch(a.strip()) and _ALL_PINYIN.fullmatch(b) for (_, a), (_, b) in pairwise(lines))
    return sum(map(bool, pairs)) > len(lines) / 3


def _entries(lines: Lines) -> Iterator[tuple[str, str, BakerLabel]]:
    """Yield the place, the id and the label of each entry. One that lacks its second line has no syllables."""
    for (place, line), (_, following) in zip(lines, [*lines[1:], ("", "")], strict=True):
        if head := _HEAD.fullmatch(line.strip()):
            yield place, head[1], BakerLabel(head[2], following.split() if _PINYIN.fullmatch(following) else [])
        elif not _PINYIN.fullmatch(line):
            raise InputError(f"{place}: this is neither an id with Chinese text nor a line of pinyin; correct it")


def read_labels(path: Path) -> dict[str, BakerLabel]:
    """Read a file of labels, by id."""
    if not path.is_file():
        raise InputError(f"the labels {path} are not a file; give one that is laid out as out/pinyin.txt")
    labels = {}
    for place, name, label in _entries(list(read_lines(path))):
        if not label.syllables:
            raise InputError(f'{place}: "{name}" has no pinyin on the next line; lay it out as out/pinyin.txt')
        labels[name] = label
    return labels


def as_transcript(label: BakerLabel) -> str:
    """Write a label's pinyin into its text, after each run of characters.

    >>> as_transcript(BakerLabel("你好#3，哪儿#4？", ["ni2", "hao3", "nar3"]))
    '你好(ni2 hao3)#3，哪儿(nar3)#4？'
    """
    remaining = [one for one in label.syllables if re.fullmatch(_SYLLABLE, one)]

    def with_pinyin(run: re.Match[str]) -> str:
        own, at = [], 0
        while at < len(run[0]):
            own.append(remaining.pop(0))
            at += 2 if re.fullmatch(r"(?!er\d).+r\d", own[-1]) and run[0][at + 1 : at + 2] in ("儿", "兒") else 1
        return f"{run[0]}({' '.join(own)})"

    try:
        text = re.sub(f"[{HAN}]+", with_pinyin, label.text)
    except IndexError:
        raise InputError("its pinyin has fewer syllables than its text has characters; correct one of them") from None
    if remaining:
        raise InputError("its pinyin has more syllables than its text has characters; write any numbers in characters")
    return text


class Transcribed(NamedTuple):
    place: str
    name: str
    text: str
    fault: str = ""


def read_list(lines: Lines) -> list[Transcribed]:
    """Read a list in Baker's or AISHELL-3's layout, with the pinyin in each text. Any other list gives no lines."""
    if is_laid_out(lines):
        return [_transcribed(*entry) for entry in _entries(lines)]
    rows = [(place, *line.split(maxsplit=1), "")[:3] for place, line in lines]
    paired = [_PAIR.findall(text) if not _PAIR.sub("", text).strip() else [] for _, _, text in rows]
    if sum(map(bool, paired)) <= len(lines) / 2:
        return []
    labels = (BakerLabel("".join(text for text, _ in pairs), [syllable for _, syllable in pairs]) for pairs in paired)
    return [
        _transcribed(place, name, label if label.text else BakerLabel(text, []))
        for (place, name, text), label in zip(rows, labels, strict=True)
    ]


def _transcribed(place: str, name: str, label: BakerLabel) -> Transcribed:
    try:
        return Transcribed(place, name, as_transcript(label) if label.syllables else label.text)
    except InputError as error:
        return Transcribed(place, name, "", str(error))
