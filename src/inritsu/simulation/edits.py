"""Transcripts with one noun wrong."""

from collections.abc import Iterable, Sequence
from typing import Literal

from numpy.random import Generator

from inritsu.utterance import Transcript, Word

Edit = Literal["replaced", "dropped", "added"]
EDITS: tuple[Edit, ...] = ("replaced", "dropped", "added")


def _is_noun(word: Word) -> bool:
    return word.pos[:1] == ("名詞",) and word.pos[1] not in ("数", "接尾", "非自立") and 3 <= len(word.morae) <= 5


def nouns_of(transcripts: Iterable[Transcript]) -> list[str]:
    """Those of three to five morae."""
    return sorted({word.surface for transcript in transcripts for word in transcript.words if _is_noun(word)})


def edited(rng: Generator, text: str, transcript: Transcript, edit: Edit, nouns: Sequence[str]) -> str | None:
    """The text with a noun replaced by one of `nouns`, dropped, or led by one. None if it has no such noun."""
    own = [word.surface for word in transcript.words if _is_noun(word) and word.surface in text]
    if not own or (edit == "dropped" and len(transcript.words) == 1):
        return None
    noun = own[rng.integers(len(own))]
    others = [other for other in nouns if other not in text]
    other = others[rng.integers(len(others))]
    return text.replace(noun, {"replaced": other, "dropped": "", "added": other + noun}[edit], 1)
