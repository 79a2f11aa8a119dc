"""Adjectives and verbs as they are said in casual and Kansai speech, where the kanji hides it: 怖ぇ, 早よ, 買うて."""

import re
from collections.abc import Iterator

from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.draft import HIRAGANA, JAPANESE, KANJI, Draft, Edit, Way

_STEM = re.compile(f"[{KANJI}]{{1,3}}(?=[{HIRAGANA}])")
_SUSPECT = re.compile(f"[{KANJI}][{HIRAGANA}]?[っぇぃえうー〜～]|[{KANJI}][よころのもとそた-て]")
_END = f"(?![{JAPANESE}])"
_ONLY_CASUAL = re.compile(f"っ?.?[ぇぃ]|っ.?{_END}")
_FUSED = {"a": "e", "o": "e", "u": "i"}  # with a following い
_LIKELY, _POSSIBLE = -1.0, 2.0  # nats, where Open JTalk's own reading costs none


def rewrite(draft: Draft) -> None:
    text = draft.text
    if not _SUSPECT.search(text):
        return
    edits: list[Edit] = []
    for entry in openjtalk.best(text):
        if not (stem := _STEM.match(text, entry.start)) or not _SUSPECT.match(text, stem.end() - 1):
            continue
        is_other_word = entry.stop > stem.end() and entry.fields[1] != "形容詞"  # 甘える, 近よる
        ways = [*_adjective(stem, is_other_word), *_verb(stem)]
        ways = [way for way in ways if draft.is_free(*way.edits[0][:2])]
        if ways:
            edits += draft.choose("colloquial", entry.start, [Way(0), *ways])
    draft.apply(edits)


def _with_vowel(mora: str, vowel: str) -> str:
    """
    >>> _with_vowel("タ", "e"), _with_vowel("ワ", "e"), _with_vowel("ツ", "i"), _with_vowel("ワ", "o")
    ('テ', 'エ', 'チ', 'オ')
    """
    onset = "".join(phone.symbol for phone in kana.to_morae(mora)[0].phones[:-1])
    if onset == "w" or (onset == "y" and vowel != "o"):
        onset = ""
    elif vowel == "i":
        onset = {"ts": "ch", "s": "sh", "z": "j"}.get(onset, onset)
    found = kana.from_phones([onset, vowel] if onset else [vowel])
    return found.text if found else mora


def _stems(word: str, pos: str) -> Iterator[tuple[str, str, str]]:
    """For each reading of a word, less its last kana: what comes before its last mora, that mora, and its vowel."""
    readings = (entry.reading[:-1] for entry in openjtalk.look_up(word) if entry.fields[1:7:5] == (pos, "基本形"))
    for reading in dict.fromkeys(readings):
        if morae := kana.to_morae(reading):
            yield reading.removesuffix(morae[-1].text), morae[-1].text, morae[-1].phones[-1].symbol


def _adjective(stem: re.Match[str], is_other_word: bool) -> Iterator[Way]:
    rest = stem.string[stem.end() :]
    first = kana.katakana(rest.removeprefix("っ")[:1])
    spelled = [_with_vowel(first, vowel) for vowel in "aou"] if kana.to_morae(first) else []  # the な of 危ない
    for ending in dict.fromkeys(["", *spelled]):
        for rank, (head, last, vowel) in enumerate(_stems(f"{stem[0]}{kana.hiragana(ending)}い", "形容詞")):
            for pattern, reading, cost in _forms(head, last, vowel):
                if (tail := re.match(pattern, rest)) and (not is_other_word or _ONLY_CASUAL.match(rest)):
                    yield Way(cost + rank, (Edit(stem.start(), stem.end() + tail.end(), reading=reading),))


def _forms(head: str, last: str, vowel: str) -> Iterator[tuple[str, str, float]]:
    """What may follow an adjective's kanji, with how the whole is then said, and its cost."""
    yield f"(?=っ{_END})", head + last, _LIKELY  # 寒っ
    if head:
        yield f"っ{kana.hiragana(last)}(?=[いっー〜～]|{_END})", f"{head}ッ{last}", _LIKELY  # 熱っつ
    if vowel not in _FUSED:
        return
    fused = _with_vowel(last, _FUSED[vowel])
    written, small, large = kana.hiragana(fused), *("ぃい" if vowel == "u" else "ぇえ")
    drawn_out = f"(?:{written}[{small}{large}ー〜～]|{small}|え)[{small}ー〜～]*"
    yield drawn_out, f"{head}{fused}ー", _LIKELY  # 怖ぇ, 凄げー, 悪りぃ
    yield f"っ{drawn_out}", f"{head}ッ{fused}ー", _LIKELY  # 痛ってぇ
    yield f"{written}(?=っ|{_END})", head + fused, _POSSIBLE  # 痛てっ
    yield f"っ{written}(?=っ|{_END})", f"{head}ッ{fused}", _POSSIBLE
    if vowel == "u":
        yield "ぃ", f"{head}{last}イ", 0.5
    rounded = _with_vowel(last, "o") if vowel == "a" else last
    yield f"{kana.hiragana(rounded)}?う(?![いくかさけ])", f"{head}{rounded}ー", _LIKELY  # 早う
    if vowel == "a":
        yield f"{kana.hiragana(rounded)}(?!う)", head + rounded, _LIKELY if rounded == "ヨ" else _POSSIBLE  # 早よ


def _verb(stem: re.Match[str]) -> Iterator[Way]:
    """Western Japanese has ウ where Tokyo has ッ, and may drop it: 買うて is コーテ, and 笑た is ワロタ."""
    if not (tail := re.match("(う?)(?:て(?![きまい]|あた)|た(?![めびいくかちだ]))", stem.string[stem.end() :])):
        return
    if not tail[1] and any(e.start == stem.start() and e.fields[1] == "動詞" for e in openjtalk.best(stem.string)):
        return
    for rank, (head, last, vowel) in enumerate(_stems(stem[0] + "う", "動詞")):
        rounded = {"a": _with_vowel(last, "o"), "i": "ユ" if last == "イ" else last}.get(vowel, last)
        long = "ー" if tail[1] or not head else ""
        cost = _LIKELY if tail[1] and vowel == "a" else _POSSIBLE
        yield Way(cost + rank, (Edit(stem.start(), stem.end() + len(tail[1]), reading=head + rounded + long),))
        if head and long:
            yield Way(_POSSIBLE + rank, (Edit(stem.start(), stem.end() + 1, reading=head + rounded),))
