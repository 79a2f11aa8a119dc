"""Where a sentence may end in Japanese that has no full stops, by the grammar of the words on either side."""

import re
from collections.abc import Sequence
from enum import IntEnum

from inritsu.text.ja import openjtalk
from inritsu.text.ja.draft import JAPANESE
from inritsu.text.ja.openjtalk import MecabEntry

_CONTEXT = 16  # characters each side
_SHORTEST = 4  # the fewest characters between two guessed sentence ends
_LONG = 40  # a text of more characters than this is unlikely to be one sentence
_LETTER = re.compile(f"[{JAPANESE}]")


class Seam(IntEnum):
    """How two stretches of text meet."""

    BOUND = 0  # inside a word, or before a particle or the like
    GOES_ON = 1  # after a particle, or a form that leads on
    OPEN = 2  # after a noun, as in a title or a compound
    PLAIN_END = 3  # after a plain predicate, which may also qualify a noun
    END = 4  # after a polite predicate, or a final particle


def seam(before: str, after: str) -> Seam:
    """Return how firmly the grammar separates two adjacent stretches of text.

    >>> seam("霧が深", "くて").name, seam("駅前の", "本屋").name, seam("買いました", "明日は").name
    ('BOUND', 'GOES_ON', 'END')
    """
    before = before[-_CONTEXT:]
    entries = openjtalk.best(before + after[:_CONTEXT])
    following = next((i for i, entry in enumerate(entries) if entry.stop > len(before)), None)
    if not following:
        return Seam.OPEN
    found = Seam.BOUND if entries[following].start < len(before) else _between(entries, following)
    if found == Seam.BOUND and _stand_apart(before, after[:_CONTEXT]):
        return Seam.PLAIN_END
    return found


def _stand_apart(before: str, after: str) -> bool:
    """Return whether `before` ends a sentence and `after` opens one, when each is analysed alone.

    Analysed together they may give other words, as 降る and ところで do.
    """
    first, last = openjtalk.best(after)[:1], openjtalk.best(before + "。")
    opens = bool(first) and first[0].fields[1] in ("接続詞", "感動詞", "連体詞") and first[0].stop > 1
    return opens and len(last) > 1 and _ending(last[:-1]) >= Seam.PLAIN_END


def _between(entries: Sequence[MecabEntry], following: int) -> Seam:
    _, pos, kind, *_ = entries[following].fields
    if pos in ("助詞", "助動詞") or kind in ("接尾", "非自立", "読点", "句点", "括弧閉"):
        return Seam.BOUND
    return _ending(entries[max(following - 3, 0) : following])


def _ending(entries: Sequence[MecabEntry]) -> Seam:
    _, pos, kind, _, _, _, form, *_ = entries[-1].fields
    is_polite = any(entry.fields[7] in ("です", "ます", "下さる", "くださる") for entry in entries[-3:])
    if "終助詞" in kind:
        return Seam.END if is_polite or kind == "終助詞" else Seam.OPEN  # か also ends a question inside a sentence
    if pos in ("動詞", "形容詞", "助動詞") and form.startswith(("基本形", "命令")):
        return Seam.END if is_polite else Seam.PLAIN_END
    if "縮約" in form:  # 行かなきゃ
        return Seam.PLAIN_END
    return Seam.OPEN if pos in ("名詞", "感動詞") or (pos == "記号" and kind != "読点") else Seam.GOES_ON


def guess_sentences(text: str, is_finished: bool, run_together: bool = False) -> list[str]:
    """Cut the text wherever a sentence may end. A wrong cut costs little: parts with no pause between are rejoined.

    A text that `is_finished` has its full stop, and is cut only at spaces. One that was `run_together` from wrapped
    lines, or is long, is cut after plain predicates too.

    >>> guess_sentences("雨が降ると 寒くなる 今日は晴れました明日は雪", is_finished=False)
    ['雨が降ると 寒くなる', '今日は晴れました', '明日は雪']
    """
    starts = [0]
    for space in re.finditer(" ", text):
        before, after = text[starts[-1] : space.start()], text[space.end() :]
        if _LETTER.match(before[-1:]) or _LETTER.match(after):
            least = Seam.END if is_finished else Seam.OPEN if len(before) > _SHORTEST else Seam.PLAIN_END
            if seam(before, after) >= (Seam.GOES_ON if len(before) > _LONG else least):
                starts.append(space.end())
    parts = [text[start:stop].strip() for start, stop in zip(starts, [*starts[1:], len(text)], strict=True)]
    if is_finished and len(text) < 2 * _LONG:
        return parts
    return [one for part in parts for one in _cut(part, run_together or (len(part) > _LONG and not is_finished))]


def _cut(text: str, after_plain: bool) -> list[str]:
    parts, start = [], 0
    for window in range(0, len(text), 200):
        lead = min(window, _CONTEXT)
        entries = openjtalk.best(text[window - lead : window + 200 + _CONTEXT])
        for i, entry in enumerate(entries):
            at = window - lead + entry.start
            if not (i and window <= at < window + 200 and start + _SHORTEST <= at <= len(text) - _SHORTEST):
                continue
            if not (text[at - 1].isascii() and text[at].isascii()) and _between(entries, i) >= (
                Seam.PLAIN_END if after_plain else Seam.END
            ):
                parts.append(text[start:at].strip())
                start = at
    return [*parts, text[start:]]
