"""The one utterance structure: breath group > phrase > mora > phone, with words and times.

Words own the morae, and phrases are spans over them. Labelling therefore replaces `phrases` and nothing else, and a
phrase boundary may fall inside a word. Silences are not stored: they are the gaps around breath groups.
"""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, Literal, NamedTuple

from inritsu.errors import InputError

FRAME_SHIFT = 0.005  # seconds; frame i of every feature stands for the time from i to i + 1 shifts
SILENCE = "sil"
PAUSE = "pau"
FILLER = "spn"  # stands for the whole of a word with no known pronunciation
# Version 3 lacks Word.is_fixed.
# Version 2 also lacks Word.unscripted, Word.unsaid, Word.accent_from, events and a transcript's text.
# Version 1 also lacks Word.spelling and Word.unread.
FORMAT_VERSION = 4
_BY_MORA = ("breaks", "confidences")

EventKind = Literal["tag", "filler", "repeat", "speech"]


class Phone(NamedTuple):
    symbol: str
    start: float = 0.0
    end: float = 0.0


class Mora(NamedTuple):
    """A mora, or a syllable in a language that counts syllables."""

    text: str
    phones: tuple[Phone, ...]

    @property
    def start(self) -> float:
        return self.phones[0].start

    @property
    def end(self) -> float:
        return self.phones[-1].end


class Word(NamedTuple):
    surface: str
    morae: tuple[Mora, ...]
    lemma: str = ""
    pos: tuple[str, ...] = ()  # part of speech, the most general level first
    conjugation: str = ""
    form: str = ""
    accent: int = 0  # accent type of the word alone, in the dictionary
    sandhi: str = ""  # the dictionary's rule for how the word changes the accent of the phrase that it joins
    joins: bool = False  # whether the analyser puts it in one phrase with the word before
    fall: int = 0  # the word's mora (from 1) that the analyser makes the nucleus of its phrase, or 0
    punctuation: str = ""  # the unspoken characters that follow it
    spelling: str | None = None  # the user's spelling, if it differs from `surface`; "" if the word before holds it
    unread: str = ""  # characters in or next to it for which no reading is known
    unscripted: EventKind | None = None  # the kind of event, if the word was heard but is not in the text
    unsaid: str = ""  # what is written next to it and was taken not to be speech, such as a name before a line
    accent_from: str = ""  # "list" or "ruby", if the user gave `accent` there
    is_fixed: bool = False  # the user gave its reading, so nothing that is heard replaces it

    @property
    def phones(self) -> list[Phone]:
        return [phone for mora in self.morae for phone in mora.phones]

    @property
    def reading(self) -> str:
        return "".join(mora.text for mora in self.morae)

    @property
    def ends_clause(self) -> bool:
        """Whether a comma or a full stop follows the word, and not just a bracket or the like."""
        return any(mark in "、。，．！？…‥；：,.!?;:" for mark in self.punctuation)


class Phrase(NamedTuple):
    """An accent phrase over morae[start:stop]."""

    start: int
    stop: int
    nucleus: int = 0  # the accent type. A fall after the last mora cannot be heard in the phrase, so it is 0 too
    after_pause: bool = False  # whether it opens a breath group
    question: bool = False  # whether it ends in a rise
    confidence: float | None = None  # probability that both span and nucleus are right

    @property
    def length(self) -> int:
        return self.stop - self.start

    @property
    def tones(self) -> list[bool]:
        """Whether each mora of the phrase is high, as in Tokyo Japanese.

        >>> Phrase(0, 4, nucleus=3).tones
        [False, True, True, False]
        """
        last_high = self.nucleus or self.length
        return [i == 1 if last_high == 1 else 1 < i <= last_high for i in range(1, self.length + 1)]


class Event(NamedTuple):
    """A sound in a silence or a pause: a laugh or the like that the text has a tag for, or unscripted speech."""

    kind: EventKind
    text: str
    start: float
    end: float


