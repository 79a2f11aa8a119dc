"""The phones that the user gives a word, in one utterance or in conf/pronunciations.txt for the whole corpus.

They are written as in --lexicon, and put into the transcript after the front end, so they hold for whole words only.
"""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from pathlib import Path

from inritsu.errors import InputError
from inritsu.languages.language import FrontEnd, Language
from inritsu.record import PronouncedWord
from inritsu.sequences import matching_pairs
from inritsu.text.lexicon import Lexicon
from inritsu.utterance import Transcript, Word

WORD_LIST = "pronunciations.txt"


def takes_pronunciations(language: Language) -> bool:
    return language.takes_lexicon and language.readings is None


@lru_cache(maxsize=4096)
def pronounced(word: str, phones: str, language: Language) -> Word:
    """Return a word with these phones, checked and put into syllables as the language does for its lexicon."""
    with tempfile.TemporaryDirectory() as folder:
        lexicon = Path(folder) / WORD_LIST
        lexicon.write_text(f"{word} {phones}\n", encoding="utf-8")
        try:
            words = language.front_end(None, lexicon)(word).words
        except InputError as error:
            raise InputError(str(error).removeprefix(str(lexicon)).partition(": ")[2] or str(error)) from None
    if len(word.split()) != 1 or len(words) != 1:
        raise InputError(f'"{word[:40]}" is not one word; write it as it was said, and then give each word its phones')
    return words[0]


def with_word_list(front_end: FrontEnd, language: Language, conf: Path | None) -> FrontEnd:
    """Return a front end that gives the words of conf/pronunciations.txt their first listed pronunciation."""
    if not (conf and takes_pronunciations(language) and (path := conf / WORD_LIST).exists()):
        return front_end
    listed = Lexicon.read(path, may_be_empty=True)

    def analyse(text: str) -> Transcript:
        transcript = front_end(text)
        ways = (listed.ways(word) for word in _spellings(transcript))
        try:
            return _pinned(transcript, {i: " ".join(own[0][0]) for i, own in enumerate(ways) if own}, language)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None

    return analyse


def with_pronunciations(transcript: Transcript, given: Sequence[PronouncedWord], language: Language) -> Transcript:
    """Give the transcript's words the phones that the user gave them, also if other words have changed since."""
    return _pinned(transcript, placed(given, _spellings(transcript)), language) if given else transcript


def placed(given: Sequence[PronouncedWord], words: Sequence[str]) -> dict[int, str]:
    """Return the phones that the user gave, by the index that each word has among these."""
    return {j: given[i].phones for i, j in matching_pairs([one.word for one in given], words) if given[i].phones}


def _spellings(transcript: Transcript) -> list[str]:
    return [word.spelling or word.surface for word in transcript.words if word.spelling != ""]


def _pinned(transcript: Transcript, phones: Mapping[int, str], language: Language) -> Transcript:
    """Replace some of the written words, each of which may be said as several, and leave them no other variant."""
    if not phones:
        return transcript
    old = transcript.words
    edges = [*(i for i, word in enumerate(old) if word.spelling != ""), len(old)]
    groups: list[Sequence[Word]] = [[word] for word in old]
    settled = set[int]()
    for number, (start, stop) in enumerate(pairwise(edges)):
        if number in phones:
            first, last = old[start], old[stop - 1]
            word = pronounced(first.spelling or first.surface, phones[number], language)
            word = word._replace(joins=first.joins, punctuation=last.punctuation, accent=last.accent and word.accent)
            groups[start:stop] = [[word], *[[]] * (stop - start - 1)]
            settled.update(range(start, stop))
    moved = list(accumulate(map(len, groups), initial=0))
    free = (variant for variant in transcript.variants if settled.isdisjoint(range(variant.start, variant.stop)))
    variants = tuple(variant._replace(start=moved[variant.start], stop=moved[variant.stop]) for variant in free)
    return replace(transcript, words=tuple(word for group in groups for word in group), variants=variants)
