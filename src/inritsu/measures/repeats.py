"""Finding the same audio twice, through an index of fingerprints, and other takes of the same sentence."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from inritsu.arrays import Ints
from inritsu.corrections.fingerprint import BITS, EVERY
from inritsu.findings import Finding

_LOOKED_UP = (1 << 26) - 1  # the bits of a subfingerprint that must be exact. Codecs spoil the highest bands first
_COMMON = 30  # clips that are tried for one subfingerprint: the first, since a copy is named after its first original
_CANDIDATES = 5  # that are compared in full with each clip
_MOST_ERRORS = 0.22  # of the bits. Unrelated audio has about half wrong, and another take by the speaker 0.35 or more
_SHARED = 0.7  # of the shorter clip's speech, which the two must have in common
_FEWEST_FRAMES = 20  # of speech that they have in common


def find_duplicates(names: Sequence[str], fingerprints: Mapping[str, Ints]) -> dict[str, str]:
    """Return, for each clip that repeats the audio of one earlier in `names`, the name of the first with that audio.

    Each clip is compared only with those that have some of its subfingerprints exactly, at one offset in time.
    """
    index, originals = _Index([fingerprints[name][::EVERY].copy() for name in names]), dict[str, str]()
    for number, name in enumerate(names):
        own = fingerprints[name]
        for earlier, offset in index.candidates(own, before=number):
            if _is_same(own, fingerprints[names[earlier]], offset):
                originals[name] = originals.get(names[earlier], names[earlier])
                break
    return originals


class _Index:
    """The loud subfingerprints of all clips, sorted by value, each with its clip and its frame."""

    def __init__(self, sketches: Sequence[Ints]) -> None:
        values = np.concatenate([np.zeros(0, np.int32), *sketches]) & _LOOKED_UP
        self._starts = np.cumsum([0, *map(len, sketches)])
        loud = np.flatnonzero(values)
        self._places = loud[np.argsort(values[loud], kind="stable")]
        self._values = values[self._places]

    def candidates(self, fingerprint: Ints, before: int) -> Iterator[tuple[int, int]]:
        """Yield the earlier clips with most hits, each with the frame of it at which this fingerprint would start."""
        frames = np.flatnonzero(wanted := (fingerprint & _LOOKED_UP).astype(self._values.dtype))
        first, stop = (np.searchsorted(self._values, wanted[frames], side) for side in ("left", "right"))
        counts = np.minimum(stop - first, _COMMON)
        places = self._places[np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())]
        clips = np.searchsorted(self._starts, places, "right") - 1
        offsets = EVERY * (places - self._starts[clips]) - np.repeat(frames, counts)
        hits, votes = np.unique(np.stack([clips, offsets], axis=1)[clips < before], axis=0, return_counts=True)
        yield from hits[np.argsort(-votes, kind="stable")[:_CANDIDATES]].tolist()


def _is_same(own: Ints, other: Ints, offset: int) -> bool:
    fewest = max(_SHARED * min(np.count_nonzero(own), np.count_nonzero(other)), _FEWEST_FRAMES)
    own, other = own[max(-offset, 0) :], other[max(offset, 0) :]
    own, other = own[: len(other)], other[: len(own)]
    loud = (own != 0) & (other != 0)
    return bool(loud.sum() >= fewest and np.bitwise_count(own[loud] ^ other[loud]).mean() < _MOST_ERRORS * BITS)


def letters_of(text: str) -> str:
    """Return a text without its case, width and punctuation, which is the same for every take of a sentence."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def repeats(texts: Mapping[str, str], duplicates: Mapping[str, str]) -> dict[str, list[Finding]]:
    """Return the findings of each clip that repeats audio or a sentence. `texts` is by id, with the first take first.

    >>> found = repeats({"a": "Yes, sir.", "b": "yes sir", "c": "Yes, sir."}, {"c": "a"})
    >>> {name: findings[0].kind for name, findings in found.items()}
    {'b': 'same_sentence', 'c': 'duplicate'}
    """
    firsts, found = dict[str, str](), {}
    for name, text in texts.items():
        first = firsts.setdefault(letters_of(text) or text, name)
        if name in duplicates:
            found[name] = [Finding("duplicate", values={"of": duplicates[name]})]
        elif first != name:
            found[name] = [Finding("same_sentence", values={"of": first})]
    return found
