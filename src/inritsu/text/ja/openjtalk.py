"""The only module that touches pyopenjtalk: text to dictionary entries, and entries to words.

Any thread may call this module: pyopenjtalk locks its MeCab, and keeps a Sudachi tokenizer for each thread.
"""

import os
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from inritsu.arrays import Floats
from inritsu.storage.packages import require_own_pyopenjtalk
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Word

os.environ["ORT_DISABLE_TELEMETRY"] = "1"
require_own_pyopenjtalk()
import pyopenjtalk  # noqa: E402

_COST_PER_NAT = 800  # IPAdic's cost factor
_UNKNOWN_COST = 10.0  # nats for each word that MeCab made up
_FIXED = "\ue000"  # a prefix on the lemma of an entry with a fixed reading, to find the entry again among the words


class MecabEntry(NamedTuple):
    """A row of MeCab's dictionary, matched to text[start:stop]."""

    start: int
    stop: int
    fields: tuple[str, ...]  # surface, four levels of POS, conjugation, form, lemma, reading, pronunciation, accent...

    @property
    def known(self) -> bool:
        """Whether the dictionary has this entry. For an unknown word, MeCab makes up an entry with no reading."""
        return len(self.fields) > 9

    @property
    def reading(self) -> str:
        """The reading as it is spelled in kana: ハ for the particle は, トウキョウ for 東京."""
        return self.fields[8].replace(":", "") if len(self.fields) > 9 else kana.katakana(self.fields[0])

    @property
    def pronunciation(self) -> str:
        return self.fields[9].replace(":", "").replace(kana.DEVOICED, "") if len(self.fields) > 9 else self.reading

    def fixed(self) -> "MecabEntry":
        """Return the same entry, marked so that no later rule changes its reading."""
        return self._replace(fields=(*self.fields[:7], _FIXED + self.fields[7], *self.fields[8:]))


def _entries(morphs: Sequence[Any], offset: int = 0) -> list[MecabEntry]:
    return [
        MecabEntry(offset + morph["char_span"][0], offset + morph["char_span"][1], tuple(morph["features"]))
        for morph in morphs
        if not morph["is_ignored"]
    ]


@lru_cache(maxsize=256)
def _best(text: str) -> tuple[tuple[MecabEntry, ...], float]:
    morphs = pyopenjtalk.run_mecab_detailed(text)[1] if text.strip() else []
    return tuple(_entries(morphs)), morphs[-1]["node_cost"] / _COST_PER_NAT if morphs else 0.0


def best(text: str) -> list[MecabEntry]:
    """Return MeCab's best analysis of the text."""
    return list(_best(text)[0])


def strangeness(text: str) -> float:
    """Return the cost of the best analysis in nats, to tell which spelling of a sentence the dictionary prefers."""
    entries, cost = _best(text + "。")
    return cost + _UNKNOWN_COST * sum(not entry.known and entry.fields[0].isalpha() for entry in entries)


def paths(text: str, count: int, offset: int = 0) -> Iterator[tuple[list[MecabEntry], float]]:
    """Yield MeCab's best analyses of the text, each with its cost in nats above the first."""
    found = pyopenjtalk.run_mecab_nbest_features(text, count)
    for path in found:
        yield _entries(path["morphs"], offset), (path["path_cost"] - found[0]["path_cost"]) / _COST_PER_NAT


@lru_cache(maxsize=16384)
def look_up(word: str) -> tuple[MecabEntry, ...]:
    """Return the dictionary's entries for exactly this word, the commonest first."""
    with pyopenjtalk._resolve_jtalk(jtalk=None) as jtalk:
        wide = jtalk.normalize_for_mecab(word)
        nodes = jtalk.analyze_mecab_candidates(wide, ((0, len(wide)),))["nodes"] if wide.strip() else ()
    whole = sorted((node for node in nodes if node["surface"] == wide), key=lambda node: node["word_cost"])
    entries = (MecabEntry(0, len(word), tuple(node["feature"].split(","))) for node in whole)
    return tuple(entry for entry in entries if entry.known and kana.is_kana(entry.pronunciation))


def readings(word: str) -> list[str]:
    return [entry.reading for entry in look_up(word)]


def pronunciations(word: str) -> list[str]:
    return [entry.pronunciation for entry in look_up(word)]


def widened(text: str) -> str:
    """Make letters and signs full-width, as they are in the surfaces of Open JTalk's words."""
    with pyopenjtalk._resolve_jtalk(jtalk=None) as jtalk:
        return jtalk.normalize_for_mecab(text)


def modern_kanji(kanji: str) -> str:
    return pyopenjtalk.utils.normalize_itaiji(kanji)


def spelling(text: str) -> str:
    """Return the text's reading as it is spelled in katakana."""
    return "".join(node["read"] for node in pyopenjtalk.run_frontend(text[:300], use_vanilla=True))


