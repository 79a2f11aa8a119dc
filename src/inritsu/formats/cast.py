"""Find the speaker of each line of a play, a game's script or a diarised transcript, and the optional lines."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from inritsu.formats.subtitles import Cue

_NAME = r"(?!\d+[\s:：,.|])[^\W_][\w・＝&＆.' -]{0,19}?|[?？]{2,3}"
_DIRECTION = r"(?: ?[(（][^()（）]{1,20}[)）])?"
_DIARISED = re.compile(r"(?i)[\[(]?(speaker[ _]?(?:\d+|\?)|話者 ?\d+)(?:[\])]:?|[:：])\s*(.*)")
_ALONE = re.compile(rf"[【\[（(<＜■●○◆@＠#]? ?({_NAME})[】\]）)>＞]?{_DIRECTION}[:：]?")
_HEADING = re.compile(
    r"#+ .*|//.*|[○◯〇●■□◆◇▼▽※].*|[(（][^()（）]*[)）]|[\[［【〔<＜][^\]］】〕>＞]*[\]］】〕>＞]"
    r"|(第?[\d〇一二三四五六七八九十百]+[章幕場話節部巻]|序章?|終章|プロローグ|エピローグ|目次|登場人物)([ :：][^。]*)?"
    r"|[\d〇一二三四五六七八九十]{1,3}|(?i:(chapter|scene|act|part|シーン) ?[\dIVX]+\b[^。]{0,40}|(SE|BGM)[ :：].*)"
)
_ENDS = re.compile(r"[。．.！？!?…、,」』”\"]$")
_TITLES = 3  # at most this many lines at the top are titles


class _Style(NamedTuple):
    pattern: re.Pattern[str]  # its groups are the label and the speech
    share: float  # the share of lines that must start with a recurring label; higher for marks that prose also uses
    lasts: bool  # whether a line with no label belongs to the last speaker, and not to the narrator


_STYLES = [
    _Style(re.compile(rf"({_NAME}){_DIRECTION} ?[:：＞](?!//)(?!(?<=\d.)\d)\s*(.+)"), 0.25, True),
    _Style(re.compile(rf"[【\[［(（<＜]({_NAME})[】\]］)）>＞][:：]?\s*(.+)"), 0.5, True),
    _Style(re.compile(rf"({_NAME})(?<!\w[はがをにでて]){_DIRECTION}\s*[「『](.+)[」』]"), 0.25, False),
    _Style(re.compile(rf'"?({_NAME})"? ?(?![,;] [ -~])[,，;|\t]\s*"?(.+?)"?[,;]*'), 0.6, False),
    _Style(re.compile(rf"((?![ -~]+\s){_NAME}){_DIRECTION}\s+(\S+)"), 0.6, True),
]


def with_speakers(lines: Sequence[Cue]) -> list[Cue]:
    """Move speakers' labels from the text into `speaker`. Any word that heads many lines counts as a speaker."""
    if any(line.speaker for line in lines):
        return list(lines)
    if any(_DIARISED.fullmatch(line.text) for line in lines):
        return _labelled(lines, [_DIARISED.fullmatch(line.text) for line in lines], lasts=True)
    spoken = sum(not (line.optional or _HEADING.fullmatch(line.text)) for line in lines)
    for pattern, share, lasts in _STYLES:
        matches = [pattern.fullmatch(line.text) for line in lines]
        counts = Counter(match[1].strip() for match in matches if match)
        recurring = sum(count for count in counts.values() if count > 1)
        if recurring and recurring >= share * spoken:
            is_a_play = counts.total() >= 0.5 * spoken  # in a play, a label that occurs only once is a speaker too
            return _labelled(
                lines, [m if m and (is_a_play or counts[m[1].strip()] > 1) else None for m in matches], lasts
            )
    return _under_names(lines)


def _labelled(lines: Sequence[Cue], labels: Sequence[re.Match[str] | None], lasts: bool) -> list[Cue]:
    """Give each line the speaker of its label.

    A line before the first label, or between quotations, may be a title or a stage direction, and so is optional.
    """
    result, speaker = [], ""
    for line, label in zip(lines, labels, strict=True):
        if label:
            speaker = label[1].strip()
            result.append(line._replace(text=label[2], speaker=speaker))
        elif lasts and speaker:
            result.append(line._replace(speaker=speaker))
        else:
            result.append(line._replace(optional=True))
    return [line for line in result if line.text]


def _under_names(lines: Sequence[Cue]) -> list[Cue]:
    """Find the speakers of a script in which each name has a line of its own, above the speech."""
    alone = [None if _ENDS.search(line.text) else _ALONE.fullmatch(line.text) for line in lines]
    counts = Counter(match[1] for match in alone[:-1] if match)
    names = {name for name, count in counts.items() if count > 1 and len(name) <= 12 and not _is_said(name)}
    is_name = [bool(match and match[1] in names) for match in alone]
    if sum(is_name) < max(3, 0.2 * len(lines)) or any(a and b for a, b in pairwise(is_name)):
        return list(lines)
    if all(_ENDS.search(line.text) for line, before in zip(lines[1:], is_name, strict=False) if before):
        start = is_name.index(True)  # all speech is punctuated, so a bare word above speech is a name too
        for i in range(start, len(lines) - 1):
            is_bare = alone[i] and len(lines[i].text) <= 8 and not _HEADING.fullmatch(lines[i].text)
            is_name[i] = is_name[i] or bool(is_bare and _ENDS.search(lines[i + 1].text) and not is_name[i - 1])
    labels = [re.fullmatch("(.+)()", m[1]) if m and named else None for m, named in zip(alone, is_name, strict=True)]
    return _labelled(lines, labels, lasts=True)


def _is_said(word: str) -> bool:
    """Return whether a word that stands alone on many lines is speech, such as はい, and not a name."""
    if not re.search("[ぁ-ゖ]$", word):
        return False
    from inritsu.text.ja import openjtalk  # slow to load

    return openjtalk.best(word)[-1].fields[1] in ("感動詞", "フィラー", "助動詞")


def with_headings(lines: Sequence[Cue]) -> list[Cue]:
    """Mark titles, headings and stage directions as optional."""
    is_punctuated = sum(bool(_ENDS.search(line.text)) for line in lines) >= 0.6 * len(lines)
    first = next((i for i, line in enumerate(lines) if _ENDS.search(line.text) or line.speaker), 0)
    titles = first if is_punctuated and first <= _TITLES else 0
    return [
        line._replace(text=re.sub("^#+ ", "", line.text), optional=True)
        if (i < titles and len(line.text) < 15) or _HEADING.fullmatch(line.text)
        else line
        for i, line in enumerate(lines)
    ]
