"""Sounds drawn out by 〜, ー, dashes and small vowels: は〜い, お父さーん, ラ〜メン.

A mark is either a word's own long vowel, or is taken out so that the dictionary finds the word, and put back as a mora.
"""

import re
from collections.abc import Iterator

from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.draft import HIRAGANA, JAPANESE, KANJI, KATAKANA, Draft, DraftEdit, Way, said_as

_WAVES, _DASHES, _SMALL = "〜～~", "―—–‐‑−－─━-", "ぁぃぅぇぉァィゥェォ"
_SUSPECT = re.compile(f"[{_WAVES}ー{_SMALL}一{_DASHES}]")
_MARKS = re.compile(f"[{_WAVES}ー{_DASHES}]")
_LONG_SPELLINGS = {"a": "あ", "i": "い", "u": "う", "e": "えい", "o": "うお"}
_OWN_MORAE = ("シィ", "クゥ", "グゥ", "トゥ", "ドゥ", "ティ", "ディ", "デェ", "てぃ", "でぃ")
_SMALL_VOWEL = re.compile(f"(?<=[{HIRAGANA}{KANJI}])[ぁぃぅぇぉ]")
_TWO_VOWELS = re.compile("[オコゴソゾトドノホボポモヨョロ]ウ|[エケゲセゼテデネヘベペメレ]イ")  # as in 思う
_CONTEXT = 8  # characters each side of a mark that are analysed with it
_MOST_HELD = 3  # morae
_OWN_VOWEL = 2.0  # nats in favour of a word that has the long vowel itself


def rewrite(draft: Draft) -> None:
    if not _SUSPECT.search(draft.text):
        return
    runs = list(_runs(draft.text))
    edits: list[DraftEdit] = []
    for start, stop in runs:
        if draft.is_free(start, stop):
            edits += draft.choose("lengthening", start, _ways(draft.text, start, stop, runs))
    draft.apply(edits)
    draft.rewrite(_SMALL_VOWEL, _full_size)


def _runs(text: str) -> Iterator[tuple[int, int]]:
    """Yield the start and stop of each run of lengthening marks that follows a Japanese letter."""
    stop = 0
    for suspect in _SUSPECT.finditer(text, 1):
        start = suspect.start()
        if start < stop or not re.match(f"[{KANJI}{HIRAGANA}{KATAKANA}]", text[start - 1]):
            continue
        if suspect[0] == "一":  # OCR misreads ー as 一
            if re.fullmatch(f"[{KATAKANA}]", text[start - 1]) and not re.match(f"[{KANJI}つ]", text[start + 1 :]):
                yield start, start + 1
            continue
        vowel, stop = _vowel(text[start - 1]), start
        while stop < len(text) and (_MARKS.match(text[stop]) or _draws_out(text[stop - 1 : stop + 1], vowel)):
            stop += 1
        if stop > start:
            yield start, stop


def _vowel(letter: str) -> str:
    morae = kana.to_morae(kana.katakana(letter))
    return morae[-1].phones[-1].symbol if morae else ""


def _draws_out(pair: str, vowel: str) -> bool:
    """Return whether the pair's second letter is a small vowel that only lengthens. `vowel` is "" after a kanji."""
    if pair[1] not in _SMALL or pair in _OWN_MORAE:
        return False
    small = "あいうえお"[_SMALL.index(pair[1]) % 5]
    return small in _LONG_SPELLINGS.get(vowel, "") if vowel else pair[1] < "ァ" and pair[1] != "ぃ"


def _ways(text: str, start: int, stop: int, runs: list[tuple[int, int]]) -> list[Way]:
    run, letter, after = text[start:stop], text[start - 1], text[stop : stop + 1]
    in_katakana = re.match(f"[{KATAKANA}]", letter) is not None
    if run == "ー" and (in_katakana or letter in _SMALL):
        return []
    if letter in "はへ" and not text[max(0, start - 2) : start - 1].isalnum() and not re.match("[ぁ-ゖ]", after):
        call = DraftEdit(start - 1, start + 1, letter + "ー", kana.katakana(letter) + "ー")  # not the particle
        return [Way(more, (call, DraftEdit(start + 1, stop, held=more))) for more in range(min(len(run), _MOST_HELD))]
    is_hyphen = run in "-‐" and not in_katakana and re.search(f"[{KANJI}]", letter + after)  # 応力-ひずみ
    fill = "" if is_hyphen else _own_vowel(text, start, stop, runs)
    if run == "一":
        return [Way(0, (DraftEdit(start, stop, "ー"),)), Way(3)] if fill else []

    def long(count: int, cost: float) -> Way:
        if not fill:
            return Way(cost, (DraftEdit(start, stop, held=count),))
        return Way(cost, (DraftEdit(start, start + 1, fill), DraftEdit(start + 1, stop, held=count - 1)))

    if letter in "っッ":
        return [long(0, 0)] if not fill and run[0] not in _DASHES else []
    ways = [long(1, 0), *(long(count, count - 1) for count in range(2, min(len(run), _MOST_HELD) + 1))]
    if fill and len(run) == 1:
        return ways
    between_nouns = re.match(f"[{KANJI}{KATAKANA}]", letter) and re.match(f"[{KANJI}{KATAKANA}A-Za-z0-9]", after)
    if between_nouns and run[0] not in _SMALL and not _is_one_word(text, start, stop):
        is_range = run in _WAVES and not in_katakana and not _is_prefix(text, start, stop)  # 東京〜大阪
        ways.append(Way(-1 if is_range else 2, (DraftEdit(start, stop, "から"),)))
        ways.append(Way(-0.5 if run[0] in _DASHES or run == "ー" else 2, (DraftEdit(start, stop, "・"),)))
    elif run[0] in _DASHES and not _is_one_word(text, start, stop):
        is_pause = len(run) > 1 or (
            re.match(f"[{KANJI}はがをにも]", letter) and not re.match(f"[{HIRAGANA}！!？?]", after)
        )
        ways.append(Way(-1 if is_pause or is_hyphen else 4))
    return ways


