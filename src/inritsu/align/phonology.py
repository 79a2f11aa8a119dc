"""What a neural acoustic model must be told of a language's sounds, to recognise them and to compare them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inritsu.utterance import PAUSE, SILENCE, Mora, Phone, Transcript, Utterance, Word


class Unit(NamedTuple):
    """A sound that the aligner may hear at any point when it listens without a transcript."""

    symbol: str
    long: bool = False  # held for the length of two phones


class Phonology:
    """The default phonology, in which any phone may follow any other and is compared alone. Languages subclass it."""

    inventory = "ja"  # which of the acoustic model's sets of outputs the language uses
    vowels: frozenset[str] = frozenset()
    alike: Sequence[Sequence[str]] = [(SILENCE, PAUSE)]  # the first of each group sounds like each of the others
    shortest = 0.04  # the least mean length in seconds, over a line, of the units that `syllables` gives
    per_mora = 1  # about how many of the units that `syllables` gives make one mora
    has_loose_edges = False  # the model gives speech some of the silence beside it, which stage 4 gives back
    separator = " "  # between written words

    def parts(self, symbol: str) -> tuple[str, ...]:
        """Return the model's phones that make up one of the language's phones."""
        return (symbol,)

    def phoneme(self, symbol: str) -> str:
        """Return one symbol for phones that differ only by context, such as a vowel's voiced and devoiced forms."""
        return symbol

    def units(self, symbols: Sequence[str], long: Sequence[str]) -> list[Unit]:
        """Return the units of the recognition loop, for a model of these phones, of which `long` may be held."""
        return [Unit(symbol) for symbol in symbols]

    def may_follow(self, before: Unit, after: Unit) -> bool:
        return before != after

    def may_end(self, unit: Unit) -> bool:
        return True

    def syllables(self, heard: Iterable[tuple[Unit, float, float]]) -> list[Mora]:
        """Group the units that the loop recognised, each with its start and end, into morae or syllables."""
        return [Mora(unit.symbol, (Phone(unit.symbol, start, end),)) for unit, start, end in heard]

    def sound(self, mora: Mora) -> str:
        """Return the string that two morae must share to count as the same."""
        return " ".join(self.phoneme(phone.symbol) for phone in mora.phones)

    def sounds(self, words: Iterable[Word]) -> tuple[str, ...]:
        return tuple(self.sound(mora) for word in words for mora in self.split(word))

    def split(self, word: Word) -> tuple[Mora, ...]:
        """Split a word into units like those that `syllables` gives, so that the two can be compared."""
        return tuple(Mora(phone.symbol, (phone,)) for phone in word.phones)

    def comparable(self, utterance: Utterance) -> Utterance:
        return Utterance(
            tuple(word._replace(morae=self.split(word)) for word in utterance.words), (), utterance.duration
        )

    def spell(self, morae: Iterable[Mora]) -> str:
        """Spell the morae as they are shown to the user."""
        return " ".join(phone.symbol for mora in morae for phone in mora.phones)

    def sounds_of_spelling(self, spelling: str) -> list[str]:
        return [self.phoneme(symbol) for symbol in spelling.split()]

    def with_free_readings(self, utterance: Utterance, heard: Sequence[Mora], doubted: Iterable[int]) -> Transcript:
        """Return the utterance's words as a transcript, with what was heard as variants of the `doubted` words."""
        return Transcript(utterance.words)
