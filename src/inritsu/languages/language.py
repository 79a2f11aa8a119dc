"""What the rest of inritsu knows of a language.

run.sh asks about a language several times, so these modules import what is slow only in the methods that need it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from inritsu.errors import InputError
from inritsu.utterance import Transcript, Utterance

if TYPE_CHECKING:
    from inritsu.align.neural.model import AcousticModel
    from inritsu.formats.textgrid import Tiers
    from inritsu.formats.toolkits import ExportConfig
    from inritsu.kaldi.datadir import Source
    from inritsu.prosody.models import Method

FrontEnd = Callable[[str], Transcript]


class Entry(NamedTuple):
    """A finished utterance, with all that an export may say of it."""

    name: str
    speaker: str
    text: str
    source: Source
    utterance: Utterance
    tokens: list[str]  # its line of out/prosody.txt, where a trusted label stands as it was given


class Readings(NamedTuple):
    """How the user says what a word sounds like."""

    inline: Callable[[str, str], str]  # a word with its reading, as a transcript has it
    before: str  # regular expressions for what that, or another way to write it, puts around the word
    after: str
    word_list: str  # the file in conf/ with a word and its reading on each line


class Language(ABC):
    name: str
    has_accents = False  # pitch accents, which stage 5 labels and stages 8 and 9 speak
    has_prosody = False  # stage 7 can model it
    has_model = False  # `acoustic_model` is of this language, so it aligns by default, checks transcripts and splits
    has_unknown_words = False  # its front end lists the words that it has no pronunciation for
    has_mbrola = False  # its phones are those of MBROLA's voices
    readings: Readings | None = None
    lists: tuple[str, ...] = ()  # its own files in out/, with a line for each utterance

    def __init__(self, code: str) -> None:
        self.code = code

    def require_installed(self) -> None:  # noqa: B027
        """Say what is missing, before any work is done."""

    @abstractmethod
    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd: ...

    def acoustic_model(self) -> AcousticModel:
        """The shipped model that knows its phones."""
        raise InputError(f"no shipped network knows {self.name} phones; set --method=auto in conf/align.conf")

    def prosody(self) -> Method:
        raise InputError(f'there is no prosody model for "{self.code}"; stage 7 is for ja and es')

    def tiers(self, utterance: Utterance) -> Tiers:
        from inritsu.formats.textgrid import word_tiers

        return word_tiers(utterance)

    def list_lines(self, entry: Entry, config: ExportConfig) -> list[str]:
        """Its line of each of `lists`."""
        return []

    def full_contexts(self, utterance: Utterance, config: ExportConfig) -> list[str]:
        """HTS labels without times, if the language has such a form."""
        return []
