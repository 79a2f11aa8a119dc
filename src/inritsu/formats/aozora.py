"""Read Aozora Bunko's books, which have a title, a legend of marks, a text with notes in it, and a colophon."""

import re
from collections.abc import Sequence

from inritsu.formats.subtitles import Cue

_RULE = re.compile("-{10,}")
_COLOPHON = re.compile("(翻訳の)?底本[：:]|［＃本文終わり］")
_NOTE = re.compile("(※?)［＃((?:[^［］]|［[^］]*］)*)］")
_TITLE_WITHIN = 10  # the title ends within this many lines


def body(lines: Sequence[Cue]) -> list[Cue]:
    """Return the lines that may be read aloud, without Aozora's legend, notes and colophon.

    The title, the author and the headings are marked as optional.
    """
    rules = [i for i, line in enumerate(lines) if _RULE.fullmatch(line.text)]
    has_legend = len(rules) > 1 and rules[0] < _TITLE_WITHIN and "記号について" in lines[rules[0] + 1].text
    end = next((i for i, line in enumerate(lines) if i and _COLOPHON.match(line.text)), len(lines))
    title = [line._replace(optional=True) for line in lines[: rules[0]]] if has_legend else []
    return [plain for line in [*title, *lines[rules[1] + 1 if has_legend else 0 : end]] if (plain := _plain(line)).text]


def _plain(line: Cue) -> Cue:
    is_heading = any("見出し" in note[2] for note in _NOTE.finditer(line.text))
    text = _NOTE.sub(lambda note: _character(note[2]) if note[1] else "", line.text).strip()
    return line._replace(text=text, optional=line.optional or is_heading)


def _character(note: str) -> str:
    """Return the character that a note describes by its code in JIS X 0213 or Unicode, as Shift_JIS lacks it.

    >>> _character("「てへん＋劣」、第3水準1-84-77"), _character("「口＋世」、U+546D、12-3")
    ('挘', '呭')
    """
    if code := re.search(r"U\+([0-9A-F]{4,5})", note):
        return chr(int(code[1], 16))
    if code := re.search(r"(?:水準|、)([12])-(\d\d?)-(\d\d?)", note):
        plane = b"\x8f" if code[1] == "2" else b""
        return (plane + bytes(min(0xA0 + int(number), 0xFF) for number in code.group(2, 3))).decode(
            "euc_jis_2004", "replace"
        )
    return "〓"
