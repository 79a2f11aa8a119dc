"""What a neural acoustic model must be told of a language's sounds, to recognise them and to compare them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inritsu.utterance import PAUSE, SILENCE, Mora, Phone, Transcript, Utterance, Word


class Unit(NamedTuple):
    """Of the loop that recognises speech with no transcript."""

    symbol: str
    long: bool = False  # held for the length of two


class Phonology:
    """As it stands, any phone may follow any other, and each is compared by itself. A language may know better."""

    inventory = "ja"  # which of the acoustic model's sets of outputs it uses
    vowels: frozenset[str] = frozenset()
    alike: Sequence[Sequence[str]] = [(SILENCE, PAUSE)]  # the first of each group sounds like each of the others
    shortest = 0.04  # seconds that what `syllables` gives lasts at the least, on average over a line
    per_mora = 1  # about how many of those say as much as a mora
    has_loose_edges = False  # the model gives speech some of the silence beside it, which stage 4 gives back
    separator = " "  # between written words

    def parts(self, symbol: str) -> tuple[str, ...]:
        """The model's phones that make up one of the language's."""
        return (symbol,)

    def phoneme(self, symbol: str) -> str:
        """The same for phones that differ only by their context, as a devoiced vowel does from its voiced form."""
        return symbol

    def units(self, symbols: Sequence[str], long: Sequence[str]) -> list[Unit]:
        """Of the loop, for a model of these phones, of which some may be long."""
        return [Unit(symbol) for symbol in symbols]

    def may_follow(self, before: Unit, after: Unit) -> bool:
        return before != after

    def may_end(self, unit: Unit) -> bool:
        return True

    def syllables(self, heard: Iterable[tuple[Unit, float, float]]) -> list[Mora]:
        """Morae or syllables, from the units of speech on a path through the loop, each with its start and end."""
        return [Mora(unit.symbol, (Phone(unit.symbol, start, end),)) for unit, start, end in heard]

    def sound(self, mora: Mora) -> str:
        """What two morae must share to count as the same."""
        return " ".join(self.phoneme(phone.symbol) for phone in mora.phones)

    def sounds(self, words: Iterable[Word]) -> tuple[str, ...]:
        return tuple(self.sound(mora) for word in words for mora in self.split(word))

    def split(self, word: Word) -> tuple[Mora, ...]:
        """Into what `syllables` gives, so that the two can be compared."""
        return tuple(Mora(phone.symbol, (phone,)) for phone in word.phones)

    def comparable(self, utterance: Utterance) -> Utterance:
        return Utterance(
            tuple(word._replace(morae=self.split(word)) for word in utterance.words), (), utterance.duration
        )

    def spell(self, morae: Iterable[Mora]) -> str:
        """As the user is shown them."""
        return " ".join(phone.symbol for mora in morae for phone in mora.phones)

    def sounds_of_spelling(self, spelling: str) -> list[str]:
        return [self.phoneme(symbol) for symbol in spelling.split()]

    def with_free_readings(self, utterance: Utterance, heard: Sequence[Mora], doubted: Iterable[int]) -> Transcript:
        """The utterance's words, with readings taken from what was heard as variants of those that are doubted."""
        return Transcript(utterance.words)
