"""Adjectives and verbs as they are said in casual and Kansai speech, where the kanji hides it: 怖ぇ, 早よ, 買うて."""

import re
from collections.abc import Iterator

from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.draft import HIRAGANA, JAPANESE, KANJI, Draft, DraftEdit, Way

_STEM = re.compile(f"[{KANJI}]{{1,3}}(?=[{HIRAGANA}])")
_SUSPECT = re.compile(f"[{KANJI}][{HIRAGANA}]?[っぇぃえうー〜～]|[{KANJI}][よころのもとそた-て]")
_END = f"(?![{JAPANESE}])"
_ONLY_CASUAL = re.compile(f"っ?.?[ぇぃ]|(っ.?|[か-ん]っ){_END}")
_FUSED = {"a": "e", "o": "e", "u": "i"}  # what each vowel becomes when it fuses with a following い
_LIKELY, _POSSIBLE = -1.0, 2.0  # nats, where Open JTalk's own reading costs none


def rewrite(draft: Draft) -> None:
    text = draft.text
    if not _SUSPECT.search(text):
        return
    edits: list[DraftEdit] = []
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
    """Return the mora with its vowel replaced.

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
    """Yield each reading of a word without its last kana, as its head, its last mora, and that mora's vowel."""
    readings = (entry.reading[:-1] for entry in openjtalk.look_up(word) if entry.fields[1:7:5] == (pos, "基本形"))
    for reading in dict.fromkeys(readings):
        if "ッ" not in reading and (morae := kana.to_morae(reading)):
            yield reading.removesuffix(morae[-1].text), morae[-1].text, morae[-1].phones[-1].symbol


def _adjective(stem: re.Match[str], is_other_word: bool) -> Iterator[Way]:
    """Yield the casual readings of an adjective.

    Open JTalk gets the standard form with a fixed reading, so that the word keeps its grammar and accent.
    """
    rest = stem.string[stem.end() :]
    if is_other_word and not _ONLY_CASUAL.match(rest):
        return
    first = kana.katakana(rest.removeprefix("っ")[:1])
    spelled = [_with_vowel(first, vowel) for vowel in "aou"] if kana.to_morae(first) else []  # the な of 危ない
    for word in dict.fromkeys(stem[0] + kana.hiragana(ending) for ending in ["", *spelled]):
        for rank, (head, last, vowel) in enumerate(_stems(f"{word}い", "形容詞")):
            for pattern, standard, reading, cost in _forms(head, last, vowel):
                if tail := re.match(pattern, rest):
                    yield Way(
                        cost + rank, (DraftEdit(stem.start(), stem.end() + tail.end(), word + standard, reading),)
                    )


def _forms(head: str, last: str, vowel: str) -> Iterator[tuple[str, str, str, float]]:
    """Yield each casual form: a pattern for the kana after the kanji, the standard ending, the reading and a cost."""
    yield f"{kana.hiragana(last)}?っ{_END}", "い", f"{head}{last}ッ", _LIKELY  # 寒っ
    if head:
        yield f"っ{kana.hiragana(last)}(?=[っー〜～]|{_END})", "い", f"{head}ッ{last}", _LIKELY  # 熱っつ
        yield f"っ{kana.hiragana(last)}い", "い", f"{head}ッ{last}イ", _LIKELY
    if vowel not in _FUSED:
        return
    fused = _with_vowel(last, _FUSED[vowel])
    written = kana.hiragana(fused)
    small, large = ("ぃ", "い") if vowel == "u" else ("ぇ", "え")
    drawn_out = f"(?:{written}[{small}{large}ー〜～]|{small}|え)[{small}ー〜～]*"
    yield drawn_out, "い", f"{head}{fused}ー", _LIKELY  # 怖ぇ, 凄げー, 悪りぃ
    yield f"っ{drawn_out}", "い", f"{head}ッ{fused}ー", _LIKELY  # 痛ってぇ
    yield f"{written}(?=っ|{_END})", "い", head + fused, _POSSIBLE  # 痛てっ
    yield f"っ{written}(?=っ|{_END})", "い", f"{head}ッ{fused}", _POSSIBLE
    if vowel == "u":
        yield "ぃ", "い", f"{head}{last}イ", 0.5
    rounded = _with_vowel(last, "o") if vowel == "a" else last
    yield f"{kana.hiragana(rounded)}?う(?![いくかさけ])", "く", f"{head}{rounded}ー", _LIKELY  # 早う
    if vowel == "a":
        cost = _LIKELY if rounded == "ヨ" else _POSSIBLE  # the others, such as と and の, are mostly particles
        yield f"{kana.hiragana(rounded)}(?!う)", "く", head + rounded, cost  # 早よ


def _verb(stem: re.Match[str]) -> Iterator[Way]:
    """Yield a verb's western readings, which have ウ for ッ or drop it: 買うて is コーテ, and 笑た is ワロタ."""
    if not (tail := re.match("(う?)(?:て(?![きまい]|あた)|た(?![めびいくかちだ]))", stem.string[stem.end() :])):
        return
    if not tail[1] and any(e.start == stem.start() and e.fields[1] == "動詞" for e in openjtalk.best(stem.string)):
        return

    def way(reading: str, cost: float) -> Way:
        return Way(cost, (DraftEdit(stem.start(), stem.end() + len(tail[1]), stem[0] + "っ", reading),))

    for rank, (head, last, vowel) in enumerate(_stems(stem[0] + "う", "動詞")):
        rounded = {"a": _with_vowel(last, "o"), "i": "ユ" if last == "イ" else last}.get(vowel, last)
        if tail[1] or not head:
            yield way(f"{head}{rounded}ー", rank + (_LIKELY if tail[1] else _POSSIBLE))
        if head:
            yield way(head + rounded, rank + _POSSIBLE)
