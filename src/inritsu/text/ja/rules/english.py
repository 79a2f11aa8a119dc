"""Words in Latin letters: as the dictionaries have them, as English, as romaji, or spelled out."""

import re
from functools import lru_cache

from inritsu.text.ja import kana, openjtalk, sudachi
from inritsu.text.ja.draft import Draft, DraftEdit, Way

_WORD = r"[A-Za-z]+(?:['’][a-z]{1,2}(?![a-z]))?"
_PHRASE = re.compile(rf"{_WORD}(?:[ .&-]{_WORD})+")
_SINGLE = re.compile(_WORD)
_HUMPS = re.compile("[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+|[A-Z]")
_LONGEST = 24  # letters; anything longer is no word
# Short words that the dictionaries take for abbreviations, or lack.
_COMMON = {
    "a": "ア", "am": "アム", "an": "アン", "as": "アズ", "at": "アット", "be": "ビー", "do": "ドゥー", "he": "ヒー",
    "hi": "ハイ", "if": "イフ", "in": "イン", "is": "イズ", "it": "イット", "me": "ミー", "no": "ノー", "oh": "オー",
    "or": "オア", "so": "ソー", "to": "トゥー", "us": "アス", "the": "ザ", "was": "ワズ", "who": "フー",
    "i'm": "アイム", "it's": "イッツ", "i'll": "アイル", "i've": "アイブ", "you're": "ユア", "we're": "ウィアー",
    "let's": "レッツ", "can't": "キャント", "etc": "エトセトラ", "mr": "ミスター", "mrs": "ミセス", "dr": "ドクター",
}  # fmt: skip
_SYLLABLE = re.compile(
    r"([kstpgdbcf])(?=\1)|(n(?![aiueoy])|m(?=[bpm]))|(sh|ch|ts|[kgnhbpmr]y|[a-z]??)([aiueo])|([a-z])"
)
_VOWEL_NAMES = {"a": "ei", "i": "ai", "u": "yuー", "e": "iー", "o": "oー"}
_AS_JAPANESE = {"l": "r", "c": "k", "q": "k", "x": "z"}


def rewrite(draft: Draft) -> None:
    draft.apply([edit for phrase in _PHRASE.finditer(draft.text) for edit in _set_phrases(draft, phrase)])
    draft.rewrite(_SINGLE, _word)


def _set_phrases(draft: Draft, phrase: re.Match[str]) -> list[DraftEdit]:
    """Return the edits for set phrases that a dictionary lists: Thank you is サンキュー, and Wi-Fi is ワイファイ."""
    words = list(_SINGLE.finditer(draft.text, *phrase.span()))
    edits: list[DraftEdit] = []
    done = 0
    for i, first in enumerate(words):
        for last in reversed(words[i + 1 : i + 4]):
            start, stop = first.start(), last.end()
            if start >= done and draft.is_free(start, stop) and (known := _listed(draft.text[start:stop])):
                ways = [Way(rank, (DraftEdit(start, stop, reading, reading),)) for rank, reading in enumerate(known)]
                edits += draft.choose("phrase", start, [*ways, Way(2)])
                done = stop
    return edits


def _listed(word: str) -> list[str]:
    return list(dict.fromkeys([*openjtalk.pronunciations(word), *sudachi.readings(word)]))[:3]


def _word(match: re.Match[str]) -> list[Way]:
    word, text = match[0].replace("’", "'"), match.string
    among_words = re.search("[A-Za-z] $", text[: match.start()]) or re.match(" [A-Za-z]", text[match.end() :])
    if len(word) > _LONGEST or (len(word) == 1 and not (word == "a" and among_words)):
        return []
    entries = [entry for entry in openjtalk.best(text) if entry.start < match.end() and match.start() < entry.stop]
    is_known = len(entries) == 1 and entries[0].known and entries[0].fields[1] != "記号"
    if is_known and (word.isupper() or (word.lower() not in _COMMON and not _is_spelled(word, entries[0].reading))):
        own = [Way(-1)]  # keep the dictionary's entry, which has an accent
    elif word.isupper() and readings(word)[0][0] == kana.spell_out(word):
        own = [Way(readings(word)[0][1])]
    else:
        own = []
    return [*own, *(Way(cost, (DraftEdit(*match.span(), reading, reading),)) for reading, cost in readings(word))]


