"""The only module that touches pyopenjtalk: text to dictionary entries, and entries to words."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from functools import cache
from typing import Any, NamedTuple

from inritsu.arrays import Floats
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Word

os.environ["ORT_DISABLE_TELEMETRY"] = "1"
with redirect_stdout(sys.stderr):
    import pyopenjtalk

_COST_PER_NAT = 800  # IPAdic's cost factor
_FIXED = "\ue000"  # leads the lemma of an entry whose reading is fixed, to find it again among the words


class Entry(NamedTuple):
    """A row of MeCab's dictionary, matched to text[start:stop]."""

    start: int
    stop: int
    fields: tuple[str, ...]  # surface, four levels of POS, conjugation, form, lemma, reading, pronunciation, accent...

    @property
    def reading(self) -> str:
        """As spelled in kana: ハ for the particle は, トウキョウ for 東京."""
        return self.fields[8].replace(":", "") if len(self.fields) > 9 else kana.katakana(self.fields[0])

    @property
    def pronunciation(self) -> str:
        return self.fields[9].replace(":", "").replace(kana.DEVOICED, "") if len(self.fields) > 9 else self.reading

    def fixed(self) -> "Entry":
        """The same entry, with a reading that no later rule changes."""
        return self._replace(fields=(*self.fields[:7], _FIXED + self.fields[7], *self.fields[8:]))


def paths(text: str, count: int, offset: int = 0) -> Iterator[tuple[list[Entry], float]]:
    """MeCab's best analyses of the text, each with its cost above the first in nats."""
    found = pyopenjtalk.run_mecab_nbest_features(text, count)
    for path in found:
        entries = [
            Entry(offset + morph["char_span"][0], offset + morph["char_span"][1], tuple(morph["features"]))
            for morph in path["morphs"]
            if not morph["is_ignored"]
        ]
        yield entries, (path["path_cost"] - found[0]["path_cost"]) / _COST_PER_NAT


def spelling(text: str) -> str:
    """The text in katakana, as a reader would write it."""
    return "".join(node["read"] for node in pyopenjtalk.run_frontend(text[:300], use_vanilla=True))


def first_choice(text: str, entries: Sequence[Entry]) -> list[Word]:
    """Open JTalk's own analysis. The entries supply each word's accent as it was before phrases were joined."""
    with redirect_stdout(sys.stderr):
        return _words(pyopenjtalk.run_frontend(text), entries)[0]


def from_entries(text: str, entries: Sequence[Entry], second_guess: bool) -> tuple[list[Word], set[int]]:
    """Open JTalk's analysis given these entries, and which of its words have a fixed reading.

    With `second_guess`, its models for homographs may overrule the entries that are not fixed.
    """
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
                node["pron"] = fields[9]  # the rules for numbers and counters ran before it could be protected
    with redirect_stdout(sys.stderr):
        nodes = pyopenjtalk.apply_postprocessing(
            text, nodes, predict_nani=second_guess, use_sudachi_kanji_yomi=second_guess
        )
    return _words(nodes, entries)


def _words(nodes: Sequence[Any], entries: Sequence[Entry]) -> tuple[list[Word], set[int]]:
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
            )
        )
        to_nucleus -= len(morae)
        previous = morae[-1]
    return words, fixed


def grammar_codes(word: Word) -> tuple[str, str, str]:
    """The numbers that full-context labels give the word's part of speech, conjugation and form."""
    return _grammar_codes(word.pos, word.conjugation, word.form) if word.pos else ("xx", "xx", "xx")


@cache
def _grammar_codes(pos: tuple[str, ...], conjugation: str, form: str) -> tuple[str, str, str]:
    node: Any = dict(zip(("pos", "pos_group1", "pos_group2", "pos_group3"), pos, strict=True))
    node |= dict.fromkeys(("string", "orig", "read", "pron"), "ア")
    node |= {"ctype": conjugation, "cform": form, "acc": 0, "mora_size": 1, "chain_rule": "*", "chain_flag": -1}
    field = pyopenjtalk.make_label([node])[1].split("/")[3]  # C:02_xx+xx
    return field[2:].partition("_")[0], field.partition("_")[2].partition("+")[0], field.partition("+")[2]


def speak(labels: Sequence[str]) -> tuple[Floats, int]:
    """Synthesize full-context labels with the Mei voice: samples within ±1, and their rate."""
    samples, rate = pyopenjtalk.synthesize(list(labels))
    return samples / max(32768, abs(samples).max()), rate
