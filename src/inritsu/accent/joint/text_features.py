"""What the text model sees of each candidate phrase.

Features are conjunctions of named attributes, hashed into one table of weights. Those that several candidates share
are computed once: of the junction where a phrase starts, of its span, and of each word's place around the nucleus.
"""

import zlib
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from inritsu.accent.joint.unidic import UnidicEntry, shipped_unidic
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Ints
from inritsu.text.ja import kana, sandhi
from inritsu.utterance import Utterance, Word

BITS = 22
Hashes = NDArray[np.uint64]
_MIX = np.uint64(0x9E3779B97F4A7C15)

# A span's accent by the sandhi rules: from Open JTalk's accents, from UniDic's usual ones, and from its other ones.
_BY_RULE = ("rule", "usual", "other")

# In a template, `w.x` is attribute x of word w: the words a, b | c, d around a junction; h, l, p and f for a phrase's
# head, its last word, and those that precede and follow it; and n, m, o for the nucleus's word and those before and
# after it. A name with no dot is computed below.
_JUNCTION = """
    c.joins  b.pos  c.pos  b.tag+c.tag  b.pos+c.pos+c.joins  b.word  c.word  b.word+c.word  b.word+c.pos  b.pos+c.word
    b.role+c.role  b.role+c.lemma  b.lemma+c.lemma  a.role+b.role+c.pos  b.role+c.pos+d.role  a.pos+b.role+c.lemma
    b.role+c.lemma+d.role  a.lemma+b.word+c.lemma  b.role+c.role+d.role  a.role+b.role+c.role  b.mark  b.mark+c.pos
    b.pos+c.pos+b.length+c.length  b.pos+c.pos+c.length  b.pos+c.pos+b.length  b.shape+c.shape+b.major+c.major
    b.pos+c.pos+c.sandhi  b.script+c.script+b.pos+c.pos  b.tail+c.pos  b.pos+c.head  b.pos+c.tail  b.fallen+c.joins
    b.fallen+b.role+c.pos  b.fallen+c.lemma  b.fallen+b.role+c.role+c.flat  b.fallen+c.falls+b.role+c.major
    b.size+c.size+c.joins  b.size+b.fallen+b.role  c.size+c.falls+b.fallen+c.pos  b.role+c.pos+c.to_break
    b.role+c.from_break+b.fallen  b.role+c.role+c.next_role  b.role+b.previous_role+c.pos  a.word+b.word+c.pos
    c.lemma+d.word  c.joins+b.joins+d.joins+b.pos+c.pos+d.major  b.origin+c.origin+b.pos+c.pos+c.length
""".split()  # noqa: SIM905
_SPAN = """
    length  words  phrases+length  phrases+falls  phrases+falls+length  roles  majors+phrases  h.role+l.role+phrases
    h.word+words  l.word+words  p.role+h.pos+phrases+falls  l.role+f.pos+phrases  text  phrases+length+closed+l.joins
    nouns+length  nouns+h.pos+f.pos+f.joins  l.word+f.word+phrases  h.lemma+phrases+falls  h.joins+f.joins+length
""".split()  # noqa: SIM905
_PLACE = """
    n.word  n.pos+n.shape  n.role+n.fall  n.word+m.role  n.lemma+n.form  n.pos+n.sandhi+n.shape+m.pos  n.word+o.role
    n.pos+n.fall+n.joins+o.joins+o.major  n.role+m.role+m.flat  n.word+m.word  n.opinion+n.major  n.listed+n.origin
""".split()  # noqa: SIM905
_CANDIDATE = """
    rule  rule+heard+phrases  rule+heard+falls+whole  rule+heard+n.role  rule+heard+h.pos+l.role  heard+earlier+n.pos
    own+rule+heard+n.pos  own+n.word+first  own+n.pos+first+o.role  at+n.word  at+n.word+o.role+first  at+n.word+m.word
    at+n.word+m.role+h.flat  at+n.word+o.word+earlier  at+n.role+m.role+earlier  at+n.role+o.role+earlier+rule
    at+n.lemma+o.role  left+n.tag+n.flat+o.role+first  left+n.tag+o.word+o2.role+n.flat  left+o.word+n.major
    at+n.length+n.pos+n.script+first+o.major  at+n.length+n.shape+m.pos+n.sandhi+first  left+n.tail+first+n.length
    left+o.length+o.pos+o.shape+n.major  left+o.tail+o.length  mora+rule  mora+next_mora+left+n.major  at+n.reading
    to_end+l.word+heard  to_end+l.role+l2.role+rule  type+length  type+text  type+h.length+roles  to_end+roles+h.flat
    heard+falls+majors  heard+rule+p.role+h.role  heard+rule+l.role+f.role  at+n.word+last  at+n.word+p.role+first
    at+n.head+n.length+n.major+first  heard+own+h.word  heard+rule+l.word+closed+falls  to_end+l.word+l2.word+falls
    rule+usual+other  rule+usual+other+h.opinion+h.major  heard+usual+other+phrases  usual+n.pos+n.opinion+first
    at+n.listed+n.shape+first+o.major  rule+usual+h.pos+l.role  at+n.length+n.origin+m.origin+first+n.opinion
    left+o.length+o.origin+o.listed+n.origin
""".split()  # noqa: SIM905