@dataclass(frozen=True)
class Utterance:
    words: tuple[Word, ...]
    phrases: tuple[Phrase, ...]
    duration: float = 0.0
    events: tuple[Event, ...] = ()
    # These two have an item for each mora, if the language's labeller gives them, and are stored only then.
    breaks: tuple[int, ...] = ()  # the strength of the break after the mora; 0 for none
    confidences: tuple[float, ...] = ()  # the probability that the mora is labelled as it was said

    @cached_property
    def morae(self) -> list[Mora]:
        return [mora for word in self.words for mora in word.morae]

    @cached_property
    def word_edges(self) -> list[int]:
        """The edges of the words among the morae: word i covers morae[word_edges[i]:word_edges[i + 1]]."""
        return list(accumulate((len(word.morae) for word in self.words), initial=0))

    @cached_property
    def word_of(self) -> list[int]:
        """For each mora, the index of its word."""
        return [i for i, word in enumerate(self.words) for _ in word.morae]

    @cached_property
    def breath_groups(self) -> list[tuple[Phrase, ...]]:
        starts = [i for i, phrase in enumerate(self.phrases) if phrase.after_pause]
        return [self.phrases[a:b] for a, b in pairwise([*starts, len(self.phrases)])]

    @property
    def pauses(self) -> set[int]:
        """The indices of the morae that open a breath group, including the first mora."""
        return {phrase.start for phrase in self.phrases if phrase.after_pause}

    def with_phrases(self, phrases: Iterable[Phrase]) -> "Utterance":
        return replace(self, phrases=tuple(phrases))

    def with_events(self, events: Iterable[Event]) -> "Utterance":
        """Return the utterance with these events, each cut to its longest part that lies in a silence or a pause."""
        kept = []
        for event in events:
            gaps = (phone for mora, phone in self.segments() if mora is None)
            parts = (event._replace(start=max(event.start, gap.start), end=min(event.end, gap.end)) for gap in gaps)
            kept.append(max(parts, key=lambda part: part.end - part.start))
        return replace(self, events=tuple(event for event in kept if event.end > event.start))

    def as_written(self) -> "Utterance":
        """Return the utterance with the user's spellings, for output: the five words of 二千二十四 become one, 2024."""
        words: list[Word] = []
        for word in self.words:
            if word.spelling == "" and words:
                whole = words[-1]._replace(morae=words[-1].morae + word.morae, lemma=words[-1].lemma + word.lemma)
                whole = whole._replace(unread=whole.unread + word.unread, unsaid=whole.unsaid + word.unsaid)
                words[-1] = whole._replace(punctuation=word.punctuation)
            else:
                words.append(word._replace(surface=word.spelling or word.surface, spelling=None))
        return replace(self, words=tuple(words))

    def segments(self) -> Iterator[tuple[int | None, Phone]]:
        """Yield every phone in order, after the index of its mora. Silences and pauses have None as the index."""
        time = 0.0
        for group in self.breath_groups:
            start, stop = group[0].start, group[-1].stop
            yield None, Phone(PAUSE if start else SILENCE, time, self.morae[start].start)
            yield from ((i, phone) for i in range(start, stop) for phone in self.morae[i].phones)
            time = self.morae[stop - 1].end
        yield None, Phone(SILENCE, time, self.duration)

    def timed_phones(self) -> list[Phone]:
        """Return the phones and silences that last any time. A verbatim transcript gets no silences but its own."""
        return [phone for _, phone in self.segments() if phone.end > phone.start]

    def retimed(self, edges: Sequence[float]) -> "Utterance":
        """Return the utterance with its timed phones moved to lie between these edges, in seconds."""
        timed = [mora for mora, phone in self.segments() if phone.end > phone.start]
        spans = iter([span for mora, span in zip(timed, pairwise(edges), strict=True) if mora is not None])

        def moved(mora: Mora) -> Mora:
            return mora._replace(phones=tuple(Phone(phone.symbol, *next(spans)) for phone in mora.phones))

        words = tuple(word._replace(morae=tuple(map(moved, word.morae))) for word in self.words)
        return replace(self, words=words).with_events(self.events)

    def to_json(self) -> str:
        phrases = [phrase._asdict() for phrase in self.phrases]
        words = [word._asdict() for word in self.words]
        by_mora = {name: values for name in _BY_MORA if (values := getattr(self, name))}
        return _dump(words=words, phrases=phrases, duration=self.duration, events=self.events, **by_mora)

    @staticmethod
    def from_json(line: str) -> "Utterance":
        record = _load(line)
        phrases = tuple(Phrase(**phrase) for phrase in record["phrases"])
        events = tuple(Event(*event) for event in record.get("events", ()))
        by_mora = {name: tuple(record.get(name, ())) for name in _BY_MORA}
        return Utterance(_words(record["words"]), phrases, record["duration"], events, **by_mora)


class Variant(NamedTuple):
    """Another way to say words[start:stop] of a transcript."""

    start: int
    stop: int
    words: tuple[Word, ...]
    cost: float  # how much less likely the variant is than the first choice, in nats


