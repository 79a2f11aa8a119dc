"""UniDic's accents, as a second opinion for the text model. They differ from Open JTalk's in one content word in ten.

Only a hash of each word is kept, with two accent types and the word's origin. egs/accent_text packs the table.
"""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.accent.config import SHIPPED
from inritsu.arrays import Ints
from inritsu.storage.models import load_model, save_model
from inritsu.utterance import Word

_KIND, _VERSION = "accents of UniDic", 1


class UnidicEntry(NamedTuple):
    first: int  # the usual accent type
    second: int  # another accent type, or the first again
    origin: int  # a number for native, Chinese, foreign and so on, or 0 if the word is not listed


def key_of(written: str, reading: str, inflects: bool) -> int:
    """Hash a word. One that inflects is known by its dictionary form and its first kana, which all its forms share."""
    return zlib.crc32((f"{written} {reading[:1]}-" if inflects else f"{written} {reading}").encode())


@dataclass(frozen=True)
class UniDic:
    keys: Ints  # sorted
    listings: Ints  # (fields of `UnidicEntry`, keys)

    @staticmethod
    def of(listings: Mapping[int, UnidicEntry]) -> "UniDic":
        keys = sorted(listings)
        return UniDic(np.array(keys, np.uint32), np.array([listings[key] for key in keys], np.uint8).T.copy())

    def listing(self, word: Word) -> UnidicEntry:
        """Return the accents for the word in its present form. If there are none, its own accent stands in."""
        inflects = word.conjugation not in ("", "*")
        key = np.uint32(key_of(word.lemma if inflects else word.surface, word.reading, inflects))
        at = min(int(self.keys.searchsorted(key)), len(self.keys) - 1)
        if self.keys[at] != key or word.accent_from or word.pos[0] in ("助詞", "助動詞"):
            return UnidicEntry(word.accent, word.accent, 0)
        *types, origin = self.listings[:, at].tolist()
        if inflects:  # the form decides where the nucleus is, so only whether there is one carries over
            types = [accent and (word.accent or accent) for accent in types]
        first, second = (min(accent, len(word.morae)) for accent in types)
        return UnidicEntry(first, second, origin)

    def save(self, path: Path) -> None:
        steps = np.diff(self.keys, prepend=np.uint32(0))  # which compress better than the keys
        save_model(path, _KIND, _VERSION, {}, {"steps": steps, "listings": self.listings})

    @staticmethod
    def load(path: Path) -> "UniDic":
        _, arrays = load_model(path, _KIND, _VERSION)
        return UniDic(np.cumsum(arrays["steps"], dtype=np.uint32), arrays["listings"])


@cache
def shipped_unidic() -> UniDic:
    return UniDic.load(SHIPPED / "unidic.npz")
