"""Lists of transcripts, in the layouts that corpora come in. docs/corpus.md shows each."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines

_ID_HEADINGS = re.compile(
    r"(?i)(utt(erance)?|file|audio|wav|clip)?[ _-]?(id|name|path|file(name|path)?)|utt(erance)?|audio|wav|key"
    r"|ファイル名?|番号|archivo"
)
_TEXT_HEADINGS = re.compile(
    r"(?i)text|transcript(ion)?|sentence|script|prompt|テキスト|本?文章?|台本|書き起こし|texto|frase"
)
_JAPANESE = re.compile("[ぁ-ヶ一-鿿ｦ-ﾟ]")
_READING = re.compile(
    r"(?<=[^ァ-ヶー]),[ァ-ヶー][ァ-ヶー、。？！・…]*$"
)  # ITA and ROHAN give the katakana after a comma
_BAR = re.compile(r"(?<![ぁ-ヶ一-鿿、])\||\|(?![^|｜《]+《)")  # between columns, and not at the start of a ruby
_TIMIT_SPAN = re.compile(r"0 \d{3,} ")  # TIMIT's .txt files start with their samples


class Line(NamedTuple):
    place: str
    name: str  # as written: an id, or the name or path of a file
    text: str


def read_transcripts(path: Path, known: Callable[[str], bool] | None = None) -> list[Line]:
    """The lines of a list, read in whichever layout makes the most of its names `known` as recordings."""
    lines = [(place, line) for place, line in read_lines(path) if not re.fullmatch(r'[\s,;|"]*|sep=.|```\w*', line)]
    if not lines:
        raise InputError(f"{path} is empty; write an id and its transcript on each line")
    recognised = known or (lambda name: not re.search(r"[\s:|,;]", name))

    def merit(layout: list[Line]) -> tuple[int, int]:
        named = [line for line in layout if line.name and recognised(line.name)]
        return len(named), sum(bool(line.text) for line in named)

    tables = [list(_rows(lines, delimiter)) for delimiter in "\t,;"]
    best = next(filter(None, map(_by_header, tables)), None)
    if best is None:
        tabs, commas, semicolons = (_first_and_rest(rows, mark) for rows, mark in zip(tables, "\t,;", strict=True))
        spaced = _spaced(lines, known)
        best = max([tabs, spaced, _piped(lines), _colons(lines), commas, semicolons], key=merit)
        if not merit(best)[0]:  # no name matches, so go by the shape of the lines, for the sake of clear errors
            best = read_transcripts(path) if known else spaced
    found = [line._replace(text=" ".join(line.text.split())) for line in best if not _is_heading(line, known)]
    if not found:
        raise InputError(f"{path} has only a header; write an id and its transcript on each line")
    return found


def read_sidecar(path: Path) -> str:
    """The transcript in a .txt or .lab file of its own."""
    text = " ".join(" ".join(line for _, line in read_lines(path)).split())
    return text[span.end() :] if (span := _TIMIT_SPAN.match(text)) else text


def _is_heading(line: Line, known: Callable[[str], bool] | None) -> bool:
    if known and known(line.name):
        return False
    return bool(_ID_HEADINGS.fullmatch(line.name) and _TEXT_HEADINGS.search(line.text)) or line.name.startswith("#")


def _spaced(lines: Sequence[tuple[str, str]], known: Callable[[str], bool] | None) -> list[Line]:
    """Kaldi's. The id ends at the first space, unless a recording's name goes on past it."""
    result = []
    for place, line in lines:
        cuts = [*(space.start() for space in re.finditer(r"\s+", line[:256])), len(line)][:8]
        cut = next((cut for cut in reversed(cuts) if known and known(line[:cut])), cuts[0])
        result.append(Line(place, line[:cut], line[cut:]))
    return result


def _colons(lines: Sequence[tuple[str, str]]) -> list[Line]:
    cut = ((place, *re.split("[:：]", line, maxsplit=1), "") for place, line in lines)
    return [Line(place, name.strip(), _READING.sub("", text)) for place, name, text, *_ in cut]


def _piped(lines: Sequence[tuple[str, str]]) -> list[Line]:
    result = []
    for place, line in lines:
        name, _, rest = (part.strip() for part in line.partition("|"))
        fields = [field.strip() for field in _BAR.split(rest)]
        if len(fields) > 2 and re.fullmatch("[A-Z]{2}", fields[1]):  # Style-Bert-VITS2: speaker, language, text
            fields = fields[2:3]
        fields = [field for field in fields if not re.fullmatch(r"[\d.]*", field)] or fields[:1]  # speakers, durations
        # The last column is the text as spoken, except where it is a romanisation.
        texts = [field for field in fields if _JAPANESE.search(field)] or fields
        result.append(Line(place, name, texts[-1] if texts else ""))
    return result


def _by_header(rows: Sequence[tuple[str, list[str]]]) -> list[Line] | None:
    """CSV or TSV whose header names the columns. If the text is the last, an unquoted comma is part of it."""
    for skip, (_, header) in enumerate(rows[:5], 1):
        names = [i for i, cell in enumerate(header) if _ID_HEADINGS.fullmatch(cell.strip())]
        texts = [i for i, cell in enumerate(header) if _TEXT_HEADINGS.fullmatch(cell.strip())]
        if names and texts:
            body = [(place, [*row, *[""] * (len(header) - len(row))]) for place, row in rows[skip:] if row != header]
            stop = None if texts[0] == len(header) - 1 else texts[0] + 1
            return [
                Line(place, row[names[0]].strip(), ",".join(row[texts[0] : stop]).rstrip(",")) for place, row in body
            ]
    return None


def _first_and_rest(rows: Sequence[tuple[str, list[str]]], delimiter: str) -> list[Line]:
    return [Line(place, row[0].strip(), delimiter.join(row[1:]).rstrip(delimiter)) for place, row in rows]


def _rows(lines: Sequence[tuple[str, str]], delimiter: str) -> Iterator[tuple[str, list[str]]]:
    """A quoted cell may go on over a few lines. A quote that is never closed properly is just text."""
    i = 0
    while i < len(lines):
        row, used = lines[i][1].split(delimiter), 1
        for count in range(1, 5 if '"' in lines[i][1] else 1):
            try:
                text = " ".join(line for _, line in lines[i : i + count])
                row, used = next(csv.reader([text], delimiter=delimiter, strict=True, skipinitialspace=True)), count
                break
            except csv.Error:
                continue
        yield lines[i][0], row
        i += used
