"""Read a long recording's text as sentences, from a script with or without ids, paragraphs, or subtitles."""

import re
import statistics
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats import aozora, books, captions, cast, spaced_text
from inritsu.formats.subtitles import Cue, read_cues
from inritsu.formats.transcripts import TranscriptLine, read_dialogue, read_listing
from inritsu.storage.encodings import compose_japanese, read_lines

_OPENING, _CLOSING = "「『（(【[{《“", "」』）)】]}》”"
_STOPS = "。．！？!?"
_ENDS_SENTENCE = re.compile(f"[{_STOPS}…♪{re.escape(_CLOSING)}]$")
_ID = re.compile(r"[A-Za-z0-9][\w.\-/\\]*|[^\s、。]{0,20}\d+[A-Za-z]?")
_EMPHASIS = re.compile(r"</?(?:[biu]|em|strong)>|\*\*(?=[^*\s])|(?<=[^*\s])\*\*")
_LONG = 60  # a quotation of more characters than this is split like any other text
_CUE_GAP = 1.0  # no sentence spans a gap of this many seconds between two cues


class Sentence(NamedTuple):
    place: str
    text: str
    id: str = ""  # the id that the script gives it, if any
    speaker: str = ""
    hint: tuple[float, float] | None = None  # its start and end in the subtitles, in seconds
    fault: str = ""  # why the sentence has no text, and the remedy
    optional: bool = False  # whether it is a heading or the like, which need not be read aloud


def read_script(path: Path) -> list[Sentence]:
    """Read a script. A line with an id is one utterance, whatever it holds; other text is split into sentences."""
    if (cues := read_cues(path)) is not None:
        sentences = list(_from_cues(_spoken(cues)))
    elif lines := read_dialogue(path):
        rows = _spoken([Cue(0, 0, line.text, line.place, line.speaker) for line in lines if line.text])
        sentences = [sentence for row in rows for sentence in _sentences(row)]
    elif lines := _lines_with_ids(path):
        named = cast.with_speakers([Cue(0, 0, line.text, line.place, line.speaker) for line in lines])
        own = {cue.place: cue for cue in named if cue.speaker}
        sentences = [_with_id(line, own.get(line.place)) for line in lines]
    else:
        sentences = list(_from_prose(path))
    if not sentences:
        raise InputError(f"{path} has no text; write what was said, a sentence or a paragraph on each line")
    return sentences


def split_sentences(text: str) -> list[str]:
    """Split a text into sentences, keeping short quotations whole.

    >>> split_sentences("雨だ！？「帰ろう。今すぐ。」と言った。「はい。」「では。」")
    ['雨だ！？', '「帰ろう。今すぐ。」と言った。', '「はい。」', '「では。」']
    """
    if spaced_text.is_spaced(text):
        return spaced_text.split(text)
    sentences, start, depth = [], 0, 0
    for stop, character in enumerate(text, 1):
        depth = max(depth + (character in _OPENING) - (character in _CLOSING), 0)
        following = text[stop : stop + 1]
        if not following or following in _STOPS + _CLOSING or (character == "．" and following.isdigit()):
            continue
        after_stop = text[start:stop].rstrip(_CLOSING).endswith(tuple(_STOPS))
        goes_on = character != "。" and re.match("と[^てもこうき]|って", text[stop : stop + 2])  # 「…」と言った
        in_url = character in "!?" and following.isascii() and following.isalnum()
        ends = (after_stop and not goes_on and not in_url) or (character in "」』" and following in "「『")
        if ends and (not depth or stop - start > _LONG):
            sentences.append(text[start:stop])
            start = stop
    return [sentence.strip() for sentence in (*sentences, text[start:]) if re.search(r"\w", sentence)]


def _lines_with_ids(path: Path) -> list[TranscriptLine]:
    try:
        lines = read_listing(path).lines
    except InputError:  # prose is not a table, so its faults as a table do not matter
        return []
    lines = [line._replace(name=line.name.rstrip(".)")) for line in lines]
    ids = {line.name for line in lines if _ID.fullmatch(line.name) and line.text}
    ids = {name for name in ids if not re.fullmatch(r"(?i)speaker_?\d+", name)}
    if len(ids) < 0.7 * len(lines) or (len(ids) < 3 and not all(re.search(r"\d", name) for name in ids)):
        return []
    if _are_first_words(lines, path):
        return []
    nameless = "it has no id, unlike the other lines; give it one"
    return [line if _ID.fullmatch(line.name) else TranscriptLine(line.place, "", "", fault=nameless) for line in lines]


