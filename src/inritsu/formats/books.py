"""Read books as they are laid out for the page: Project Gutenberg's files, and any text with notes and broken words."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from inritsu.formats import spaced_text
from inritsu.formats.subtitles import Cue
from inritsu.text.en.dictionary import look_up
from inritsu.text.forms.marks import without_marks
from inritsu.text.markup import without_entities

_START = re.compile(r"(?i)\*{3} ?START OF (THE|THIS) PROJECT GUTENBERG|\*END\*? ?THE SMALL PRINT")
_END = re.compile(r"(?i)(\*{3} ?)?END OF (THE |THIS )?PROJECT GUTENBERG")
_CREDITS = re.compile(r"(?i)\[?(produced by|e-?text prepared by|transcribed (from|by)|transcriber['’]?s? notes?)\b")
_NOTE = re.compile(r"(?i)\[(?:footnote|sidenote|illustration|nota|ilustración)\b[^:\]]{0,8}:? ?")
_NUMBERED_NOTE = re.compile(r"\[(?:\d{1,3}|[A-Z])\] ")
_LONGEST_NOTE = 60  # lines
_ITALICS = re.compile(r"(?<![^\W_])_([^_]+)_|(?<![^\W_])_(?=\S)|(?<=\S)_(?![^\W_])")
_BROKEN = re.compile(r"([^\W\d_]+)[-‐¬\u00ad]$")
_KANA = re.compile("[ぁ-ヶ]")


def body(lines: Sequence[Cue]) -> list[Cue]:
    """Return the lines without what only the page has: boilerplate, notes' marks, page numbers, italics and hyphens.

    Footnotes and captions are marked as optional. Japanese is left alone, as its front end has rules for its marks.
    """
    if 2 * sum(bool(_KANA.search(line.text)) for line in lines) > len(lines):
        return list(lines)
    start = next((i + 1 for i, line in enumerate(lines) if _START.match(line.text)), 0)
    stop = next((i for i, line in enumerate(lines) if i >= start and _END.match(line.text)), len(lines))
    is_gutenberg = (start, stop) != (0, len(lines))
    own = list(_with_notes_apart(lines[start:stop]))
    own = _with_whole_words([line._replace(text=_plain(line.text)) for line in own])
    if not is_gutenberg:
        return [line for line in own if line.text]
    return [_as_heading(paragraph) for paragraph in _paragraphs(own) if not _CREDITS.match(paragraph.text)]


def _number(line: Cue) -> int:
    return int(line.place.rpartition(":")[2])


def _with_notes_apart(lines: Sequence[Cue]) -> Iterator[Cue]:
    """Yield each note that stands by itself as one optional line. Its label is dropped."""
    i, cited = 0, set[str]()
    while i < len(lines):
        line, count = lines[i], 1
        if label := _NOTE.match(line.text):
            count = _lines_in_brackets(lines[i : i + _LONGEST_NOTE])
        elif (label := _NUMBERED_NOTE.match(line.text)) and label[0].strip() in cited:
            while i + count < len(lines) and _continues(lines[i + count - 1], lines[i + count]):
                count += 1
        else:
            label = None
        text = " ".join(one.text for one in lines[i : i + count])
        if label and (label.re is _NUMBERED_NOTE or text.endswith("]")):
            yield line._replace(text=text[label.end() :].removesuffix("]"), optional=True)
        else:
            cited.update(re.findall(r"(?<=\S)\[\w{1,3}\]", text))
            yield line._replace(text=text)
        i += count


def _continues(line: Cue, following: Cue) -> bool:
    is_next = _number(following) == _number(line) + 1 and not _NUMBERED_NOTE.match(following.text)
    return is_next and not spaced_text.ends_sentence(line.text)


def _lines_in_brackets(lines: Sequence[Cue]) -> int:
    depth = 0
    for count, line in enumerate(lines, 1):
        depth += line.text.count("[") - line.text.count("]")
        if depth <= 0:
            return count
    return 1


def _plain(text: str) -> str:
    return " ".join(_ITALICS.sub(lambda italics: italics[1] or "", without_marks(without_entities(text))).split())


def _with_whole_words(lines: list[Cue]) -> list[Cue]:
    """Join each line that ends in a broken word with the next line, which is left empty."""
    words = Counter(re.findall(r"[^\W\d_]+(?:-[^\W\d_]+)*", " ".join(line.text for line in lines).lower()))
    last = None
    for i, line in enumerate(lines):
        if line.optional or not line.text:
            continue
        if last is not None and line.text[0].islower() and (broken := _BROKEN.search(lines[last].text[-60:])):
            second = re.split(r"[\W\d_]", line.text)[0]
            if second not in ("and", "or", "y", "o", "und", "oder"):  # pre- and post-war
                hyphen = "-" if _is_compound(broken[1].lower(), second, words) else ""
                lines[last] = lines[last]._replace(text=lines[last].text[:-1] + hyphen + line.text)
                lines[i] = line._replace(text="")
        last = i if lines[i].text else last
    return lines


def _is_compound(first: str, second: str, words: Counter[str]) -> bool:
    """Tell whether a hyphen at a line's end belongs to the word, by the book's other words and the dictionary."""
    is_english = words["the"] > 0
    if words[f"{first}-{second}"] or words[first + second] or (is_english and look_up(first + second)):
        return words[f"{first}-{second}"] > words[first + second]
    return all(len(part) > 2 and (words[part] > 1 or (is_english and look_up(part))) for part in (first, second))


def _paragraphs(lines: Sequence[Cue]) -> list[Cue]:
    """Join the lines between blank lines. A paragraph goes on across a page mark or a note inside a sentence."""
    paragraphs: list[Cue] = []
    last, number = None, 0
    for line in lines:
        is_next, number = _number(line) == number + 1, _number(line)
        if not line.text:
            continue
        if line.optional:
            paragraphs.append(line)
        elif last is not None and (is_next or line.text[0].islower()):
            paragraphs[last] = paragraphs[last]._replace(text=spaced_text.join(paragraphs[last].text, line.text))
        else:
            last = len(paragraphs)
            paragraphs.append(line)
    return paragraphs


def _as_heading(paragraph: Cue) -> Cue:
    """Mark a paragraph as optional if it is a title, a heading or a table of contents rather than sentences."""
    text = paragraph.text
    is_prose = re.search(r"[.!?:;,。！？：，…—-][\"'”’»」』)]*$", text) and not text.isupper()
    return paragraph._replace(optional=paragraph.optional or not is_prose)
