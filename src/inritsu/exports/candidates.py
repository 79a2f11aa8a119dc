"""What the selection of an export knows of each labelled utterance, and why it leaves one out."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.exports.toolkits.toolkit import Toolkit
from inritsu.exports.trimming import kept_span
from inritsu.exports.writers import Export
from inritsu.measures.repeats import letters_of
from inritsu.record import Record
from inritsu.storage.files import digest
from inritsu.workspace.tiers import FINDINGS, MEASURES


class Reason(NamedTuple):
    """Why an utterance is left out."""

    cause: str  # by which the summary counts
    detail: str = ""  # of this one utterance

    def __str__(self) -> str:
        return ": ".join(filter(None, self))


@dataclass(frozen=True, eq=False)
class Candidate:
    """A labelled utterance without its labels, so that those of a whole corpus need not be in memory."""

    record: Record  # with its measures and findings
    seconds: float  # once it is trimmed
    sentence: str  # a digest of its words, whatever their case, width and punctuation
    reading: str  # a digest of its sounds, which other spellings of the sentence share
    refusal: str = ""  # why the toolkit has no symbols for it

    @staticmethod
    def of(one: Export, toolkit: Toolkit) -> "Candidate":
        start, end = kept_span(one.utterance, one.config.margin)
        letters = letters_of(one.plain)
        sounds = [one.language.phonology.sound(mora) for mora in one.utterance.morae]
        refusal = ""
        try:
            toolkit.require_symbols(one)
        except InputError as error:
            refusal = str(error)
        record = replace(one.record, tiers=one.record.only(MEASURES, FINDINGS))
        return Candidate(record, end - start, digest(letters), digest(" ".join(sounds)), refusal)

    @property
    def id(self) -> str:
        return self.record.id

    @property
    def speaker(self) -> str:
        return self.record.speaker
