"""Lists of transcripts, in the layouts that corpora come in. docs/corpus.md shows each."""

import csv
import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.errors import InputError
from inritsu.formats import baker, columns, subtitles
from inritsu.formats.columns import Columns, Known
from inritsu.storage.encodings import compose_japanese, read_lines
from inritsu.text.markup import without_entities

_BLANK = re.compile(r'[\s,;|"]*|sep=.|```\w*|\|[-:| ]+\|')
_COMMENT = re.compile(r"(#|//)")
_READING = re.compile(  # ITA and ROHAN. A spreadsheet may have changed the comma, or added cells
    r"(?<=[^ァ-ヶー])[,;\t] ?([ァ-ヶー][ァ-ヶー、。？！・…]*)(?:[,;\t][ -~]*)?$|(?<=[。？！]),([ぁ-ゖー、。？！・…]+)$"
)
_BAR = re.compile(r"\{[^{}|]+\|[^{}|]+\}|(?<=[ぁ-ヶ一-鿿、|])\|[^|｜《]+《|(\|)")  # only the group matches a delimiter
_LANGUAGE_TAG = re.compile(r"\[(JA|JP|ZH|EN|KO|KR|ES)\]|<\|[\w.]+\|>")  # the tags of VITS and Whisper
_TIMIT_SPAN = re.compile(r"0 \d{3,} ")  # TIMIT's .txt files start with a range of samples
_FESTIVAL = re.compile(r'\(\s*(\S+)\s+"(.*)"\s*\)')  # Festival's prompts, as in CMU ARCTIC
_HEADER_WITHIN = 5  # the header is among this many lines, as a title may stand above it

_Lines = Sequence[tuple[str, str]]  # pairs of a place, such as "list.txt:12", and a line
_Rows = list[tuple[str, list[str]]]


class TranscriptLine(NamedTuple):
    place: str
    name: str  # as written: an id, or the name or path of a file
    text: str
    speaker: str = ""
    fault: str = ""  # why the line has no text, and the remedy
    language: str = ""  # the language's code, if the list gives one


class Listing(NamedTuple):
    lines: list[TranscriptLine]
    note: str = ""  # a choice of columns that the user should check


def natural_order(name: str) -> list[tuple[str, int]]:
    """Return a key that sorts part9 before part10."""
    return [(words, int(digits or 0)) for words, digits in re.findall(r"(\D*)(\d{0,18})", name)]


def read_transcripts(path: Path, known: Known | None = None) -> list[TranscriptLine]:
    return read_listing(path, known).lines


def read_listing(path: Path, known: Known | None = None) -> Listing:
    """Read a list of transcripts by its header, or else in the layout in which most names are `known` recordings."""
    lines = [(at, line) for at, line in read_lines(path, composed=False, keep_tabs=True) if not _BLANK.fullmatch(line)]
    if not lines:
        raise InputError(f"{path} is empty; write an id and its transcript on each line")
    if all(_FESTIVAL.fullmatch(line) for _, line in lines):
        lines = [(at, _FESTIVAL.sub(r"\1\t\2", line).replace('\\"', '"')) for at, line in lines]
    if with_pinyin := baker.read_list(lines):
        return Listing([TranscriptLine(place, name, text, fault=fault) for place, name, text, fault in with_pinyin])
    known = known and cache(known)
    listing = _from_json(path, lines, known) or _with_header(lines, known) or _without_header(lines, known)
    if not listing.lines:
        raise InputError(f"{path} has only a header; write an id and its transcript on each line")
    return listing._replace(lines=[line._replace(text=_tidy(line.text)) for line in listing.lines])


def read_dialogue(path: Path) -> list[TranscriptLine]:
    """Read a table that has speakers and texts but no ids. Return no lines if the file is not such a table."""
    lines = [(at, line) for at, line in read_lines(path, composed=False, keep_tabs=True) if not _BLANK.fullmatch(line)]
    for (skip, header), mark in product(enumerate(lines[:_HEADER_WITHIN], 1), "\t,;|，"):
        headings = _rows([header], mark)[0][1]
        if found := columns.script_columns(headings):
            speaker, text = found
            stop = None if text == len(headings) - 1 else text + 1  # an unquoted delimiter is part of a last column
            rows = [(at, [*row, *[""] * len(headings)]) for at, row in _rows(lines[skip:], mark) if row != headings]
            return [
                TranscriptLine(at, "", _tidy(mark.join(r[text:stop]).rstrip(mark)), r[speaker].strip())
                for at, r in rows
            ]
    return []