@dataclass(frozen=True)
class Transcript:
    """The words of a text, with every other way to say them. The aligner turns a transcript into an utterance."""

    words: tuple[Word, ...]
    variants: tuple[Variant, ...] = ()
    pauses: tuple[int, ...] | None = None  # the words known to follow a pause; None leaves pauses to the audio
    verbatim: bool = False  # whether its phones cover the whole recording, silences included
    text: str = ""  # as the user wrote it, with its tags

    def choose(self, variants: Iterable[Variant]) -> tuple[Word, ...]:
        """Return the words with these variants put in. The variants must not overlap."""
        words = list(self.words)
        for variant in sorted(variants, key=lambda variant: -variant.start):
            words[variant.start : variant.stop] = variant.words
        return tuple(words)

    def likeliest(self) -> tuple[Word, ...]:
        """Return the words in their likeliest reading, for when there is no audio."""
        return self.choose(variant for variant in self.variants if variant.cost < 0)

    def to_json(self) -> str:
        variants = [v._asdict() | {"words": [word._asdict() for word in v.words]} for v in self.variants]
        words = [word._asdict() for word in self.words]
        return _dump(words=words, variants=variants, pauses=self.pauses, verbatim=self.verbatim, text=self.text)

    @staticmethod
    def from_json(line: str) -> "Transcript":
        record = _load(line)
        variants = tuple(Variant(**v | {"words": _words(v["words"])}) for v in record["variants"])
        pauses = None if record["pauses"] is None else tuple(record["pauses"])
        return Transcript(_words(record["words"]), variants, pauses, record["verbatim"], record.get("text", ""))


def phrases_from_marks(
    length: int, starts: Iterable[int], nuclei: Collection[int], pauses: Collection[int], rises: Collection[int] = ()
) -> tuple[Phrase, ...]:
    """Build phrases from sets of mora indices. A pause starts a phrase, and only a phrase's first nucleus counts.

    >>> [(p.start, p.stop, p.nucleus) for p in phrases_from_marks(6, starts=[3], nuclei=[0, 1, 5], pauses=[])]
    [(0, 3, 1), (3, 6, 0)]
    """
    phrases = []
    for start, stop in pairwise(sorted({0, length, *starts, *pauses})):
        nucleus = next((i - start + 1 for i in range(start, stop - 1) if i in nuclei), 0)
        phrases.append(Phrase(start, stop, nucleus, start == 0 or start in pauses, stop - 1 in rises))
    return tuple(phrases)


def from_dictionary(words: Sequence[Word], pauses: Collection[int] | None = None, duration: float = 0.0) -> Utterance:
    """Phrase words as the analyser does, with a pause before each word in `pauses` (by default, at punctuation)."""
    edges = list(accumulate((len(word.morae) for word in words), initial=0))
    if pauses is None:
        pauses = [i for i in range(1, len(words)) if words[i - 1].punctuation]
    phrases = phrases_from_marks(
        edges[-1],
        starts=[edges[i] for i, word in enumerate(words) if not word.joins],
        nuclei={edges[i] + word.fall - 1 for i, word in enumerate(words) if word.fall},
        pauses={edges[i] for i in pauses},
        rises={edges[i + 1] - 1 for i, word in enumerate(words) if "？" in word.punctuation},
    )
    return Utterance(tuple(words), phrases, duration)


def clause_starts(words: Sequence[Word]) -> list[int]:
    return [i for i in range(1, len(words)) if words[i - 1].ends_clause]


def dictionary_phrasing(utterance: Utterance) -> Utterance:
    """Return the utterance as the analyser would phrase it, keeping the pauses that were made."""
    pauses = [utterance.word_of[i] for i in utterance.pauses]
    return utterance.with_phrases(from_dictionary(utterance.words, pauses).phrases)


def _dump(**fields: object) -> str:
    return json.dumps({"version": FORMAT_VERSION, **fields}, ensure_ascii=False, separators=(",", ":"))


def _load(line: str) -> dict[str, Any]:
    record = json.loads(line)
    if record["version"] > FORMAT_VERSION:
        raise InputError(f"written by a newer inritsu (format {record['version']}); upgrade, or run again from stage 1")
    return record


def _words(records: list[dict[str, Any]]) -> tuple[Word, ...]:
    def morae(items: list[Any]) -> tuple[Mora, ...]:
        return tuple(Mora(text, tuple(Phone(*phone) for phone in phones)) for text, phones in items)

    return tuple(Word(**r)._replace(morae=morae(r["morae"]), pos=tuple(r["pos"])) for r in records)