class FeatureBlock(NamedTuple):
    """Rows of indices into the weights, and which candidates use which rows."""

    indices: Ints
    candidate: Ints
    row: Ints


@lru_cache(maxsize=1 << 16)
def _hash(text: str) -> int:
    return zlib.crc32(text.encode())


def _script(text: str) -> str:
    kinds = (
        "h" if "ぁ" <= c <= "ゖ" else "k" if "ァ" <= c <= "ー" else "K" if "々" <= c < "\uff00" else "a" for c in text
    )
    return "".join(dict.fromkeys(kinds))


def _role(word: Word) -> str:
    """Return a function word's kind and spelling, or a content word's kind and inflected form."""
    if word.pos[0] in ("助詞", "助動詞", "連体詞", "接頭詞") or word.pos[1] in ("非自立", "接尾"):
        return f"{word.pos[0]},{word.pos[1]},{word.surface}"
    return f"{word.pos[0]},{word.pos[1]},{word.form}"


def _opinion(word: Word, listing: UnidicEntry) -> str:
    """Describe how the accents that UniDic lists for a word stand to Open JTalk's."""
    agreement = [(accent == word.accent, accent > 0) for accent in (listing.first, listing.second)]
    return f"{listing.origin > 0} {word.accent > 0} {agreement}"


@lru_cache(maxsize=1)
def _listings(words: tuple[Word, ...]) -> list[UnidicEntry]:
    return list(map(shipped_unidic().listing, words))


def word_attributes(words: tuple[Word, ...]) -> dict[str, Hashes]:
    """Return the hash of each attribute of each word, with two rows of padding at both ends."""
    groups: list[list[Word]] = []  # the analyser's phrases
    for word in words:
        if not word.joins or not groups:
            groups.append([])
        groups[-1].append(word)
    rows, from_break, listings = [], 0, iter(_listings(words))
    for g, group in enumerate(groups):
        size, falls = sum(len(word.morae) for word in group), any(word.fall for word in group)
        ahead = next((k for k, later in enumerate(groups[g : g + 3]) if later[-1].punctuation), 3)
        for i, word in enumerate(group):
            length, listing = len(word.morae), next(listings)
            rows.append({
                "word": f"{word.surface},{word.reading},{word.pos[0]}", "lemma": f"{word.lemma},{word.pos[0]}",
                "reading": word.reading, "major": word.pos[0], "pos": f"{word.pos[0]},{word.pos[1]}",
                "tag": f"{word.pos},{word.conjugation[:2]},{word.form}", "form": word.form, "role": _role(word),
                "sandhi": word.sandhi, "length": min(length, 7), "shape": f"{min(length, 7)},{word.accent}",
                "flat": word.accent == 0, "fall": word.fall, "joins": word.joins, "mark": word.punctuation[:1],
                "script": f"{_script(word.surface)}{min(len(word.surface), 4)}", "head": word.surface[0],
                "tail": word.surface[-1], "size": min(size, 9), "falls": falls, "to_break": ahead,
                "fallen": any(earlier.fall for earlier in group[: i + 1]), "from_break": min(from_break, 3),
                "next_role": _role(group[-1]), "previous_role": _role(groups[g - 1][-1]) if g else "",
                "opinion": _opinion(word, listing), "listed": (min(length, 7), *listing[:2]), "origin": listing.origin,
            })  # fmt: skip
        from_break = 0 if group[-1].punctuation else from_break + 1
    return {name: np.array([1, 1, *(_hash(str(row[name])) for row in rows), 2, 2], np.uint64) for name in rows[0]}


