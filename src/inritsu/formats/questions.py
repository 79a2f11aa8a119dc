"""HTS question files: `QS "name" {pattern,pattern}` on each line, where * is any text and ? any character."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Ints
from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines

_WORD = r"""[^\s"'{},]+"""
_LINE = re.compile(rf"""QS\s+["']?({_WORD})["']?\s*\{{(.*)\}}""")
_PATTERN = re.compile(rf"""\s*["']?({_WORD})["']?\s*""")
_START, _END = "\2", "\3"  # put around labels and patterns alike, so that a pattern's ends are characters too


class Question(NamedTuple):
    name: str
    patterns: tuple[str, ...]  # the answer is yes if any pattern matches the whole label

    def to_line(self) -> str:
        return f'QS "{self.name}" {{{",".join(self.patterns)}}}'


def read_questions(path: Path) -> list[Question]:
    questions: dict[str, Question] = {}
    for place, line in read_lines(path):
        if line.startswith(("//", "#")):
            continue
        whole = _LINE.fullmatch(line) if line.isascii() else None
        patterns = [_PATTERN.fullmatch(part) for part in whole[2].split(",")] if whole else []
        if not whole or not all(patterns):
            raise InputError(f'{place}: cannot read "{line[:60]}"; write QS "name" {{pattern,pattern}}, in ASCII')
        if whole[1] in questions:
            raise InputError(f'{place}: there is already a question "{whole[1]}"; rename one of them')
        questions[whole[1]] = Question(whole[1], tuple(pattern[1] for pattern in patterns if pattern))
    if not questions:
        raise InputError(f"{path} has no questions; remove it to use the default ones")
    return list(questions.values())


def answer(questions: Sequence[Question], labels: Sequence[str]) -> Bools:
    """Answer each question for each label, as an array (labels, questions).

    Each pattern is sought in all the labels at once, so pass many labels in one call.

    >>> answer([Question("C-a", ("*-a+*",)), Question("short", ("?-*",))], ["k-a+i", "ky-o+o"]).tolist()
    [[True, True], [False, False]]
    """
    encoded = [f"{_START}{label}{_END}".encode() for label in labels]
    text = np.frombuffer(b"".join(encoded), np.uint8)
    edges = np.cumsum([0, *map(len, encoded)])
    frequency = np.bincount(text, minlength=256)

    @cache
    def places_of(byte: int) -> Ints:
        return np.flatnonzero(text == byte)

    def find(piece: bytes) -> Ints:
        """Return every position at which a piece of a pattern with no * starts, testing its rarest character first."""
        fixed = sorted((i for i, byte in enumerate(piece) if byte != ord("?")), key=lambda i: frequency[piece[i]])
        starts = places_of(piece[fixed[0]]) - fixed[0] if fixed else np.arange(len(text))
        # The starts that leave room for the piece.
        first, stop = np.searchsorted(starts, [0, len(text) - len(piece) + 1])
        starts = starts[first:stop]
        for i in fixed[1:]:
            starts = starts[text[starts + i] == piece[i]]
        for i in set(range(len(piece))) - set(fixed):  # a ? is any character but the ends of a label
            starts = starts[text[starts + i] > ord(_END)]
        return starts

    @cache
    def matching(pattern: str) -> Ints:
        """Return the indices of the labels that hold the pieces between the pattern's stars, in order."""
        pieces = [p.encode() for p in f"{_START}{pattern}{_END}".split("*") if p not in ("", _START, _END)]
        rows, cursors = np.arange(len(labels)), edges[:-1]
        for piece in pieces:  # the leftmost place for each piece leaves the most room for the next
            starts = np.append(find(piece), len(text))
            cursors = starts[np.searchsorted(starts, cursors)] + len(piece)
            inside = cursors <= edges[rows + 1]
            rows, cursors = rows[inside], cursors[inside]
        return rows

    answers = np.zeros((len(questions), len(labels)), bool)
    for row, question in zip(answers, questions, strict=True):
        for pattern in question.patterns:
            row[matching(pattern)] = True
    return np.ascontiguousarray(answers.T)