def read_sidecar(path: Path, name: str) -> TranscriptLine:
    """Read one recording's transcript from a file of its own: plain text, subtitles, or Whisper's output."""
    if (cues := subtitles.read_cues(path)) is not None:
        speakers = {cue.speaker for cue in cues}
        # JSON has only labels like SPEAKER_00.
        speaker = speakers.pop() if len(speakers) == 1 and path.suffix.lower() != ".json" else ""
        return TranscriptLine(str(path), name, _tidy(" ".join(cue.text for cue in cues)), speaker)
    if path.suffix.lower() in subtitles.EXTENSIONS:
        raise InputError(f"{path} is neither subtitles nor Whisper's output; put the transcript in a .txt file")
    text = _tidy(" ".join(line for _, line in read_lines(path, composed=False)))
    return TranscriptLine(str(path), name, text[span.end() :] if (span := _TIMIT_SPAN.match(text)) else text)


def _tidy(text: str) -> str:
    untagged = _LANGUAGE_TAG.sub("", without_entities(text))
    return " ".join(compose_japanese(subtitles.PRINTED_TIMES.sub(" ", untagged)).split())


def _from_json(path: Path, lines: _Lines, known: Known | None) -> Listing | None:
    """Read a list in JSON, or return None if the lines are not JSON.

    It may have a record on each line (NeMo, Hugging Face), an array of records, or an object from names to texts or
    records.
    """
    lines = [(place, line) for place, line in lines if not _COMMENT.match(line)]
    if not re.match(r'\s*(\[\s*)?\{\s*"', " ".join(line for _, line in lines[:3])):
        return None
    records: list[tuple[str, Any]] = []
    faults = []
    try:
        document = json.loads("\n".join(line for _, line in lines), strict=False)
    except ValueError:
        for place, line in lines:
            try:
                records.append((place, json.loads(line.rstrip(","), strict=False)))
            except ValueError as error:
                faults.append(
                    TranscriptLine(
                        place, f"line_{place.rpartition(':')[2]}", "", fault=f"not JSON ({error}); correct it"
                    )
                )
        if len(faults) > len(records):
            raise InputError(f"{faults[0].place}: {faults[0].fault}") from None
    else:
        records = [(f"{path}: record {number}", record) for number, record in enumerate(_records(document), 1)]
    if not all(isinstance(record, dict) for _, record in records):
        raise InputError(f'{path}: write each record as {{"audio_filepath": "a1.wav", "text": "..."}}')
    header = list(dict.fromkeys(key for _, record in records for key in record))
    rows = [(place, [_cell(record.get(key)) for key in header]) for place, record in records]
    found = columns.by_header(str(path), header, [row for _, row in rows], known)
    return Listing([*(_line(place, row, found) for place, row in rows), *faults], found.note)


