"""The sequences of phones that form Japanese morae, for recognition without a text, and the phones that sound alike."""

from collections.abc import Iterable, Sequence

from inritsu.align.phonology import Phonology, Unit
from inritsu.languages.japanese.free_readings import with_free_readings
from inritsu.text.ja import kana
from inritsu.utterance import PAUSE, SILENCE, Mora, Phone, Transcript, Utterance, Word


class JapanesePhonology(Phonology):
    """The phonology of Japanese, in which a long unit is a vowel of two morae, or a consonant after ッ."""

    vowels = frozenset(kana.VOWELS)
    alike = ((SILENCE, PAUSE, "cl"), ("cl", "k", "t", "p", "ch", "ts"), ("N", "n", "m"))
    shortest = 0.06
    separator = ""

    def phoneme(self, symbol: str) -> str:
        return kana.voiced(symbol)

    def units(self, symbols: Sequence[str], long: Sequence[str]) -> list[Unit]:
        return [*map(Unit, symbols), *(Unit(symbol, long=True) for symbol in long if symbol != "N")]

    def may_follow(self, before: Unit, after: Unit) -> bool:
        devoiced = after.symbol in ("I", "U")
        if not self.may_end(before):
            allowed = kana.from_phones([before.symbol, after.symbol]) is not None
            return allowed and (not devoiced or before.symbol in kana.VOICELESS_CONSONANTS)
        if before.symbol == SILENCE:
            geminate = after.symbol == "cl" or (after.long and after.symbol not in kana.VOWELS)
            return not (devoiced or geminate or after.symbol == SILENCE)
        if before.symbol == "cl":
            return after.symbol not in kana.MORA_ENDS and not after.long
        return not devoiced

    def may_end(self, unit: Unit) -> bool:
        return unit.symbol in kana.MORA_ENDS or unit.symbol == SILENCE

    def syllables(self, heard: Iterable[tuple[Unit, float, float]]) -> list[Mora]:
        morae: list[Mora] = []
        onset: list[Phone] = []
        for (symbol, long), start, end in heard:
            middle = (start + end) / 2
            if symbol in kana.MORA_ENDS:
                morae.append(_mora(*onset, Phone(symbol, start, middle if long else end)))
                if long:
                    morae.append(Mora(kana.LONG, (Phone(symbol, middle, end),)))
                onset = []
            else:
                if long:
                    morae.append(_mora(Phone("cl", start, middle)))
                onset = [Phone(symbol, middle if long else start, end)]
        return morae

    def sound(self, mora: Mora) -> str:
        return kana.sound(mora)

    def split(self, word: Word) -> tuple[Mora, ...]:
        return word.morae

    def spell(self, morae: Iterable[Mora]) -> str:
        return "".join(mora.text for mora in morae)

    def sounds_of_spelling(self, spelling: str) -> list[str]:
        return [kana.sound(mora) for mora in kana.to_morae(spelling)]

    def with_free_readings(self, utterance: Utterance, heard: Sequence[Mora], doubted: Iterable[int]) -> Transcript:
        return with_free_readings(utterance, heard, set(doubted))


def _mora(*phones: Phone) -> Mora:
    mora = kana.from_phones(phone.symbol for phone in phones)
    assert mora is not None  # `may_follow` allows only real morae
    return mora._replace(phones=phones)


JAPANESE = JapanesePhonology()
