"""Text with times: SRT, WebVTT, ASS, TextGrids, and what Whisper and its relatives write or print."""

import html
import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.errors import InputError
from inritsu.formats import rolling, textgrid
from inritsu.storage.encodings import compose_japanese, read_text

EXTENSIONS = (".srt", ".vtt", ".json", ".ass", ".ssa", ".tsv")
_TIME = r"(?:\d+:){0,2}\d+(?:[.,]\d+)?s?"
_SPAN = rf"({_TIME})\s*-+>\s*({_TIME})"
_TIMING = re.compile(rf"(?=\d+:){_SPAN}(?:\s.*)?")  # with WebVTT's settings after it
PRINTED_TIMES = re.compile(rf"\[\s*{_SPAN}\s*\]")  # [00:00.000 --> 00:01.200], or [0.00s -> 1.20s]
_RUBY = re.compile(r"<ruby\b[^<>]*>(.*?)</ruby>")
_NOT_UTTERANCES = re.compile(
    r"(?i)(.* - )?(phones?|phonemes?|words?|morae?|syllables?|phrases?|tones?|notes?|音素|単語)"
)
_MARKUP = re.compile(r"<rp>.*?</rp>|</?[A-Za-z][^<>]*>|<[\d:.]+>|\{\\[^{}]*\}")
_VOICE = re.compile(r"<v(?:\.\S+)?\s+([^<>]+)>")


class Cue(NamedTuple):
    start: float  # seconds
    end: float
    text: str  # on one line, without markup
    place: str = ""  # for messages: "talk.srt:12"
    speaker: str = ""  # if the file names one
    optional: bool = False  # a heading or the like, which need not be read aloud


def read_cues(path: Path) -> list[Cue] | None:
    """Read the cues that have text, in the file's order. Return None if the content is not text with times."""
    text = compose_japanese(read_text(path)).replace("\ufeff", "")
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", text)]
    first = next(filter(None, lines), "")
    cues: Iterator[Cue] | None
    if any(PRINTED_TIMES.match(line) for line in lines):
        cues = _printed(path, lines)
    elif first.startswith("WEBVTT") or any(_TIMING.fullmatch(line) for line in lines):
        cues = _subrip(path, lines)
    elif "ooTextFile" in first:
        cues = _tiers(path)
    elif first == "[Script Info]":
        cues = _substation(path, text)
    elif first.split() == ["start", "end", "text"]:
        cues = _tabbed(path, lines)
    elif first.startswith(("{", "[")) and (segments := _segments(text)) is not None:
        cues = _from_json(path, segments)
    elif path.suffix.lower() in (".srt", ".vtt") and first:
        raise InputError(f"{path} has no line of times such as 00:00:01,000 --> 00:00:02,500; export it again")
    else:
        return None
    lit = re.search(r"><c>|<u>", text) is not None  # words highlighted by YouTube, or by Whisper's --highlight_words
    return [
        cue._replace(text=" ".join(cue.text.split())) for cue in _each_once([c for c in cues if c.text.strip()], lit)
    ]


def _each_once(cues: Sequence[Cue], lit: bool) -> list[Cue]:
    kept: list[Cue] = []
    for cue, shown in zip(cues, rolling.repeats([cue[:3] for cue in cues], lit), strict=True):
        if cue.text[shown:].strip():
            kept.append(cue._replace(text=cue.text[shown:]))
        else:
            kept[-1] = kept[-1]._replace(end=cue.end)
    return kept


def _tiers(path: Path) -> Iterator[Cue]:
    """Yield the cues of a TextGrid. If it has several tiers of utterances, each tier is a speaker."""
    tiers = {name: tier for name, tier in textgrid.read_tiers(path).items() if not _NOT_UTTERANCES.fullmatch(name)}
    if not tiers:
        raise InputError(f"{path} is a TextGrid with no tier of utterances; add one, or give the text as .txt")
    for start, end, text, name in sorted((*interval, name) for name, tier in tiers.items() for interval in tier):
        yield Cue(start, end, text, f"{path}: {name} at {start:.1f} s", name if len(tiers) > 1 else "")


def _seconds(time: str) -> float:
    """Convert a subtitle's time to seconds.

    >>> _seconds("01:02:03,5"), _seconds("1.25s")
    (3723.5, 1.25)
    """
    parts = time.removesuffix("s").replace(",", ".").split(":")
    return sum(float(part) * 60**power for power, part in enumerate(reversed(parts)))


def _printed(path: Path, lines: Sequence[str]) -> Iterator[Cue]:
    """Yield the cues that a recogniser printed.

    Lines before the first times are the program's own messages. A later line without times continues the last cue.
    """
    cue = None
    for number, line in enumerate(lines, 1):
        if times := PRINTED_TIMES.match(line):
            if cue:
                yield cue
            cue = Cue(_seconds(times[1]), _seconds(times[2]), line[times.end() :], f"{path}:{number}")
        elif cue and not line.startswith(("whisper_", "output_")):  # whisper.cpp's closing statistics
            cue = cue._replace(text=f"{cue.text} {line}")
    if cue:
        yield cue


