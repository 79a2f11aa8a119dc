"""Words that Open JTalk's dictionary lacks or takes apart, and Japanese words written in katakana."""

import re
from collections.abc import Iterator, Sequence

from inritsu.text.ja import kana, openjtalk, sudachi
from inritsu.text.ja.draft import HIRAGANA, KANJI, KATAKANA, Draft, DraftEdit, Way, said_as
from inritsu.text.ja.openjtalk import MecabEntry
from inritsu.text.ja.rules.characters import is_everyday

_HAS_KANJI = re.compile(f"[{KANJI}]")
_NUMERAL = re.compile("[0-9〇一二三四五六七八九十百千万億兆何数]")
_KATAKANA_RUN = re.compile(f"[{KATAKANA}][{KATAKANA}ー]*")
_SECOND_OPINION = 4.0  # nats against Sudachi's reading, where Open JTalk has one of its own


def rewrite(draft: Draft) -> None:
    draft.rewrite(_KATAKANA_RUN, _katakana)
    if _HAS_KANJI.search(draft.text):
        draft.apply([edit for at, ways in _second_opinions(draft) for edit in draft.choose("sudachi", at, ways)])


def _katakana(match: re.Match[str]) -> list[Way]:
    """Offer to respell katakana in hiragana, for text like ワタシハ in which robots and telegrams talk.

    The dictionary finds ordinary words and particles only in hiragana.
    """
    run, text = match[0], match.string
    entries = [entry for entry in openjtalk.best(text) if entry.start < match.end() and match.start() < entry.stop]
    misspelled = any(entry.known and _is_misread(entry) for entry in entries)
    no_hiragana = not re.search(f"[{HIRAGANA}]", text)
    if not misspelled and len(entries) == 1 and kana.loosely(entries[0].pronunciation) != kana.loosely(run):
        return (
            [Way(0), Way(3, (DraftEdit(*match.span(), reading=run),))] if entries[0].fields[0] == run else []
        )  # キヤノン
    if not (misspelled or no_hiragana or (re.search("(?<=.)[ハヘヲ]", run) and not all(e.known for e in entries))):
        return []
    hiragana = kana.hiragana(run)
    gain = openjtalk.strangeness(text) - openjtalk.strangeness(text[: match.start()] + hiragana + text[match.end() :])
    words = openjtalk.best(text[: match.start()] + hiragana + text[match.end() :])
    words = [word for word in words if word.start < match.end() and match.start() < word.stop]
    is_sentence = any(word.fields[1] in ("助詞", "助動詞") for word in words) and all(word.known for word in words)
    if misspelled:
        return [
            Way(1, (DraftEdit(*match.span(), reading=run),)),
            Way(3),
            *said_as(match, (hiragana, 0 if gain > 0 else 2)),
        ]
    likely = (
        is_sentence
        and gain > 0
        and (no_hiragana or "ヲ" in run)
        and (len(entries) > 1 or not entries[0].known or len(run) < 3)
    )
    if not likely and not re.search("[ハヘ]", run):
        return []
    return said_as(match, (hiragana, 0 if likely else 3), (None, 1))


def _is_misread(entry: MecabEntry) -> bool:
    """Return whether the dictionary reads a ッ that is not written: it has ミツケル only as a name, said ミッケル."""
    surface = entry.fields[0]
    return (
        kana.is_kana(surface)
        and "ッ" in entry.reading
        and entry.reading.count("ッ") > surface.count("ッ") + surface.count("っ")
    )


def _second_opinions(draft: Draft) -> Iterator[tuple[int, list[Way]]]:
    text, entries = draft.text, openjtalk.best(draft.text)
    for token in sudachi.tokens(text):
        surface = text[token.start : token.stop]
        if not _HAS_KANJI.search(surface):
            continue
        ours = [entry for entry in entries if entry.start < token.stop and token.start < entry.stop]
        reading = "".join(entry.reading for entry in ours)
        if token.reading in reading or not ours or not draft.is_free(ours[0].start, ours[-1].stop):
            continue
        unknown = any(not entry.known and _HAS_KANJI.search(entry.fields[0]) for entry in ours)
        if _NUMERAL.search(surface) and not unknown:
            continue
        is_new = len(ours) > 1 or token.reading not in openjtalk.readings(surface)
        if unknown or (is_new and ours[0].start == token.start):
            likely = unknown or (len(ours) > 1 and _is_broken_verb(token, ours))
            others = [token._replace(reading=other) for other in sudachi.readings(surface)[:4]] if likely else []
            ways = [Way(0 if likely else _SECOND_OPINION, (_respelled(token, surface),)), Way(2 if likely else 1)]
            yield token.start, [*ways, *(Way(2, (_respelled(other, surface),)) for other in others)]


def _is_broken_verb(token: sudachi.SudachiToken, ours: Sequence[MecabEntry]) -> bool:
    """Return whether Open JTalk took a verb's lone kanji for a noun, and left the verb's ending over."""
    first = ours[0]
    lone = (
        first.stop - first.start == 1
        and _HAS_KANJI.match(first.fields[0])
        and (first.fields[1] != token.pos or first.reading[0] != token.reading[0])
    )
    ending = ours[1].fields
    if ending[0] == "って" and first.fields[1] == "名詞" and lone and is_everyday(first.fields[0]):  # 味って何？
        return False
    stranded = kana.is_kana(ending[0]) and (ending[1] != "助詞" or ours[1].stop > token.stop or ending[0] in "いくき")
    return token.pos in ("動詞", "形容詞") and bool(lone) and stranded


def _respelled(token: sudachi.SudachiToken, surface: str) -> DraftEdit:
    """Return an edit that gives a word Sudachi's reading.

    A spelling that Open JTalk knows is preferred to a fixed reading, since it gives the word its grammar and accent.
    """
    stem, standard = (re.sub(f"[{HIRAGANA}]+$", "", word) for word in (surface, token.standard))
    usual = standard + surface[len(stem) :]
    if usual != surface and token.reading in openjtalk.readings(usual):
        return DraftEdit(token.start, token.stop, usual)
    if token.pos in ("動詞", "形容詞", "副詞") and token.reading not in openjtalk.readings(surface):
        return DraftEdit(token.start, token.stop, kana.hiragana(token.reading))
    return DraftEdit(token.start, token.stop, reading=token.reading)