def _is_spelled(word: str, reading: str) -> bool:
    return reading.replace("エイ", "エー") == kana.spell_out(word).replace("エイ", "エー")


@lru_cache(maxsize=4096)
def readings(word: str) -> tuple[tuple[str, float], ...]:
    """Return the katakana readings of a word in Latin letters, with their costs, the likeliest first.

    >>> readings("Python")[0][0], readings("API")[0][0]
    ('パイソン', 'エーピーアイ')
    """
    letters = word.replace("'", "")
    listed = _listed(word)
    has_vowel = re.search("(?i)[aiueoy]", word) is not None
    if word.isupper():
        spelled_first = len(word) < 4 or not has_vowel or (_is_spelled(word, listed[0]) if listed else len(word) < 6)
    else:
        spelled_first = not has_vowel and word.lower() not in _COMMON
    found = [(kana.spell_out(letters), -0.5 if spelled_first else 4.0)]
    if word.lower() in _COMMON:
        found.append((_COMMON[word.lower()], -0.25))
    found += [(reading, float(rank)) for rank, reading in enumerate(r for r in listed if not _is_spelled(word, r))]
    if len(humps := _HUMPS.findall(word)) > 1 and "'" not in word:
        found.append(("".join(readings(hump)[0][0] for hump in humps), 0.5))
    if has_vowel and 1 < len(letters) <= _LONGEST:
        is_romaji = re.fullmatch(
            "(?:(?:sh|ch|ts|[kgnhbpmr]y|([kstp])\\1|[kgsztdnhbpmyrwfj])?[aiueo]|n)+", letters.lower()
        )
        found.append((_as_english(letters.lower()), 1.5))
        if is_romaji or word.isupper():
            likely = is_romaji and len(letters) > 4 and not word.endswith("e")
            found += [(_as_romaji(letters.lower()), 1.25 if likely else 2.5)]
        if re.match("[jxvq][^aiueoy][aiueoy]", letters.lower()):  # J-SON
            rest = _as_english(letters[1:].lower())
            found += [
                (name + rest, 1.75)
                for name in dict.fromkeys([kana.spell_out(word[0]).replace("ェー", "ェイ"), kana.spell_out(word[0])])
            ]
        if word.isupper() and len(letters) > 2:
            found += [(_as_romaji(spelling), 3.0) for spelling in _with_a_long_vowel(letters.lower())]
    return tuple((reading, cost) for reading, cost in sorted(found, key=lambda pair: pair[1]) if reading)


def _with_a_long_vowel(word: str) -> list[str]:
    """Return a romaji spelling for each open syllable, with that vowel said as its letter's name, as English may.

    >>> _with_a_long_vowel("asus")
    ['eisus']
    """
    open_vowels = re.finditer("(?<![aiueo])[aiueo](?=[^aiueo][aiueo]|$)", word)
    return [word[: vowel.start()] + _VOWEL_NAMES[vowel[0]] + word[vowel.end() :] for vowel in open_vowels]


def _as_english(word: str) -> str:
    import kanalizer  # slow to load

    return kanalizer.convert(word, max_length=2 * len(word) + 2, on_incomplete="ignore")


def _as_romaji(word: str) -> str:
    """Read a word as romaji. A consonant with no vowel gets the vowel that loanwords give it.

    >>> _as_romaji("matcha"), _as_romaji("gnu")
    ('マッチャ', 'グヌ')
    """

    def mora(syllable: re.Match[str]) -> str:
        double, nasal, onset, vowel, consonant = syllable.groups()
        if double or nasal:
            return "ッ" if double else "ン"
        onset, vowel = (consonant, "o" if consonant in "td" else "u") if consonant else (onset, vowel)
        onset = {"hu": "f", "si": "sh", "zi": "j", "yi": "", "wu": ""}.get(
            onset + vowel, _AS_JAPANESE.get(onset, onset)
        )
        found = kana.from_phones([onset, vowel] if onset else [vowel])
        return found.text if found else ""

    return _SYLLABLE.sub(mora, word.replace("tch", "cch"))