def _window(text: str, start: int, stop: int, runs: list[tuple[int, int]]) -> tuple[str, str]:
    """Return the text before and after a run of marks, with each other run resolved in its commonest way."""

    def settled(low: int, high: int) -> str:
        letters = list(text[low:high])
        for a, b in runs:
            for i in range(max(a, low), min(b, high)):
                is_own = re.match(f"[{KATAKANA}]", text[a - 1]) or (text[a:b] == "ー" and b < start)
                letters[i - low] = "ー" if i == a and is_own else ""
        return "".join(letters)

    before, after = settled(max(0, start - _CONTEXT), start), settled(stop, min(len(text), stop + _CONTEXT))
    return re.split(f"[^{JAPANESE}]", before)[-1], re.split("(?<=[、。！？!?])", after)[0]


def _own_vowel(text: str, start: int, stop: int, runs: list[tuple[int, int]]) -> str:
    """Return the letter that the run stands for in a dictionary word, or "" if the run only draws a sound out."""
    before, after = _window(text, start, stop, runs)
    in_katakana = re.match(f"[{KATAKANA}]", text[start - 1])
    best, least = "", openjtalk.strangeness(before + after)
    for fill in "ー" if in_katakana else "ー" + _LONG_SPELLINGS.get(_vowel(text[start - 1]), ""):
        entries = openjtalk.best(before + fill + after)
        word = next(entry for entry in entries if entry.start <= len(before) < entry.stop)
        is_volitional = word.fields[:2] == ("う", "助動詞")  # 行こ〜
        is_long = fill == "ー" or not _TWO_VOWELS.search(word.pronunciation)
        if not (word.known and is_long and (word.start < len(before) or is_volitional)):
            continue
        if in_katakana:
            return fill
        if (cost := openjtalk.strangeness(before + fill + after) - _OWN_VOWEL) < least:
            best, least = fill, cost
    if in_katakana and text[start] not in _DASHES + "一" and not _is_one_word(text, start, stop):
        return "ー"  # in a loanword that the dictionary lacks
    return best


def _is_one_word(text: str, start: int, stop: int) -> bool:
    """Return whether the marks stand inside a dictionary word, as in 大〜好き and 全〜然."""
    before = text[max(0, start - _CONTEXT) : start]
    entries = openjtalk.best(before + text[stop : stop + _CONTEXT])
    return any(entry.known and entry.start < len(before) < entry.stop for entry in entries)


def _is_prefix(text: str, start: int, stop: int) -> bool:
    """Return whether the marks follow a prefix, as in 超〜楽しい, and so do not mark a range.

    A lone kanji before a longer word counts as a prefix. The two ends of a range are alike, or are times or places.
    """
    before, after = openjtalk.best(text[:start][-_CONTEXT:])[-1], openjtalk.best(text[stop:][:_CONTEXT])[0]
    is_lone = before.stop - before.start == 1 and before.fields[2] not in ("接尾", "数")
    is_end = after.fields[2] in ("副詞可能", "固有名詞", "数") or after.stop == 1
    return before.fields[1] == "接頭詞" or (is_lone and not is_end) or after.fields[1] == "形容詞"


def _full_size(match: re.Match[str]) -> list[Way]:
    """Make a small vowel full-size, as in すごぃ, unless it forms a mora with the letter before, as in ふぃ."""
    pair = kana.katakana(match.string[match.start() - 1 : match.end()])
    if kana.is_kana(pair) and len(kana.to_morae(pair)) == 1:
        return []
    return said_as(match, (chr(ord(match[0]) + 1), 0))
