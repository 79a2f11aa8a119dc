"""Exports without labels: subtitles, and the list that Style-Bert-VITS2 and GPT-SoVITS start from."""

import re
from collections.abc import Iterable, Iterator

from inritsu.text.edits import as_said, joined
from inritsu.utterance import Utterance

_MARKUP = re.compile(r"[|｜《{｛<＜\[［【(（]")


def plain_text(text: str, utterance: Utterance) -> str:
    """Return the text as the user wrote it, or only the spoken words if it may hold ruby, tags or asides."""
    if not _MARKUP.search(text):
        return as_said(text, utterance)
    words = utterance.as_written().words
    return joined([_unmarked(word.surface) + _stops(word.punctuation) for word in words])


def _unmarked(spelling: str) -> str:
    return re.sub(r"<rt>.*?</rt>|</?r\w+>|《.*?》|(?<=.)[|｜].*|[|｜{}｛｝\[\]]", "", spelling)


def _stops(punctuation: str) -> str:
    return "".join(mark for mark in punctuation if mark in "、。，．！？…,.!?;:")


def esd_line(wav: str, speaker: str, language: str, text: str) -> str:
    return "|".join(field.replace("|", "_") for field in (wav, speaker, language, text))


def to_srt(cues: Iterable[tuple[float, float, str]]) -> Iterator[str]:
    """Yield the lines of an SRT file, from cues of a start, an end and a text.

    >>> list(to_srt([(3599.9996, 3601.25, "Yes.")]))
    ['1', '01:00:00,000 --> 01:00:01,250', 'Yes.', '']
    """
    for number, (start, end, text) in enumerate(cues, 1):
        yield from (str(number), f"{_time(start)} --> {_time(end)}", text.replace("-->", "→"), "")


def _time(seconds: float) -> str:
    minutes, milliseconds = divmod(round(1000 * seconds), 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds // 1000:02},{milliseconds % 1000:03}"
