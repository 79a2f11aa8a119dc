#!/usr/bin/env python3
"""Pack CC-CEDICT's readings into OUT/dictionary.npz. It needs `pip install pypinyin-dict`, which holds them."""

from collections import Counter, defaultdict
from importlib import import_module

from inritsu.kaldi import step
from inritsu.text.zh.dictionary import Dictionary, is_known
from inritsu.text.zh.pinyin import is_syllable, numbered


def main() -> None:
    args = step.arguments(__doc__, "out").parse_args()
    phrases = import_module("pypinyin_dict.phrase_pinyin_data.cc_cedict").phrases_dict
    alone = import_module("pypinyin_dict.pinyin_data.cc_cedict").pinyin_dict
    spell = {
        marked: numbered(marked) for marked in {one for entry in phrases.values() for ways in entry for one in ways}
    }
    valid = set(filter(is_syllable, spell.values()))
    words, characters = {}, defaultdict[str, Counter[str]](Counter)
    for code, readings in alone.items():
        characters[chr(code)].update(dict.fromkeys(filter(is_syllable, map(numbered, readings.split(","))), 0))
    for word, marked in phrases.items():
        entry = [[spell[one] for one in ways] for ways in marked]
        if len(entry) == len(word) and all(map(is_known, word)) and all(map(valid.issuperset, entry)):
            words[word] = " ".join(map("/".join, entry))
            for character, ways in zip(word, entry, strict=True):
                characters[character].update(ways)
    Dictionary(words, characters).save(args.out / "dictionary.npz")
    print(f"{len(words):,} words and {len(characters):,} characters")


if __name__ == "__main__":
    step.run(main)
