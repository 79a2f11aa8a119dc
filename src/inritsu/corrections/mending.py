"""Keeping a correction for the words that a change to its transcript has left alone."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from inritsu.languages.japanese.review import untrusted
from inritsu.sequences import aligned
from inritsu.text.edits import with_ruby
from inritsu.text.ja.kana import sounds
from inritsu.text.ja.matching import nearest_variants, share_morae
from inritsu.text.places import word_spans
from inritsu.utterance import Phrase, Transcript, Utterance, Variant, Word, phrases_from_marks


class Remainder(NamedTuple):
    """What is left of a correction."""

    label: Utterance  # on the old transcript's words. Those that have changed have no surface
    transcript: Transcript  # the new one, with the label's readings for the other words

    def over(self, labelled: Utterance) -> Utterance:
        """Overrule the labeller's phrases at the unchanged words. Only a phrase that is all the user's is trusted."""
        label, starts = self.label, {phrase.start for phrase in labelled.phrases}
        pairs: dict[int, int] = {}  # for each of the label's morae in an unchanged word, its index now
        own_starts, length = {phrase.start for phrase in label.phrases}, len(labelled.morae)
        old_words = [_identity(word) if word.surface else None for word in label.words]
        stretches = aligned(old_words, [_identity(word) for word in labelled.words])
        spans = [
            (kind, label.word_edges[i0], label.word_edges[i1], labelled.word_edges[j0], labelled.word_edges[j1])
            for kind, i0, i1, j0, j1 in stretches
        ]
        for kind, i0, i1, j0, j1 in spans:
            if kind == "equal":
                pairs |= dict(zip(range(i0, i1), range(j0, j1), strict=True))
                starts -= set(range(j0 + 1, j1))
                starts |= {pairs[i] for i in range(i0 + 1, i1) if i in own_starts}
            elif kind != "insert":  # only the audio can say which side a new word joins
                starts |= {j for i, j in ((i0, j0), (i1, j1)) if i in own_starts and j < length}

        nuclei, own_nuclei = _nuclei(labelled.phrases), set[int]()
        rises = {phrase.stop - 1 for phrase in labelled.phrases if phrase.question}
        whole = set()
        for phrase in label.phrases:
            kept = [pairs[i] for i in range(phrase.start, phrase.stop) if i in pairs]
            if (nucleus := _nuclei([phrase])) <= pairs.keys():
                nuclei -= set(kept)
                own_nuclei |= {pairs[i] for i in nucleus}
            if phrase.stop - 1 in pairs:
                rises = rises | {kept[-1]} if phrase.question else rises - {kept[-1]}
            if len(kept) == phrase.length == kept[-1] + 1 - kept[0]:
                whole.add((kept[0], kept[-1] + 1, phrase.nucleus))
        for start, stop in pairwise(sorted({0, length, *starts, *labelled.pauses})):
            if not own_nuclei.isdisjoint(range(start, stop)):
                nuclei -= set(range(start, stop))

        heard = {phrase[:3]: phrase.confidence for phrase in labelled.phrases}
        phrases = phrases_from_marks(length, starts, nuclei | own_nuclei, labelled.pauses, rises)
        return labelled.with_phrases(
            phrase if phrase[:3] in whole else phrase._replace(confidence=untrusted(heard.get(phrase[:3])))
            for phrase in phrases
        )


def remainder(label: Utterance, old: Transcript, new: Transcript) -> Remainder | None:
    """Return what is left of a label under a new transcript, or None if all of the label still holds.

    A word that has been given another ruby has changed, even if today's word list reads the old text so too.
    """
    wanted = sounds(label.words)
    old_words = old.choose(nearest_variants(old, wanted))
    morae, edges = share_morae(old_words, label)
    said = [word._replace(morae=tuple(morae[a:b])) for word, (a, b) in zip(old_words, pairwise(edges), strict=True)]
    chosen = nearest_variants(new, wanted)
    new_words = new.choose(chosen)

    kept: dict[int, Word] = {}  # by index in new_words
    words: list[Word] = []
    reading: list[Word] = []
    for kind, i0, i1, j0, j1 in aligned(_as_written(old.text, old_words), _as_written(new.text, new_words)):
        if kind == "equal":
            kept |= {j: _read_as(new_words[j], word) for j, word in enumerate(said[i0:i1], j0)}
        words += [word if kind == "equal" else word._replace(surface="") for word in said[i0:i1] if word.morae]
        reading += said[i0:i1] if kind == "equal" else new_words[j0:j1]
    if sounds(reading) == wanted:
        return None
    return Remainder(Utterance(tuple(words), label.phrases), _pinned(new, chosen, kept))


def _pinned(transcript: Transcript, chosen: Sequence[Variant], kept: dict[int, Word]) -> Transcript:
    """Leave no choice of reading for the `kept` words, which are numbered as in `transcript.choose(chosen)`."""
    words: list[Word] = []
    position: dict[int, int] = {}  # in `words`, of each word of the transcript that is there as it was
    changed, count = set[int](), 0
    for start, stop, own in _stretches(transcript, chosen):
        numbers, count = range(count, count + len(own)), count + len(own)
        plain = list(transcript.words[start:stop])
        if all(number in kept for number in numbers):
            taken = [kept[number] for number in numbers if kept[number].morae]
        else:
            taken = plain
            changed.update(range(start, stop))
        if taken == plain:
            position |= {i: len(words) + i - start for i in range(start, stop)}
        words += taken
    variants = [
        variant._replace(start=position[variant.start], stop=position[variant.stop - 1] + 1)
        for variant in transcript.variants
        if (covered := set(range(variant.start, variant.stop))) & changed and covered <= position.keys()
    ]
    return Transcript(tuple(words), tuple(variants)) if words else transcript


def _stretches(transcript: Transcript, chosen: Sequence[Variant]) -> Iterator[tuple[int, int, tuple[Word, ...]]]:
    """Yield the start, the stop and the words of each chosen variant and of each word outside them, in order."""
    variants, start = {variant.start: variant for variant in chosen}, 0
    while start < len(transcript.words):
        _, stop, words, _ = variants.get(start, Variant(start, start + 1, (transcript.words[start],), 0.0))
        yield start, stop, words
        start = stop


def _read_as(word: Word, said: Word) -> Word:
    if sounds([word]) == sounds([said]):
        return word
    length = len(said.morae)
    return word._replace(morae=said.morae, accent=min(word.accent, length), fall=min(word.fall, length))


def _as_written(text: str, words: Sequence[Word]) -> list[Hashable]:
    """Return what identifies each word in a text: its spelling, its reading, and any ruby that is written on it."""
    rubies = (text[span.stop : with_ruby(text, span).stop] for span in word_spans(text, words))
    return list(zip(map(_identity, words), rubies, strict=True))


def _identity(word: Word) -> Hashable:
    return word.surface, sounds([word])


def _nuclei(phrases: Sequence[Phrase]) -> set[int]:
    return {phrase.start + phrase.nucleus - 1 for phrase in phrases if phrase.nucleus}