def extract(lattice: Lattice) -> list[FeatureBlock]:
    utterance = lattice.utterance
    words, word_of, edges = utterance.words, np.array(utterance.word_of), np.array(utterance.word_edges)
    attributes, every = word_attributes(words), np.arange(len(words))

    def hashed(templates: list[str], roles: dict[str, Ints], computed: dict[str, Ints], salt: Ints | int = 0) -> Ints:
        columns = {name: column.astype(np.uint64) for name, column in computed.items()}
        result = np.empty((len(templates), len(next(iter(roles.values())))), np.uint64)
        for row, template in zip(result, templates, strict=True):
            row[:] = _hash(template) + np.asarray(salt, np.uint64)
            for name in template.split("+"):
                if name not in columns:
                    role, attribute = name.split(".")
                    columns[name] = attributes[attribute][roles[role] + 2]
                row *= _MIX
                row += columns[name]
        result ^= result >> np.uint64(29)
        return np.ascontiguousarray((result * _MIX >> np.uint64(64 - BITS)).astype(np.int32).T)

    is_new = lattice.nucleus == 0
    first, last = word_of[lattice.start], word_of[lattice.stop - 1]
    of_span = _span_columns(words, attributes, first[is_new], last[is_new])
    of_span["length"] = np.minimum(lattice.stop - lattice.start, 15)[is_new]
    of_span["closed"] = np.array([bool(word.punctuation) for word in words])[last[is_new]]
    own = {name: column[lattice.span] for name, column in of_span.items()}
    own |= _nucleus_columns(lattice, {name: own[name] for name in _BY_RULE})
    # A flat phrase is described by its last word, where it stays high.
    centre = np.where(is_new, last, word_of[lattice.start + lattice.nucleus - 1])
    own |= {"first": centre == first, "last": centre == last}
    own["at"] = np.where(is_new, 0, lattice.start + lattice.nucleus - edges[centre])
    own["left"] = np.where(is_new, -1, edges[centre + 1] - lattice.start - lattice.nucleus)
    accent = np.array([word.accent for word in words])[centre]
    own["own"] = np.where(is_new, 10 + (accent > 0), np.where(accent > 0, np.clip(own["at"] - accent, -2, 2), 5))

    def around(first: Ints, last: Ints) -> dict[str, Ints]:
        return {"h": first, "l": last, "l2": np.where(last > first, last - 1, -1), "p": first - 1, "f": last + 1}

    near = {
        "n": centre,
        "m": np.where(centre > first, centre - 1, -1),
        "o": np.where(centre < last, centre + 1, -1),
        "o2": np.where(centre + 1 < last, centre + 2, -1),
    }
    # A word has six places: in a flat phrase, before the nucleus and after it, and those again as the phrase's head.
    placed, each, sizes = np.repeat(every, 6), np.arange(len(lattice)), last - first + 1
    owner = np.repeat(each, sizes)
    rank = np.arange(len(owner)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    word = first[owner] + rank
    side = np.where(is_new[owner], 0, 1 + (word > centre[owner]))
    other = is_new[owner] | (word != centre[owner])
    places = hashed(_PLACE, {"n": placed, "m": placed - 1, "o": placed + 1}, {}, np.tile(np.arange(6), len(words)))
    return [
        FeatureBlock(hashed(_JUNCTION, {"a": every - 2, "b": every - 1, "c": every, "d": every + 1}, {}), each, first),
        FeatureBlock(hashed(_SPAN, around(first[is_new], last[is_new]), of_span), each, lattice.span),
        FeatureBlock(places, owner[other], (6 * word + 3 * (rank == 0) + side)[other]),
        FeatureBlock(hashed(_CANDIDATE, around(first, last) | near, own), each, each),
    ]


def _span_columns(words: tuple[Word, ...], attributes: dict[str, Hashes], first: Ints, last: Ints) -> dict[str, Ints]:
    """Return the attributes of each span of words.

    Spans come in order, each one word longer than the last unless it starts anew, so the attributes accumulate.
    """
    role, major, text = (attributes[name][2:].tolist() for name in ("role", "major", "word"))
    as_listed = [
        (word, word._replace(accent=listing.first), word._replace(accent=listing.second))
        for word, listing in zip(words, _listings(words), strict=True)
    ]
    rows = []
    for i, j in zip(first.tolist(), last.tolist(), strict=True):
        word = words[j]
        if i == j:
            length, phrases, falls, nouns, sequences = 0, 1, 0, 0, [0, 0, 0]
            accents = [one.accent for one in as_listed[j]]
        else:
            pairs = zip(accents, as_listed[j], strict=True)
            accents = [sandhi.joined(accent, length, words[j - 1], one) for accent, one in pairs]
            phrases += not word.joins
        length, falls, nouns = length + len(word.morae), falls + (word.fall > 0), nouns + (word.pos[0] == "名詞")
        sequences = [(old * 31 + new[j]) % (1 << 61) for old, new in zip(sequences, (role, major, text), strict=True)]
        whole = not words[i].joins and (j + 1 == len(words) or not words[j + 1].joins)
        rows.append((j - i, min(phrases, 4), min(falls, 3), nouns, whole, *accents, *sequences))
    names = ("words", "phrases", "falls", "nouns", "whole", *_BY_RULE, "roles", "majors", "text")
    return dict(zip(names, np.array(rows, np.int64).T, strict=True))


def _nucleus_columns(lattice: Lattice, by_rule: dict[str, Ints]) -> dict[str, Ints]:
    """Return where each candidate's nucleus lies, against each of those `by_rule` and Open JTalk's (`heard`)."""
    utterance, start, stop, nucleus = lattice.utterance, lattice.start, lattice.stop, lattice.nucleus
    falls = np.array([position == word.fall for word in utterance.words for position in range(1, len(word.morae) + 1)])
    seen = np.append(0, np.cumsum(falls))
    next_fall = np.append(np.flatnonzero(falls), len(falls))[seen[start]]
    sounds = [kana.sound(mora) for mora in utterance.morae]
    kinds = np.array([
        1 if mora.text == kana.LONG else 2 if sound == "N" else 3 if sound == "cl" else 4 if sound == "i"
        else 5 if sound in kana.VOWELS else 6 if mora.phones[-1].symbol in ("I", "U") else 7
        for mora, sound in zip(utterance.morae, sounds, strict=True)
    ])  # fmt: skip

    def against(other: Ints) -> Ints:
        other = np.where(other < stop - start, other, 0)
        return np.where(
            (nucleus > 0) & (other > 0), np.clip(nucleus - other, -2, 2), 10 + (nucleus > 0) + 2 * (other > 0)
        )

    at = start + nucleus - 1
    return {
        **{name: against(accents) for name, accents in by_rule.items()},
        "heard": against(next_fall - start + 1) + 100 * ((nucleus > 0) & falls[at]),
        "earlier": np.minimum(seen[np.where(nucleus > 0, at, stop - 1)] - seen[start], 2),
        "type": nucleus,
        "to_end": np.where(nucleus > 0, stop - at, 0),
        "mora": np.where(nucleus > 0, kinds[at], 0),
        "next_mora": np.where(nucleus > 0, kinds[at + 1], 0),
    }


_OF_WORD = """
    word lemma major pos tag role sandhi shape script head tail joins mark size falls opinion origin
""".split()  # noqa: SIM905


def mora_features(utterance: Utterance) -> Hashes:
    """Return the recurrent model's inputs: a row of hashed features for each mora."""
    attributes = word_attributes(utterance.words)
    word_of = np.array(utterance.word_of)
    rows = []
    for w, (word, listing) in enumerate(zip(utterance.words, _listings(utterance.words), strict=True)):
        before, length = utterance.words[w - 1], len(word.morae)
        name, offset = sandhi.rule(word.sandhi, before.pos[0])
        for i, mora in enumerate(word.morae, 1):
            own, usual, other = (
                max(-2, min(i - accent, 2)) if accent else "flat" for accent in (word.accent, *listing[:2])
            )
            rows.append([
                _hash(text) for text in (
                    f"mora {mora.text}", f"end {mora.phones[-1].symbol}", f"at {min(i, 5)} {min(length - i, 4)}",
                    f"own {own}", f"fall {i == word.fall}", f"start {i == 1 and word.joins} {i == 1}",
                    f"rule {name} {max(-1, min(i - offset, 2))}", f"mark {i == length and word.punctuation[:1]}",
                    f"word {word.surface} {word.reading} {i}", f"usual {usual}", f"other {other}",
                )
            ])  # fmt: skip
    of_word = [attributes[name][word_of + 2] * _MIX + np.uint64(_hash(name)) for name in _OF_WORD]
    return np.column_stack([np.array(rows, np.uint64), *of_word])
