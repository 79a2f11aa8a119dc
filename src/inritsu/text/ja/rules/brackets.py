"""Decide whether kana in brackets are the reading of the text before them, or an aside."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement

from inritsu.text.ja import kana, openjtalk, sudachi
from inritsu.text.ja.draft import HIRAGANA, JAPANESE, KANJI, Draft, DraftEdit, Way, said_as
from inritsu.text.ja.rules import english, old_kana, unspoken

_KANA = "[ぁ-ゖァ-ヶー][ぁ-ゖァ-ヶー〜～ ・･＝=]*"
_EXPLICIT = [  # the groups are the base and the reading
    re.compile(rf"[|｜]([^|｜《(（]+)[《(（] ?({_KANA})[》)）]"),
    re.compile(rf"[{{｛\[]([^{{}}｛｝\[\]|｜]+)[|｜]({_KANA}(?:[|｜]{_KANA})*)[}}｝\]]"),
    re.compile(rf"\[\[rb: ?([^>]+?) ?> ?({_KANA})\]\]"),  # pixiv
    re.compile(rf"<ruby>(?:<rb>)?([^<]+)(?:</rb>)?(?:<rp>.</rp>)?<rt>({_KANA})</rt>(?:<rp>.</rp>)?</ruby>"),
]
_BRACKETED = re.compile(rf"(?:(?<=[\w+#%.])|(?<=\w[」』]))( ?[(（《【〔〈［\[] ?({_KANA})[)）》】〕〉］\]])")
_HIRAGANA_RUBY = re.compile(rf"(?<=[{KANJI}][(（《|｜])[ぁ-ゖ]+(?=[)）》}}｝])")
_BEFORE = re.compile(rf"[{JAPANESE}A-Za-z0-9][{JAPANESE}A-Za-z0-9 ・+#%.&'/:-]*$")
_RUN = re.compile(rf"(?:[0-9]*[{KANJI}]+|[A-Za-z0-9][A-Za-z0-9 +#%.&'/:-]*)$")
_LONGEST_BASE = 24  # characters
_LONGEST_WORD = 8
_MORAE_PER_KANJI = 4
_LETTERS_OR_DIGITS = re.compile("[A-Za-z][A-Za-z']*|[0-9]+")
_LONG = {pair for vowel in "アイウエオ" for pair in (vowel + "ー", "ー" + vowel)}
# Voicing changes in compounds. ヂ and ヅ are often spelled ジ and ズ, so チ and ツ go with those.
_UNVOICED = str.maketrans(
    "ガギグゲゴザジズゼゾダヂヅデドバビブベボパピプペポチツヲァィゥェォ",
    "カキクケコサシスセソタシステトハヒフヘホハヒフヘホシスオアイウエオ",
)


def rewrite(draft: Draft) -> None:
    draft.rewrite(_HIRAGANA_RUBY, _modern_ruby)
    for pattern in _EXPLICIT:
        draft.rewrite(pattern, _explicit)
    draft.rewrite(_BRACKETED, _bracketed)


def _katakana(reading: str) -> str:
    return re.sub("[^ァ-ヶー]", "", kana.katakana(re.sub("[〜～]", "ー", reading)))


def _modern_ruby(match: re.Match[str]) -> list[Way]:
    """Modernise ruby in the old spelling, preferring a form that the dictionary can read the kanji as."""
    if not (spellings := old_kana.modern_spellings(match[0])):
        return []
    text = match.string
    before = "".join(map(openjtalk.modern_kanji, text[: match.start() - 1][-_LONGEST_WORD:]))
    base = re.split(f"[^{KANJI}]", before)[-1]
    ending = re.split(f"[^{HIRAGANA}]", text[match.end() + 1 :][:3])[0]

    def fits(reading: str) -> bool:
        endings = [ending, *(other[1:] for other in old_kana.modern_spellings("ん" + ending))]
        return any(any(_known_readings(base, len(base), kana.katakana(reading), one)) for one in endings)

    listed = {kana.hiragana(reading) for reading in openjtalk.readings(base)}
    if match[0] in listed or not base:
        return []
    if exact := [spelling for spelling in spellings if spelling in listed]:
        return said_as(match, (exact[0], 0), (None, 4))
    if fits(match[0]):
        return []
    if fitting := next(filter(fits, spellings), None):
        return said_as(match, (fitting, 0), (None, 4))
    if text[match.start() - 1] != "《" and not old_kana.is_surely_old(match[0]):
        return []
    likeliest = sorted(spellings, key=openjtalk.strangeness)[:2]
    return said_as(match, (None, 3 if old_kana.is_surely_old(match[0]) else 0), *((one, 2) for one in likeliest))


def _removed(start: int, stop: int) -> DraftEdit:
    return DraftEdit(start, stop, "", is_notation=True)


def _explicit(match: re.Match[str]) -> list[Way]:
    opening, closing = _removed(match.start(), match.start(1)), _removed(match.end(1), match.end())
    return [Way(0, (opening, DraftEdit(*match.span(1), reading=_katakana(match[2])), closing))]


def _bracketed(match: re.Match[str]) -> list[Way]:
    """Return the ways to read bracketed kana.

    Kana that match a dictionary's reading of the text before are ruby. Other kana may be an unusual reading, or an
    aside.
    """
    text, reading, removed = match.string, _katakana(match[2]), _removed(*match.span())
    stop = match.start() - (text[match.start() - 1] in "」』")
    if not (before := _BEFORE.search(text, max(0, stop - _LONGEST_BASE), stop)):
        return []
    run = _RUN.search(before[0])
    after = re.match(f"[{HIRAGANA}]{{0,3}}", text[match.end() :])
    if edit := next(_known_readings(before[0], len(run[0]) if run else 0, reading, after[0] if after else ""), None):
        as_ruby = Way(0, (edit._replace(start=stop + edit.start, stop=stop + edit.stop), removed))
        return [as_ruby, Way(2)] if edit.stop and run else [as_ruby]  # 携帯電話(ケータイ) may be said in full
    only_ruby = "《" in match[1]
    if not only_ruby and unspoken.is_direction(match[2]):
        return []
    bases = _bases(before[0], run[0] if run else "", match[2])
    ways = [Way(rank, (DraftEdit(stop - size, stop, reading=reading), removed)) for rank, size in enumerate(bases)]
    if only_ruby:
        return ways
    is_aside = not run or _is_aside(run[0], match[2], match[1].strip()[0])
    return [*ways, Way(-1 if is_aside else 3), Way(1.5 if is_aside else 4, (DraftEdit(*match.span(), ""),))]


def _known_readings(before: str, run: int, reading: str, after: str) -> Iterator[DraftEdit]:
    """Yield an edit for each end of `before` that the dictionary can read as `reading`.

    The edits' offsets count back from the end of `before`. `after` may start with the okurigana of that end.
    """
    run_first = sorted(range(1, len(before) + 1), key=lambda size: size != run)
    sizes = [size for size in run_first if before[-size] not in " ・" and not _splits_a_run(before, size)]
    for size in sizes:
        if reads_as(before[-size:], reading):
            yield DraftEdit(-size, 0, reading=reading)
    for size in sizes:
        base = before[-size:]
        for ending in (after[:count] for count in range(1, len(after) + 1) if run):
            if reads_as(base + ending, reading + kana.katakana(ending)):  # 食(た)べる
                yield DraftEdit(-size, 0, reading=reading)
            if (stem := reading.removesuffix(kana.katakana(ending))) and reads_as(base + ending, reading):
                yield DraftEdit(-size, 0, reading=stem)  # 食(たべる)べる
        stem = re.sub(f"[{HIRAGANA}]{{1,4}}$", "", base)
        if stem not in ("", base) and reads_as(base, reading + kana.katakana(base[len(stem) :])):  # 美しい(うつく)
            yield DraftEdit(-size, len(stem) - size, reading=reading)
        if (
            size == run
            and reading[0] in "オゴ"
            and before[-size - 1 : -size] in ("お", "ご", "御")
            and size < len(before)
        ):
            yield DraftEdit(-size - 1, 0, reading=reading)  # お魂(おたま)
    words = openjtalk.best(before[len(before) - run :])
    for first, last in combinations_with_replacement(words[:-1], 2):  # 東京駅(とうきょう)
        if len(reading) > 2 and reads_as(before[len(before) - run :][first.start : last.stop], reading):
            yield DraftEdit(first.start - run, last.stop - run, reading=reading)


def _splits_a_run(before: str, size: int) -> bool:
    return size < len(before) and re.fullmatch("[A-Za-z]{2}|[0-9]{2}", before[-size - 1 :][:2]) is not None


def _bases(before: str, run: str, reading: str) -> list[int]:
    """Return the lengths of the ends of `before` that an unusual reading may cover, the likeliest first."""
    parts = len(re.split("[ ・＝=]", reading.strip()))
    if parts > 1 and (name := re.search(f"([{JAPANESE}]+[ ・]){{{parts - 1}}}[{KANJI}]+$", before)):
        return [len(re.sub(f"^.*[{HIRAGANA}](?=[{KANJI}])", "", name[0])), len(run)]
    words = openjtalk.best(run or before)
    sizes = [len(run or before) - word.start for word in words if not _splits_a_run(before, len(run) - word.start)]
    if not run:
        content = [size for size, word in zip(sizes, words, strict=False) if word.fields[1] not in ("助詞", "助動詞")]
        return content[-1:] or [len(before)]
    first, said = words[0], _katakana(reading)
    is_own_word = len(words) > 1 and first.known and first.stop - first.start > 1 and not run.isascii()
    is_left_out = first.reading[0].translate(_UNVOICED) != said[0].translate(_UNVOICED)
    if is_own_word and is_left_out and (len(said) <= len(run) or first.fields[2] == "副詞可能"):
        sizes = [*sizes[1:], sizes[0]]  # 毎日運命(さだめ)
    return sizes[:3]


def _is_aside(run: str, inside: str, bracket: str) -> bool:
    """Return whether bracketed kana are an aside, such as a katakana word after kanji, or too long for a reading."""
    words = openjtalk.best(inside)
    if run.isascii():
        return False
    if bracket not in "(（" or len(kana.to_morae(_katakana(inside))) > _MORAE_PER_KANJI * len(run) + 1:
        return True
    if not all(word.known for word in (*openjtalk.best(run), *words)):
        return False
    if not re.search(f"[{HIRAGANA}]", inside):
        return all(word.fields[3] != "人名" for word in openjtalk.best(run))
    return len(inside) > 2 and words[0].fields[1] in ("副詞", "接続詞") and words[0].stop > 2


@lru_cache(maxsize=4096)
def reads_as(text: str, reading: str) -> bool:
    """Return whether dictionary words can read the text as `reading`, ignoring voicing and long vowels.

    >>> reads_as("食べ物", "タベモノ"), reads_as("会議", "オンライン")
    (True, False)
    """
    wanted = reading.translate(_UNVOICED)
    # For each prefix of the text, the lengths of reading that it can match.
    reached = [{0}, *(set[int]() for _ in text)]
    for start in range(len(text)):
        if not reached[start]:
            continue
        whole = _LETTERS_OR_DIGITS.match(text, start)
        for stop in {*range(start + 1, min(start + _LONGEST_WORD, len(text)) + 1), whole.end() if whole else start + 1}:
            for sound in _sounds(text[start:stop]):
                reached[stop] |= {done + len(sound) for done in reached[start] if _continues(wanted, done, sound)}
    return len(wanted) in reached[-1]


def _continues(wanted: str, done: int, sound: str) -> bool:
    """Return whether `sound` matches `wanted` at the offset `done`.

    A final ク or the like may become ッ, as 学 does in 学校, and ー stands for any vowel.
    """
    there = wanted[done : done + len(sound)]
    if there.endswith("ッ") and sound.endswith(("ス", "ク", "シ", "キ")):
        sound = sound[:-1] + "ッ"
    pairs = zip(there, sound, strict=False)
    return len(there) == len(sound) and all(a == b or a + b in _LONG for a, b in pairs)


@lru_cache(maxsize=16384)
def _sounds(word: str) -> frozenset[str]:
    if kana.is_kana(word) and word not in "ヵヶ":
        found = [kana.katakana(word), *{"は": "ワ", "へ": "エ"}.get(word, "")]
    elif not any(map(str.isalnum, word)):
        found = [""]
    else:
        found = [*openjtalk.readings(word), *sudachi.readings(word)]
    if re.fullmatch("[A-Za-z']+", word):
        found += [reading for reading, _ in english.readings(word)]
    elif re.fullmatch(f"[0-9]+[{KANJI}]?", word):
        found.append(openjtalk.spelling(word))
    return frozenset(reading.translate(_UNVOICED) for reading in found)
