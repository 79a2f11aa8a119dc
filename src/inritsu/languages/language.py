"""What the rest of inritsu knows of a language.

Every run starts by asking about its language, so these modules import what is slow only in the methods that need it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from inritsu.align.hesitations import Hesitations
from inritsu.align.phonology import Phonology
from inritsu.errors import InputError
from inritsu.languages.fillers import hesitations
from inritsu.languages.marking import Marking
from inritsu.languages.shared_phones import TabledPhonology
from inritsu.utterance import FILLER, Phrase, Transcript, Utterance, Word, clause_starts, from_dictionary

if TYPE_CHECKING:
    from inritsu.formats.textgrid import Tiers
    from inritsu.prosody.models import Method

FrontEnd = Callable[[str], Transcript]
PhoneSet = Literal["openjtalk", "pinyin", "arpabet", "sampa", "espeak", "user"]


class Readings(ABC):
    """How the user says what a word sounds like, in a language whose transcripts can have readings written in."""

    word_list: str  # the file in conf/ with a word and its reading on each line

    @abstractmethod
    def inline(self, word: str, reading: str) -> str:
        """Return a word with its reading, as a transcript has it, or raise an error if that is no reading."""

    @abstractmethod
    def entry(self, line: str) -> tuple[str, str] | None:
        """Return the word and the reading of a line of the word list, or None if the line is no entry."""

    @abstractmethod
    def bound(self, words: Sequence[Word]) -> set[int]:
        """Return the indices of the words that are only parts of compounds, as a suffix is."""


class Language(ABC):
    name: str
    phonology: Phonology  # its phones, in terms of the acoustic model's
    phone_set: PhoneSet = "user"  # the symbols of its phones, which an export turns into a toolkit's
    labeller: str | None = None  # what stage 5 hears in it, as its own module in `stages` names that
    label_tiers: tuple[str, ...] = ()  # the names of the tiers that its stage 5 gives each record
    takes_labels = False  # the user can give and correct accent labels
    has_voice = False  # stages 8 and 9 can speak it
    has_prosody = False  # stage 7 can model it
    has_model = False  # the shipped acoustic model knows it, and so aligns it, checks its transcripts and splits it
    prefers_rendel = False  # for a corpus that is large enough, unless conf/align.conf says otherwise
    has_unknown_words = False  # its front end lists the words that it has no pronunciation for
    takes_lexicon = True  # --lexicon adds to its pronunciations
    has_mbrola = False  # its phones are those of MBROLA's voices
    readings: Readings | None = None  # without these, a language that takes a lexicon has its words' phones corrected
    marking: Marking | None = None  # the marks that the editor's keys set
    comma = ","
    exports: tuple[str, ...] = ("labels.jsonl", "durations.txt", "esd.list", "mono", "textgrid")  # names of writers
    programs: tuple[str, ...] = ()  # outside ones, on which its pronunciations depend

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
        """The language's code in out/esd.list."""
        return self.whisper_code.upper()

    def require_installed(self) -> None:  # noqa: B027
        """Raise an error that says what is not installed, before any work is done."""

    def require_lexicon(self, lexicon: Path) -> None:
        """Raise an error if this lexicon cannot be given beside the language."""
        if not lexicon.is_file():
            raise InputError(f"the lexicon {lexicon} is not a file; check the path")
        if not self.takes_lexicon:
            raise InputError(
                f"--lexicon cannot go with --lang {self.code}; leave out one of them. Japanese words go in"
                " conf/readings.txt"
            )

    @abstractmethod
    def front_end(self, conf: Path | None, lexicon: Path | None) -> FrontEnd: ...

    def unmarked(self, text: str) -> str:
        """Return a transcript without the marks that only its front end is meant to read."""
        return text

    def load_labeller(self, path: Path, conf: Path | None) -> object:
        """Read what a recipe's stage 5 has learned, for `predict`."""
        return None

    def predict(self, transcript: Transcript, labeller: Any = None) -> Utterance:
        """Return the likeliest way to say a text, with no audio. `labeller` has what a recipe learned of the voice."""
        words = transcript.likeliest()
        return from_dictionary(words, clause_starts(words) if transcript.pauses is None else transcript.pauses)

    def prosody(self) -> Method:
        raise InputError(f'there is no prosody model for "{self.code}"; stage 7 is for ja and es')

    def tiers(self, utterance: Utterance) -> Tiers:
        from inritsu.formats.textgrid import word_tiers

        return word_tiers(utterance)

    def tokens(self, utterance: Utterance) -> list[str]:
        """Return the phones with marks of prosody between them, as ESPnet takes them."""
        from inritsu.formats.espnet import to_word_tokens

        return to_word_tokens(utterance)

    def mora_fields(self, utterance: Utterance) -> list[dict[str, object]]:
        """Return what JSON says of each mora or syllable, besides its text and its times."""
        return [{} for _ in utterance.morae]

    def phrase_fields(self, phrase: Phrase) -> dict[str, object]:
        """Return what JSON says of a phrase, besides its span."""
        return {}

    def card_fields(self, utterance: Utterance) -> dict[str, object]:
        """Return what the review page draws of an utterance, besides its words, phones and times."""
        return {}

    def lexicon_phones(self, word: Word) -> str:
        """Return a word's pronunciation as a line of --lexicon has it."""
        return " ".join(phone.symbol for phone in word.phones)

    @property
    def inventory(self) -> Sequence[str]:
        """The phones or morae that a corpus for a voice should have, where they are known."""
        return list(self.phonology.table) if isinstance(self.phonology, TabledPhonology) else ()

    def sounds(self, utterance: Utterance) -> Iterable[str]:
        """Return the phones or morae of an utterance, as `inventory` names them."""
        return (
            phone.symbol.rstrip("012345") for word in utterance.words for phone in word.phones if phone.symbol != FILLER
        )


class SharedPhonesLanguage(Language):
    """A language that the encoder model knows by the phones that languages share. It is exported like LJSpeech."""

    has_model = True
    exports = (*Language.exports, "metadata.csv", "wavs")