def read_aloud(text: str) -> list[tuple[str, str]]:
    """Return each word's spelling and pronunciation by plain Open JTalk, without our rules."""
    pieces = (text[start : start + 1000] for start in range(0, len(text), 1000))  # Open JTalk fails on long input
    return [(n["string"], n["pron"]) for piece in pieces for n in pyopenjtalk.run_frontend(piece, use_vanilla=True)]


def from_entries(text: str, entries: Sequence[MecabEntry], second_guess: bool) -> tuple[list[Word], set[int]]:
    """Return the words that Open JTalk makes of these entries, and the indices of the words with a fixed reading.

    With `second_guess`, Open JTalk's models for homographs may overrule the entries that are not fixed.
    """
    if not entries:
        return [], set()
    nodes = pyopenjtalk.run_njd_from_mecab([",".join(entry.fields) for entry in entries], restore_unknown_katakana=True)
    fixed = [entry.fields for entry in entries if entry.fields[7].startswith(_FIXED)]
    for node in nodes:
        if node["orig"].startswith(_FIXED):
            node["is_reading_protected"] = True
            node["orig"] = node["orig"].removeprefix(_FIXED)
            while fixed and not fixed[0][0].startswith(node["string"]):
                fixed.pop(0)
            fields = fixed.pop(0) if fixed else ()
            if len(fields) > 9 and ":" not in fields[9] and fields[9] != node["pron"].replace(kana.DEVOICED, ""):
                node["pron"] = fields[9]  # undo the rules for numbers and counters, which ran before the protection
    nodes = pyopenjtalk.apply_postprocessing(
        text, nodes, predict_nani=second_guess, use_sudachi_kanji_yomi=second_guess
    )
    words, places = _words(nodes, entries)
    return [word._replace(is_fixed=i in places) for i, word in enumerate(words)], places


def _words(nodes: Sequence[Any], entries: Sequence[MecabEntry]) -> tuple[list[Word], set[int]]:
    accents = {
        (entry.fields[0], entry.pronunciation): int(accent)
        for entry in entries
        if len(entry.fields) > 10 and (accent := entry.fields[10].partition("/")[0]).isdecimal()
    }
    words: list[Word] = []
    fixed = set()
    previous: Mora | None = None
    to_nucleus = 0  # morae from the start of this word to the nucleus, which the phrase's first node gives
    for node in nodes:
        morae = kana.to_morae(node["pron"], previous)
        if not morae:
            if node["pron"] in ("", "*"):  # silenced, as the comma of １、２年
                continue
            if words:
                words[-1] = words[-1]._replace(punctuation=words[-1].punctuation + node["string"])
            previous = None
            continue
        joins = node["chain_flag"] == 1 and previous is not None
        if not joins:
            to_nucleus = node["acc"]
        if node["is_reading_protected"]:
            fixed.add(len(words))
        own_accent = node["acc"] if node["acc"] <= len(morae) else 0
        words.append(
            Word(
                surface=node["string"],
                morae=morae,
                lemma=node["orig"],
                pos=tuple(node[level] for level in ("pos", "pos_group1", "pos_group2", "pos_group3")),
                conjugation=node["ctype"],
                form=node["cform"],
                accent=accents.get((node["string"], node["pron"].replace(kana.DEVOICED, "")), own_accent),
                sandhi=node["chain_rule"],
                joins=joins,
                fall=to_nucleus if 0 < to_nucleus <= len(morae) else 0,
                unread="".join(c for c in node["pron"] if c.isalnum() and not "ぁ" <= c <= "ヾ"),
            )
        )
        to_nucleus -= len(morae)
        previous = morae[-1]
    return words, fixed


def grammar_codes(word: Word) -> tuple[str, str, str]:
    """Return the numbers that full-context labels give the word's part of speech, conjugation and form."""
    return _grammar_codes(word.pos, word.conjugation, word.form) if word.pos else ("xx", "xx", "xx")


@cache
def _grammar_codes(pos: tuple[str, ...], conjugation: str, form: str) -> tuple[str, str, str]:
    node: Any = dict(zip(("pos", "pos_group1", "pos_group2", "pos_group3"), pos, strict=True))
    node |= dict.fromkeys(("string", "orig", "read", "pron"), "ア")
    node |= {"ctype": conjugation, "cform": form, "acc": 0, "mora_size": 1, "chain_rule": "*", "chain_flag": -1}
    field = pyopenjtalk.make_label([node])[1].split("/")[3]  # C:02_xx+xx
    return field[2:].partition("_")[0], field.partition("_")[2].partition("+")[0], field.partition("+")[2]


def speak(labels: Sequence[str]) -> tuple[Floats, int]:
    """Synthesize full-context labels with the Mei voice, and return samples within ±1 and their rate."""
    samples, rate = pyopenjtalk.synthesize(list(labels))
    return samples / max(32768, abs(samples).max()), rate
