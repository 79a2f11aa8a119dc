"""The text of a long recording as sentences: a script with or without ids, plain paragraphs, or subtitles."""

import re
import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats import spaced_text
from inritsu.formats.subtitles import Cue, read_cues
from inritsu.formats.transcripts import Line, read_listing
from inritsu.storage.encodings import read_lines

_OPENING, _CLOSING = "「『（(【[{《“", "」』）)】]}》”"
_STOPS = "。．！？!?"
_COMMAS = ("、", "，", ",")
_ENDS_SENTENCE = re.compile(f"[{_STOPS}…♪{re.escape(_CLOSING)}]$")
_ID = re.compile(r"[A-Za-z0-9][\w.\-/\\]*|[^\s、。]{0,20}\d+[A-Za-z]?")
_LONG = 60  # characters, from which a quotation is split like any other text, and a sentence takes in no further cue
_CUE_GAP = 1.0  # seconds between two cues that no sentence spans


class Sentence(NamedTuple):
    place: str
    text: str
    id: str = ""  # the script's own
    speaker: str = ""
    hint: tuple[float, float] | None = None  # the times of its cues
    fault: str = ""  # why it has no text, and the remedy


def read_script(path: Path) -> list[Sentence]:
    """A line with an id is one utterance, whatever it holds. Other text is split into sentences."""
    if (cues := read_cues(path)) is not None:
        sentences = list(_from_cues(cues))
    elif lines := _lines_with_ids(path):
        sentences = [Sentence(x.place, x.text, x.name, x.speaker, fault=x.fault) for x in lines]
    else:
        sentences = [Sentence(place, part) for place, text in _unwrapped(path) for part in split_sentences(text)]
    if not sentences:
        raise InputError(f"{path} has no text; write what was said, a sentence or a paragraph on each line")
    return sentences


def split_sentences(text: str) -> list[str]:
    """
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


def _lines_with_ids(path: Path) -> list[Line]:
    try:
        lines = read_listing(path).lines
    except InputError:  # prose is no table, so whatever is wrong with it as one does not matter
        return []
    lines = [line._replace(name=line.name.rstrip(".)")) for line in lines]
    ids = {line.name for line in lines if _ID.fullmatch(line.name) and line.text}
    if len(ids) < 0.7 * len(lines) or (len(ids) < 3 and not all(re.search(r"\d", name) for name in ids)):
        return []
    if _are_first_words(lines, path):
        return []
    nameless = "it has no id, unlike the other lines; give it one"
    return [line if _ID.fullmatch(line.name) else Line(line.place, "", "", fault=nameless) for line in lines]


def _are_first_words(lines: Sequence[Line], path: Path) -> bool:
    """Where words have spaces between them, an id has a digit or an underscore, or a tab or a bar after it."""
    marked = sum(bool(re.search(r"[\d_]", line.name)) for line in lines)
    parted = sum(bool(re.search(r"[\t|]", line)) for _, line in read_lines(path))
    return spaced_text.is_spaced("".join(line.text for line in lines)) and max(marked, parted) < 0.7 * len(lines)


def _ends_sentence(text: str) -> bool:
    return spaced_text.ends_sentence(text) if spaced_text.is_spaced(text) else bool(_ENDS_SENTENCE.search(text))


def _unwrapped(path: Path) -> Iterator[tuple[str, str]]:
    """The lines, joined where a break falls inside a sentence: at a comma, or at the margin of wrapped paragraphs."""
    lines = [(place, " ".join(line.split())) for place, line in read_lines(path, composed=False)]
    open_widths = [len(line) for _, line in lines if not _ends_sentence(line)]
    stops_inside = sum(len(split_sentences(line)) > 1 for _, line in lines)
    is_wrapped = 5 * stops_inside >= len(lines) and 3 * len(open_widths) >= len(lines) > 0
    is_wrapped |= spaced_text.is_wrapped([line for _, line in lines])
    margin = max(0.8 * statistics.median(open_widths), 15) if is_wrapped else float("inf")
    held: tuple[str, str] | None = None
    for place, line in lines:
        first, text = (held[0], spaced_text.join(held[1], line)) if held else (place, line)
        goes_on = line.endswith(_COMMAS) or (len(line) >= margin and not _ends_sentence(line))
        held = (first, text) if goes_on else None
        if not held:
            yield first, text
    if held:
        yield held


def _from_cues(cues: Sequence[Cue]) -> Iterator[Sentence]:
    """Where the subtitles have full stops, a sentence may span cues. Where they have none, each cue is a sentence."""
    punctuated = 4 * sum(bool(re.search(r"[。．।۔]|\w\w\.( |$)", cue.text)) for cue in cues) >= len(cues)
    joined: list[Cue] = []
    for cue in cues:
        last = joined[-1] if joined else None
        if last and _runs_on(last, cue) and (punctuated or last.text.endswith(_COMMAS)):
            joined[-1] = last._replace(end=cue.end, text=spaced_text.join(last.text, cue.text))
        else:
            joined.append(cue)
    for cue in joined:
        hint = (cue.start, cue.end) if cue.end else None
        for text in split_sentences(cue.text):
            yield Sentence(cue.place, text, speaker=cue.speaker, hint=hint)


def _runs_on(cue: Cue, following: Cue) -> bool:
    unfinished = "" if _ends_sentence(cue.text) else re.split(f"[{_STOPS}]|\\. ", cue.text)[-1]
    longest = 3 * _LONG if spaced_text.is_spaced(cue.text) else _LONG  # letters say less than kana and kanji
    return 0 < len(unfinished) < longest and cue.speaker == following.speaker and following.start - cue.end < _CUE_GAP