def _records(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    values = list(document.values())
    if columns.is_header(list(document), None):
        return [document]
    if tables := [value for value in values if isinstance(value, list) and value and isinstance(value[0], dict)]:
        return [record for table in tables for record in table]
    return [{"key": key} | (item if isinstance(item, dict) else {"text": item}) for key, item in document.items()]


def _cell(value: Any) -> str:
    if isinstance(value, dict):  # Hugging Face's {"audio": {"path": ...}}
        return _cell(value.get("path"))
    return "" if value is None else str(value).strip()


def _with_header(lines: _Lines, known: Known | None) -> Listing | None:
    for skip, (place, line) in enumerate(lines[:_HEADER_WITHIN], 1):
        headers = {mark: _rows([(place, line)], mark)[0][1] for mark in "\t,;|，"}
        if not any(len(header) > 1 for header in headers.values()):
            headers = {" ": line.split()} if len(line.split()) < 4 and not _COMMENT.match(line) else {}
        if known and any(known(header[0]) for header in headers.values()):
            return None  # the transcripts have begun
        for mark, header in headers.items():
            if not columns.is_header([cell.strip() for cell in header], known if mark != " " else None):
                continue
            if mark == " " and len(header) == 2:
                return _without_header(lines[skip:], known)
            body = [(at, row) for at, row in lines[skip:] if row != line and not _is_comment(row, known)]
            return _under_header(place, [cell.strip() for cell in header], _rows(body, mark), mark, known)
    return None


def _under_header(place: str, header: list[str], rows: _Rows, delimiter: str, known: Known | None) -> Listing:
    """Read the rows under a header. If the text is the last column, an unquoted delimiter is part of the text."""
    width = max(i for i, cell in enumerate(header, 1) if cell)
    rows = [(at, [*row, *[""] * (len(header) - len(row))]) for at, row in rows]
    found = columns.by_header(place, header[:width], [[cell.strip() for cell in row] for _, row in rows], known)
    result = []
    for at, row in rows:
        line = _line(at, row, found)
        if found.text == len(header) - 1:
            line = line._replace(text=delimiter.join(row[found.text :]).rstrip(delimiter))
        elif any(cell.strip() for cell in row[len(header) :]):
            line = line._replace(text="", fault="it has more cells than the header; put its transcript in quotes")
        result.append(line)
    return Listing(result, found.note)


def _line(place: str, row: Sequence[str], found: Columns) -> TranscriptLine:
    speaker = "" if found.speaker is None else row[found.speaker].strip()
    language = "" if found.language is None else row[found.language].lower().replace("jp", "ja")
    text = row[found.text] if found.text < len(row) else ""
    return TranscriptLine(place, row[found.name].strip(), text, speaker, language=language)


def _is_comment(line: str, known: Known | None) -> bool:
    return bool(_COMMENT.match(line)) and not (known and known(re.split(r"[\s:|,;]", line)[0]))


def _without_header(lines: _Lines, known: Known | None) -> Listing:
    lines = [(place, line) for place, line in lines if not _is_comment(line, known)]
    recognised = known or (lambda name: not re.search(r"[\s:：|,;，]", name))

    def merit(layout: Sequence[TranscriptLine]) -> tuple[int, int]:
        named = [line for line in layout if line.name and recognised(line.name)]
        return len(named), sum(bool(line.text) for line in named)

    def table(delimiter: str) -> tuple[tuple[int, int], Callable[[], Listing]]:
        rows = _rows(lines, delimiter)
        width = max((len(row) for _, row in rows), default=1)
        name = columns.name_column([[cell.strip() for cell in row] for _, row in rows], range(min(width, 8)), known)
        rough = [
            TranscriptLine(at, row[name].strip(), "".join(row[:name] + row[name + 1 :]))
            for at, row in rows
            if row[name:]
        ]
        return merit(rough), partial(_by_content, rows, name, delimiter, recognised)

    def plain(layout: list[TranscriptLine]) -> tuple[tuple[int, int], Callable[[], Listing]]:
        return merit(layout), lambda: Listing(layout)

    spaced = plain(_spaced(lines, known))
    layouts = [table("\t"), spaced, table("|"), plain(_colons(lines, recognised)), *map(table, ",;，")]
    (named, _), read = max(layouts, key=lambda layout: layout[0])
    if named:
        return read()
    return _without_header(lines, None) if known else spaced[1]()  # guess from the lines' shape, for clearer errors


def _by_content(rows: _Rows, name: int, delimiter: str, recognised: Known) -> Listing:
    """Read a table with no header. Rows that name no recording, such as a title, do not help to identify columns."""
    filled = [(at, row) for at, row in rows if row[name:] and recognised(row[name].strip())]
    filled = [(at, row) for at, row in filled if sum(bool(cell.strip()) for cell in row) > 1] or filled
    widths = {max(i for i, cell in enumerate(row, 1) if cell.strip()) for _, row in filled if "".join(row).strip()}
    if name == 0 and _is_prose([row for _, row in filled], widths, delimiter):
        return Listing(
            [TranscriptLine(at, row[0].strip(), delimiter.join(row[1:]).rstrip(delimiter)) for at, row in rows]
        )
    width = max(widths, default=1) if delimiter in "|\t" else max(min(widths, default=1), name + 1)

    def cells(row: list[str]) -> list[str]:
        row = [*row[: width - 1], delimiter.join(row[width - 1 :]).rstrip(delimiter)]
        return [cell.strip() for cell in [*row, *[""] * (max(width, name + 1) - len(row))]]

    found = columns.by_content(filled[0][0], [cells(row) for _, row in filled], name, delimiter)
    return Listing([_line(at, cells(row), found) for at, row in rows], found.note)


def _is_prose(rows: Sequence[list[str]], widths: set[int], delimiter: str) -> bool:
    """Return whether the delimiters after the first are the text's own: commas, or tabs between phones."""
    if delimiter in "|\t":
        return delimiter == "\t" and len(widths) > 3
    if min(widths, default=0) < 3 or delimiter == "，":
        return True
    spaced = all(row[2].startswith(" ") and not row[1].startswith(" ") for row in rows)
    return spaced or all(re.search(r"\d,\d{3}(?!\d)", f"{row[1]},{row[2]}") and not row[1].isdecimal() for row in rows)


def _spaced(lines: _Lines, known: Known | None) -> list[TranscriptLine]:
    """Read Kaldi's layout. The id ends at the first space, unless a recording's name continues past that space."""
    result = []
    for place, line in lines:
        line = line.strip()
        cuts = [*(space.start() for space in re.finditer(r"\s+", line[:256])), len(line)][:8]
        cut = next((cut for cut in reversed(cuts) if known and known(line[:cut])), cuts[0])
        result.append(TranscriptLine(place, line[:cut], line[cut:]))
    return result


def _colons(lines: _Lines, recognised: Known) -> list[TranscriptLine]:
    """Read JSUT's layout, `id:text`. ITA and ROHAN add the reading after a comma, and the reading is dropped."""
    result = []
    for place, line in lines:
        name, text, *_ = (part.strip() for part in (*re.split("[:：]", compose_japanese(line), maxsplit=1), ""))
        kana = _READING.search(text) if recognised(name) else None
        if kana and columns.is_reading(text[: kana.start()], kana[1] or kana[2]):
            text = text[: kana.start()]
        result.append(TranscriptLine(place, name, text))
    return result


def _rows(lines: _Lines, delimiter: str) -> _Rows:
    if delimiter == " ":
        return [(place, line.split()) for place, line in lines]
    if delimiter == "|":
        return [(place, _between_bars(line)) for place, line in lines]
    return list(_quoted_rows(lines, delimiter))


def _between_bars(line: str) -> list[str]:
    """Split a line at its bars, except the bars of ruby: {漢字|かんじ}, or |漢字《かんじ》 inside a text."""
    cuts = [bar.start() for bar in _BAR.finditer(line) if bar[1]]
    cells = [line[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(line)], strict=True)]
    return [cell[1:-1].replace('""', '"') if re.fullmatch('"([^"]|"")*"', cell) else cell for cell in cells]


def _quoted_rows(lines: _Lines, delimiter: str) -> Iterator[tuple[str, list[str]]]:
    """Yield the rows of CSV. A quoted cell may span a few lines, and a quote that is never closed is plain text."""
    i = 0
    while i < len(lines):
        place, line = lines[i]
        row, used = line.split(delimiter), 1
        for count in range(1, 5 if '"' in line else 1):
            joined = [part for _, part in lines[i : i + count]]
            if count > 1 and delimiter == "\t" and joined[-1].count("\t") >= line.count("\t") > 0:
                break  # the added line is a row of its own
            text = re.sub(f'(?<={delimiter}) +"', '"', " ".join(joined))
            try:
                row, used = next(csv.reader([text], delimiter=delimiter, strict=True)), count
                break
            except csv.Error:
                continue
        yield place, row
        i += used
