"""What the rest of inritsu knows of a language.

run.sh asks about a language several times, so these modules import what is slow only in the methods that need it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from inritsu.align.hesitations import Hesitations
from inritsu.align.phonology import Phonology
from inritsu.errors import InputError
from inritsu.languages.fillers import hesitations
from inritsu.utterance import Transcript, Utterance

if TYPE_CHECKING:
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
    has_company: bool = False  # the corpus has other speakers too


class Readings(NamedTuple):
    """How the user says what a word sounds like."""

    inline: Callable[[str, str], str]  # a word with its reading, as a transcript has it
    word_list: str  # the file in conf/ with a word and its reading on each line


class Language(ABC):
    name: str
    phonology: Phonology  # its phones, in terms of the acoustic model's
    has_accents = False  # pitch accents, which stage 5 labels and stages 8 and 9 speak
    has_prosody = False  # stage 7 can model it
    has_model = False  # the shipped acoustic model knows it, and so aligns it, checks its transcripts and splits it
    prefers_rendel = False  # for a corpus that is large enough, unless conf/align.conf says otherwise
    has_unknown_words = False  # its front end lists the words that it has no pronunciation for
    takes_lexicon = True  # --lexicon adds to its pronunciations
    has_mbrola = False  # its phones are those of MBROLA's voices
    readings: Readings | None = None
    comma = ","
    lists: tuple[str, ...] = ()  # its own files in out/, with a line for each utterance

    def __init__(self, code: str) -> None:
        self.code = code

    @property
    def hesitations(self) -> Hesitations:
        return hesitations(self.code, self.comma)

    @property
    def whisper_code(self) -> str:
        family = self.code.partition("-")[0]
        return {"cmn": "zh", "nb": "no", "jv": "jw"}.get(family, family)

    @property
    def esd_code(self) -> str:
        """As out/esd.list names it."""
        return self.whisper_code.upper()

    def require_installed(self) -> None:  # noqa: B027
        """Say what is missing, before any work is done."""

    def require_lexicon(self, lexicon: Path) -> None:
        """Say what is wrong with one that is given beside the language."""
        if not lexicon.is_file():
            raise InputError(f"the lexicon {lexicon} is not a file; check the path")
        if not self.takes_lexicon:
            raise InputError(
                f"--lexicon cannot go with --lang {self.code}; leave out one of them. Japanese words go in"
                " conf/readings.txt"
            )

    @abstractmethod
    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd: ...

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


class SharedPhonesLanguage(Language):
    """One that the encoder model knows by the phones that languages share. Its corpora are exported like LJSpeech."""

    has_model = True
    lists = ("metadata.csv",)

    def list_lines(self, entry: Entry, config: ExportConfig) -> list[str]:
        from inritsu.formats import ljspeech

        aloud = ljspeech.read_aloud(entry.text, entry.utterance, self.phonology.separator)
        return [ljspeech.to_line(entry.name, entry.speaker if entry.has_company else None, entry.text, aloud)]