def _subrip(path: Path, lines: Sequence[str]) -> Iterator[Cue]:
    """Yield the cues of SRT or WebVTT. pysubs2 would take WebVTT's notes, cue names and ruby for speech."""
    timings = {i: match for i, line in enumerate(lines) if (match := _TIMING.fullmatch(line))}
    if damaged := [i for i, line in enumerate(lines) if re.match(r"[\d:.,\s]*\d\s*-->", line) and i not in timings]:
        raise InputError(f"{path}:{damaged[0] + 1}: cannot read the times; write them as 00:00:01,000 --> 00:00:02,500")
    is_youtubes = any("><c>" in line for line in lines)  # YouTube's cues have no names, and hold blank lines
    starts = list(timings)
    for i, stop in zip(starts, [*starts[1:], len(lines)], strict=False):
        body = list(lines[i + 1 : stop])
        if stop < len(lines) and body and not is_youtubes and (body[-1].isdecimal() or body[-2:-1] == [""]):
            body.pop()  # the next cue's number or name
        text = re.split(r"\n\n(?:NOTE|STYLE|REGION)\b", "\n" + "\n".join(body))[0]
        said = [plain for line in text.split("\n") if (plain := _without_markup(line).strip())]
        speaker = voice[1].strip() if (voice := _VOICE.search(text)) else ""
        yield Cue(_seconds(timings[i][1]), _seconds(timings[i][2]), "\n".join(said), f"{path}:{i + 1}", speaker)


def _without_markup(line: str) -> str:
    line = _RUBY.sub(lambda ruby: re.sub(r"(.+?)<rt\b[^<>]*>(.*?)(?:</rt>|$)", r"｜\1《\2》", _drop_rp(ruby[1])), line)
    return html.unescape(_MARKUP.sub("", line))


def _drop_rp(ruby: str) -> str:
    return re.sub("<rp>.*?</rp>", "", ruby)


def _substation(path: Path, text: str) -> Iterator[Cue]:
    import pysubs2

    try:
        events = pysubs2.SSAFile.from_string(text).events
    except (pysubs2.Pysubs2Error, ValueError) as error:
        raise InputError(f"{path}: cannot read the subtitles ({error}); export them again as SRT") from None
    for number, event in enumerate(events, 1):
        if not event.is_comment and not event.is_drawing:
            yield Cue(event.start / 1000, event.end / 1000, event.plaintext, f"{path}: cue {number}", event.name)


def _tabbed(path: Path, lines: Sequence[str]) -> Iterator[Cue]:
    """Yield the cues of Whisper's TSV, whose times are in milliseconds."""
    for number, line in [(number, line) for number, line in enumerate(lines, 1) if line][1:]:
        if not (row := re.fullmatch(r"(\d+)\s+(\d+)(\s.*)?", line)):
            raise InputError(f"{path}:{number}: write a start and an end in milliseconds, and then the text")
        yield Cue(int(row[1]) / 1000, int(row[2]) / 1000, row[3] or "", f"{path}:{number}")


def _segments(text: str) -> list[Any] | None:
    """Return the segments in the JSON of Whisper, WhisperX, whisper.cpp or Transformers, or None for other text.

    A bare {"text": ...} is one segment, with no times.
    """
    try:
        document = json.loads(text)
    except (ValueError, RecursionError):
        return None
    if isinstance(document, list):
        timed = all(isinstance(item, dict) and {"start", "end", "text"} <= set(item) for item in document)
        return document if timed and not any(_names_a_file(item) for item in document) else None
    for key in ("segments", "transcription", "chunks"):
        if isinstance(document.get(key), list) and (document[key] or not document.get("text")):
            return document[key]
    alone = isinstance(document.get("text"), str) and "id" not in document and not _names_a_file(document)
    return [{"start": 0, "end": 0, "text": document["text"]}] if alone else None


def _names_a_file(record: dict[str, Any]) -> bool:
    return any(re.search("(?i)audio|file|path|wav|utt|key|name|ファイル", key) for key in record)


def _from_json(path: Path, segments: Sequence[Any]) -> Iterator[Cue]:
    for number, segment in enumerate(segments, 1):
        place = f"{path}: segment {number}"
        try:
            if "offsets" in segment:
                start, end = segment["offsets"]["from"] / 1000, segment["offsets"]["to"] / 1000
            else:
                start, end = segment.get("timestamp") or (segment["start"], segment["end"])
            text, speaker = compose_japanese(segment["text"].strip()), str(segment.get("speaker") or "")
            yield Cue(float(start), float(start if end is None else end), text, place, speaker)
        except (KeyError, TypeError, ValueError, AttributeError):
            raise InputError(f'{place}: each segment needs "start", "end" and "text"; export it again') from None
