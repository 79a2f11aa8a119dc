"""Map each language's phones to the phones that all languages share in the acoustic model."""

from collections.abc import Iterable, Sequence

from inritsu.align.phonology import Phonology, Unit
from inritsu.text.ipa import shared_phones
from inritsu.utterance import FILLER, PAUSE, SILENCE, Mora

_NEAR = (
    "i ɪ j", "ɪ e ɨ ə", "e ɛ eɪ", "ɛ æ", "a ɑ æ ʌ", "ɑ ɔ", "o ɔ oʊ", "u ʊ w", "ʊ o", "ə ʌ ɤ ɚ ø", "y ɨ", "r ɾ ɹ ʁ",
    "n m ŋ ɲ", "l ʎ", "p pʰ b", "t tʰ d", "k kʰ ɡ", "ts tsʰ", "tʃ tʃʰ tɕ tɕʰ dʒ", "ʃ ɕ ʒ", "s z", "x h ɣ", "v w", "d ð",
)  # fmt: skip


class SharedPhonology(Phonology):
    """The phonology of a language written in the IPA. Any shared phone may occur, and near ones count as alike."""

    inventory = "ipa"
    per_mora = 2
    has_loose_edges = True
    vowels = frozenset(["i", "ɪ", "e", "ɛ", "æ", "a", "ɑ", "ʌ", "ɔ", "o", "ʊ", "u", "y", "ø", "ɨ", "ɤ", "ə", "ɚ"])
    vowels |= {"aɪ", "aʊ", "ɔɪ", "eɪ", "oʊ"}
    alike: Sequence[Sequence[str]] = [(SILENCE, PAUSE, "ʔ"), *(group.split() for group in _NEAR)]

    def parts(self, symbol: str) -> tuple[str, ...]:
        return (symbol,) if symbol in (SILENCE, PAUSE, FILLER) else shared_phones(symbol)

    def sound(self, mora: Mora) -> str:
        return " ".join(part for phone in mora.phones for part in self.parts(phone.symbol))

    def sounds_of_spelling(self, spelling: str) -> list[str]:
        return [" ".join(self.parts(symbol)) for symbol in spelling.split()]


class TabledPhonology(SharedPhonology):
    """The phonology of a language with its own phone symbols. Only these are recognised, without stress or tone."""

    alike = ((SILENCE, PAUSE),)

    def __init__(self, table: str) -> None:
        """Parse `table`, which has entries such as `iang j a ŋ` between semicolons. Other symbols count as IPA."""
        self.table = {symbol: tuple(parts) for symbol, *parts in map(str.split, table.split(";"))}

    def parts(self, symbol: str) -> tuple[str, ...]:
        return self.table.get(symbol.rstrip("012345")) or super().parts(symbol)

    def units(self, symbols: Iterable[str], long: Sequence[str]) -> list[Unit]:
        return [Unit(SILENCE), *map(Unit, self.table)]


IPA = SharedPhonology()
ENGLISH = TabledPhonology("""
    AA ɑ; AE æ; AH ʌ; AO ɔ; AW aʊ; AY aɪ; EH ɛ; ER ɚ; EY eɪ; IH ɪ; IY i; OW oʊ; OY ɔɪ; UH ʊ; UW u;
    B b; CH tʃ; D d; DH ð; F f; G ɡ; HH h; JH dʒ; K k; L l; M m; N n; NG ŋ; P p; R ɹ; S s; SH ʃ; T t; TH θ; V v; W w;
    Y j; Z z; ZH ʒ""")
SPANISH = TabledPhonology("""
    a a; e e; i i; o o; u u; j j; w w; p p; t t; k k; b b; d d; g ɡ; f f; T θ; s s; x x; tS tʃ; jj j; m m; n n; J ɲ;
    l l; L ʎ; r ɾ; rr r""")
_INITIALS = "b p; p pʰ; m m; f f; d t; t tʰ; n n; l l; g k; k kʰ; h x; j tɕ; q tɕʰ; x ɕ; zh tʃ; ch tʃʰ; sh ʃ; r ɹ; z ts; c tsʰ; s s"  # noqa: E501
_FINALS = """
    a a; o o; e ɤ; i i; u u; v y; ii ɨ; iii ɨ; er ɚ; ai aɪ; ei eɪ; ao aʊ; ou oʊ; an a n; en ə n; ang ɑ ŋ; eng ɤ ŋ;
    ong ʊ ŋ; ia j a; ie j ɛ; io j o; iao j aʊ; iou j oʊ; ian j ɛ n; in i n; iang j ɑ ŋ; ing i ŋ; iong j ʊ ŋ; ua w a;
    uo w o; uai w aɪ; uei w eɪ; uan w a n; uen w ə n; uang w ɑ ŋ; ueng w ɤ ŋ; ve y ɛ; van y ɛ n; vn y n"""


class MandarinPhonology(TabledPhonology):
    """The phonology of Mandarin, in which a syllable is a final after at most one initial."""

    separator = ""
    shortest = 0.05
    _initials = frozenset(entry.split()[0] for entry in _INITIALS.split(";"))

    def parts(self, symbol: str) -> tuple[str, ...]:
        """Return the shared phones of a symbol. Upper-case symbols are the ARPAbet of English words."""
        return ENGLISH.parts(symbol) if symbol.isupper() else super().parts(symbol)

    def may_follow(self, before: Unit, after: Unit) -> bool:
        if before.symbol in self._initials:
            return after.symbol not in self._initials and after.symbol != SILENCE
        return before != after and after.symbol not in ("ii", "iii", "ong")

    def may_end(self, unit: Unit) -> bool:
        return unit.symbol not in self._initials


MANDARIN = MandarinPhonology(f"{_INITIALS}; {_FINALS}")
