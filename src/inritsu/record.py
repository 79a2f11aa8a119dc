"""The record: one utterance from import to export, with its text, audio, tiers, measures and findings."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple, TypeVar

from inritsu.findings import KINDS, Finding
from inritsu.kaldi.datadir import Source

T = TypeVar("T")

KEPT, DROPPED = "kept", "dropped"  # what the user may decide about a record
NOT_GIVEN = "-"  # in the place of a mark


@dataclass(frozen=True)
class Tier(Generic[T]):
    """The name of one thing that a step adds to a record, and how its value is stored as bytes."""

    name: str
    encode: Callable[[T], bytes]
    decode: Callable[[bytes], T]


class Correction(NamedTuple):
    """A whole accent label or a mended transcript that the user made, and the transcript that it was made for."""

    value: str
    text: str


class MarkedWord(NamedTuple):
    """A word as the user saw it, with the marks that the user gave its morae. languages/marking.py describes marks."""

    word: str
    morae: tuple[str, ...]
    marks: str
    after_pause: bool = False

    @staticmethod
    def from_rows(rows: Iterable[Sequence[Any]]) -> tuple[MarkedWord, ...]:
        return tuple(MarkedWord(word, tuple(morae), marks, pause) for word, morae, marks, pause in rows)


class PronouncedWord(NamedTuple):
    """A word of a transcript, with the phones that the user gave it, if any, as a lexicon has them."""

    word: str
    phones: str = ""

    @staticmethod
    def from_rows(rows: Iterable[Sequence[Any]]) -> tuple[PronouncedWord, ...]:
        return tuple(PronouncedWord(word, phones) for word, phones in rows)


@dataclass(frozen=True)
class Record:
    """A record holds an utterance's text and audio, the user's edits of it, and all that the stages have added.

    Records are equal if all that the user gave or can edit is equal, whatever their tiers.
    """

    id: str  # the user's own name for it
    speaker: str = ""  # empty for a voice that the recipe does not know
    text: str = ""  # empty for speech that matched no line of the script
    stretch: Source = field(default=Source(""))  # of the user's own recording, even where a clip was cut from it
    status: str = ""  # KEPT, DROPPED or empty
    correction: Correction | None = None  # a whole accent label, from a file or from an earlier release's editor
    marks: tuple[MarkedWord, ...] = ()
    pronunciations: tuple[PronouncedWord, ...] = ()
    conflict: Correction | None = None  # a mended transcript whose source has since been changed at the same place
    key: str = field(default="", compare=False)  # in the tables of the data directory
    audio: Source = field(default=Source(""), compare=False)  # what is labelled: the stretch, or a clip of it
    duration: float = field(default=0.0, compare=False)
    before_edits: Record | None = field(default=None, compare=False, repr=False)
    tiers: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __getitem__(self, tier: Tier[T]) -> T:
        return self.tiers[tier.name]

    def __contains__(self, tier: Tier[Any]) -> bool:
        return tier.name in self.tiers

    def get(self, tier: Tier[T]) -> T | None:
        return self.tiers.get(tier.name)

    def only(self, *tiers: Tier[Any]) -> dict[str, Any]:
        """Return by name those of these tiers that the record has."""
        return {tier.name: self[tier] for tier in tiers if tier in self}

    def with_tier(self, tier: Tier[T], value: T) -> Record:
        return replace(self, tiers=ChainMap({tier.name: value}, self.tiers))  # type: ignore[arg-type]  # only read

    @property
    def imported(self) -> Record:
        """The record as the importer made it, before any edit."""
        return self.before_edits or self

    def edited(self, **changes: Any) -> Record:
        """Return the record with these fields changed. It still knows how it was imported."""
        return replace(self, before_edits=self.imported, **changes)

    @property
    def measures(self) -> Mapping[str, float | None]:
        """Numbers by name, from stage 6. A measure that could not be taken is None."""
        return self.tiers.get("measures", {})

    @property
    def findings(self) -> Sequence[Finding]:
        """What a person should check, from stage 6, the gravest first."""
        return self.tiers.get("findings", ())

    @property
    def is_suspect(self) -> bool:
        return any(KINDS[finding.kind].suspect for finding in self.findings)

    @property
    def is_vouched_for(self) -> bool:
        """Whether the user has heard the utterance and kept it or mended its transcript."""
        is_mended = self.text != self.imported.text or bool(self.pronunciations)
        return self.status == KEPT or (self.status != DROPPED and is_mended)

    @property
    def is_recut(self) -> bool:
        """Whether its audio is a clip that the user's edits made, by moving an end or by naming unmatched speech."""
        return self.stretch != self.imported.stretch or not self.imported.text

    def to_row(self) -> list[Any]:
        """Return the fields that an edit of the corpus can change, for JSON."""
        return [self.id, self.speaker, self.text, self.stretch, self.status, self.pronunciations, self.conflict]

    @staticmethod
    def from_row(row: Sequence[Any], **fields: Any) -> Record:
        name, speaker, text, stretch, status, *later = row
        pronunciations, conflict = later or ((), None)  # release 0.3.0 had neither
        fields |= {"pronunciations": PronouncedWord.from_rows(pronunciations)}
        fields |= {"conflict": conflict and Correction(*conflict)}
        return Record(name, speaker, text, Source(*stretch), status, **fields)
