#!/usr/bin/env python3
"""Pack the accents of UniDic 2.1.2 into DIR/unidic.npz. DICTIONARY is the sys.dic of the package unidic-lite."""

import csv
import struct
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from inritsu.accent.joint.unidic import UniDic, UnidicEntry, key_of
from inritsu.kaldi import step

CONJUGATION, WRITTEN, READING, LEMMA, ORIGIN, ACCENTS = 4, 8, 9, 10, 12, 23  # columns of an entry
ORIGINS = ("和", "漢", "外", "混", "固")  # native, Chinese, foreign, mixed, and names
MECAB_HEADER = struct.Struct("<10I32x")


def entries(path: Path) -> Iterator[list[str]]:
    """Yield the columns of each entry of a compiled MeCab dictionary. They follow its trie and its tokens."""
    content = path.read_bytes()
    trie, tokens = MECAB_HEADER.unpack_from(content)[6:8]
    yield from csv.reader(content[MECAB_HEADER.size + trie + tokens :].decode().split("\0"))


def main() -> None:
    args = step.arguments(__doc__, "dictionary", "dir", conf=False).parse_args()
    types, origins = defaultdict[int, list[int]](list), dict[int, int]()
    for entry in entries(args.dictionary):
        if len(entry) > ACCENTS and entry[ACCENTS] != "*":
            inflects = entry[CONJUGATION] != "*"
            key = key_of(entry[LEMMA if inflects else WRITTEN], entry[READING], inflects)
            types[key] += map(int, entry[ACCENTS].split(","))
            origins.setdefault(key, 1 + (*ORIGINS, entry[ORIGIN]).index(entry[ORIGIN]))
    listings = {
        key: UnidicEntry(first, next((other for other in others if other != first), first), origins[key])
        for key, (first, *others) in types.items()
    }
    UniDic.of(listings).save(args.dir / "unidic.npz")


if __name__ == "__main__":
    step.run(main)