def _are_first_words(lines: Sequence[TranscriptLine], path: Path) -> bool:
    """Return whether the supposed ids are only the first words of prose.

    In writing with spaces between words, a real id has a digit or an underscore, or is followed by a tab or a bar.
    """
    marked = sum(bool(re.search(r"[\d_]", line.name)) for line in lines)
    parted = sum(bool(re.search(r"[\t|]", line)) for _, line in read_lines(path))
    return spaced_text.is_spaced("".join(line.text for line in lines)) and max(marked, parted) < 0.7 * len(lines)


def _ends_sentence(text: str) -> bool:
    return spaced_text.ends_sentence(text) if spaced_text.is_spaced(text) else bool(_ENDS_SENTENCE.search(text))


def _with_id(line: TranscriptLine, named: Cue | None) -> Sentence:
    text, speaker = (named.text, named.speaker) if named else (line.text, line.speaker)
    return Sentence(line.place, text, line.name, speaker, fault=line.fault)


def _spoken(lines: Sequence[Cue]) -> list[Cue]:
    """Move the speakers' names out of the text, and mark the lines that need not be said."""
    plain = [line._replace(text=_EMPHASIS.sub("", line.text)) for line in lines]
    named = cast.with_headings(cast.with_speakers([line for line in plain if line.text.strip()]))
    return [line._replace(text=captions.closed_up(" ".join(line.text.split()))) for line in named]


def _from_prose(path: Path) -> Iterator[Sentence]:
    written = [Cue(0, 0, compose_japanese(line), place) for place, line in read_lines(path, composed=False)]
    lines = _spoken(books.body(aozora.body(written)))
    if captions.are_wrapped([line.text for line in lines]):
        yield from _from_cues(lines)
        return
    margin = _margin([line.text for line in lines if not line.optional])
    for _, turn in groupby(lines, key=lambda line: (line.speaker, line.optional)):
        for paragraph in _unwrapped(list(turn), margin):
            yield from _sentences(paragraph)


def _margin(lines: Sequence[str]) -> float:
    """Return the width at which a line is taken to continue in the next, or infinity if the text is not wrapped."""
    open_widths = [len(line) for line in lines if not _ends_sentence(line)]
    stops_inside = sum(len(split_sentences(line)) > 1 for line in lines)
    is_wrapped = 5 * stops_inside >= len(lines) and 3 * len(open_widths) >= len(lines) > 0
    is_wrapped |= spaced_text.is_wrapped(lines)
    return max(0.8 * statistics.median(open_widths), 10) if is_wrapped and open_widths else float("inf")


def _unwrapped(lines: Sequence[Cue], margin: float) -> Iterator[Cue]:
    """Join the lines wherever a break falls inside a sentence: after a comma, or at the margin."""
    held: Cue | None = None
    for line in lines:
        whole = held._replace(text=spaced_text.join(held.text, line.text)) if held else line
        goes_on = line.text.endswith(captions.COMMAS) or (len(line.text) >= margin and not _ends_sentence(line.text))
        held = whole if goes_on else None
        if not held:
            yield whole
    if held:
        yield held


def _from_cues(cues: Sequence[Cue]) -> Iterator[Sentence]:
    """Yield the sentences of subtitles, joining cues by their full stops or, if there are none, by their grammar."""
    has_stop = [bool(re.search(r"[。．।۔]|\w\w\.( |$)", cue.text)) for cue in cues]
    wrapped = captions.are_wrapped([cue.text for cue in cues])
    joined = list(cues[:1])
    for i, (last, cue) in enumerate(pairwise(cues), 1):
        punctuated = 4 * sum(has_stop) >= len(cues) and any(has_stop[i : i + 3])
        if _may_span(last, cue) and captions.runs_on(joined[-1].text, cue.text, punctuated or wrapped):
            joined[-1] = joined[-1]._replace(end=cue.end, text=spaced_text.join(joined[-1].text, cue.text))
        else:
            joined.append(cue)
    for cue in joined:
        yield from _sentences(cue, wrapped)


def _sentences(cue: Cue, wrapped: bool = False) -> Iterator[Sentence]:
    hint = (cue.start, cue.end) if cue.end else None
    for sentence in split_sentences(cue.text):
        parts = [sentence] if cue.optional else captions.parts(sentence, _ends_sentence(sentence), wrapped)
        for text in parts:
            yield Sentence(cue.place, text, speaker=cue.speaker, hint=hint, optional=cue.optional)


def _may_span(cue: Cue, following: Cue) -> bool:
    alike = (cue.speaker, cue.optional) == (following.speaker, following.optional) and not cue.optional
    return alike and not _ends_sentence(cue.text) and following.start - cue.end < _CUE_GAP
