"""Our phones as Piper's phonemes and their ids, spelled as its own phonemizers spell them.

A voice that is trained on these therefore also speaks plain text, and can start from Piper's checkpoints.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.exports.toolkits.symbols import marks, syllables
from inritsu.exports.writers import Export
from inritsu.text.ja import kana
from inritsu.text.unread import require_pronounced
from inritsu.utterance import Word

PAD, BEGIN, END = "_^$"


def numbered(symbols: Iterable[str]) -> dict[str, int]:
    return {symbol: i for i, symbol in enumerate(symbols)}


def _table(entries: str) -> dict[str, str]:
    return dict(entry.split() for entry in entries.split(";"))


_IPA_IDS = numbered(
    "_^$ !'(),-.:;?abcdefhijklmnopqrstuvwxyzæçðøħŋœǀǁǂǃɐɑɒɓɔɕɖɗɘəɚɛɜɞɟɠɡɢɣɤɥɦɧɨɪɫɬɭɮɯɰɱɲɳɴɵɶɸɹɺɻɽɾʀʁʂʃʄʈʉʊʋʌʍʎʏʐʑʒʔʕ"
    'ʘʙʛʜʝʟʡʢʲˈˌːˑ˞βθχᵻⱱ0123456789\u0327\u0303\u032a\u032f\u0329ʰˤε↓#"↑\u033a\u033bgʦX\u031d\u030aɝʷ'
)
_PINYIN_IDS = numbered(
    """_ ^ $ Ø b p m f d t n l g k h j q x zh ch sh r z c s y w a o e ai ei ao ou an en ang eng ong i ia ie iao iu ian
    in iang ing iong u ua uo uai ui uan un uang ueng v ve van vn er ue 1 2 3 4 5 . ? ! ,""".split()  # noqa: SIM905
)
_JAPANESE = _table("""
    u ɯ; g ɡ; sh ɕ; j dʑ; ch tɕ; f ɸ; y j; r ɾ; N ɴ; cl ʔ; kw kʷ; gw ɡʷ; ky kʲ; gy ɡʲ; ty tʲ; dy dʲ; ny nʲ; hy hʲ;
    fy ɸʲ; by bʲ; py pʲ; my mʲ; ry ɾʲ; [ ↑; ] ↓; _ ,; $ .""")
_ENGLISH = _table("""
    AA ɑː; AE æ; AH ʌ; AH0 ə; AO ɔː; AW aʊ; AY aɪ; EH ɛ; ER ɜː; ER0 ɚ; EY eɪ; IH ɪ; IY iː; IY0 i; OW oʊ; OY ɔɪ; UH ʊ;
    UW uː; CH tʃ; DH ð; G ɡ; HH h; JH dʒ; NG ŋ; R ɹ; SH ʃ; TH θ; Y j; ZH ʒ""")
_STRESS = {"1": "ˈ", "2": "ˌ"}
# CMUdict gives these words a stress, as when they are said alone, and eSpeak NG gives them none in a sentence.
_UNSTRESSED = frozenset(
    """a am an and are as at be but by can for from had has have he her him his i if in is it its me my of on or our
    she so than the their them there they this to us was we were will with would you your""".split()  # noqa: SIM905
)
_SPANISH = _table("g ɡ; T θ; tS tʃ; jj ʝ; J ɲ; L ʎ; r ɾ; rr r")
_APPROXIMANTS = str.maketrans("bdɡ", "βðɣ")


def _japanese(one: Export) -> Iterator[str]:
    for token in map(kana.voiced, one.tokens[1:]):
        yield from _JAPANESE.get(token, token)


def _mandarin(one: Export) -> Iterator[str]:
    for word, mark in zip(one.utterance.words, marks(one.utterance), strict=True):
        for initial, final, tone in syllables(word):
            yield from (initial or "Ø", final.replace("v", "u") if initial in ("j", "q", "x", "y") else final, tone)
        yield from mark


def _sentence(one: Export, spell: Callable[[Word], str]) -> str:
    """Spell the words with spaces between them, and with punctuation where the speaker paused."""
    words = zip(one.utterance.words, marks(one.utterance), strict=True)
    return unicodedata.normalize("NFD", " ".join(spell(word) + mark for word, mark in words))


def _english_word(word: Word) -> str:
    spelled, stress = "", {} if word.surface.lower() in _UNSTRESSED else _STRESS
    for phone in word.phones:
        plain = phone.symbol.rstrip("012")
        spelled += stress.get(phone.symbol[-1], "") + _ENGLISH.get(phone.symbol, _ENGLISH.get(plain, plain.lower()))
    flapped = re.sub("(?<=[ːæʌəɚɛɪiʊɹ])t(?=[əɚɪio])", "ɾ", spelled)  # before an unstressed vowel
    return re.sub("^ə", "ɐ", flapped)


def _spanish_word(word: Word) -> str:
    spelled = ["".join(_SPANISH.get(phone.symbol, phone.symbol) for phone in mora.phones) for mora in word.morae]
    if word.accent:
        spelled[word.accent - 1] = re.sub("(?=[aeiou])", "ˈ", spelled[word.accent - 1], count=1)
    return re.sub("(?<=[aeiou])[jw](?!ˈ?[aeiou])", lambda glide: {"j": "ɪ", "w": "ʊ"}[glide[0]], "".join(spelled))


def _spanish(one: Export) -> str:
    """The voiced stops are approximants, except after a pause or a nasal."""
    sentence = _sentence(one, _spanish_word)
    return re.sub("(?<=[^mn ])[bdɡ]|(?<=[^mn,.?!] )[bdɡ]", lambda stop: stop[0].translate(_APPROXIMANTS), sentence)


def _espeak(one: Export) -> Iterator[str]:
    """Piper passes over the few symbols of eSpeak NG that it has no id for, in training and in synthesis alike."""
    return (symbol for symbol in _sentence(one, _espeak_word) if symbol in _IPA_IDS)


def _espeak_word(word: Word) -> str:
    """Some releases of eSpeak NG print ?? for a vowel near ʊ, which Piper would take for punctuation."""
    return re.sub(r"\?+", "ʊ", "".join(phone.symbol for phone in word.phones))


class Notation(NamedTuple):
    phoneme_type: str  # as Piper names it
    spell: Callable[[Export], Iterable[str]]
    ids: Mapping[str, int]
    padded: str = ""  # the phonemes that a pad follows, if not all

    def phonemes(self, one: Export) -> list[str]:
        require_pronounced(one.utterance.words)
        phonemes = list(self.spell(one))
        if unknown := [phoneme for phoneme in phonemes if self.ids and phoneme not in self.ids]:
            raise InputError(f'Piper has no phoneme "{unknown[0]}"')
        return phonemes

    def to_ids(self, phonemes: Sequence[str]) -> str:
        """Return the ids of a sentence, with its pads and its two ends, as a cell of Piper's list."""
        symbols = []
        for phoneme in (BEGIN, *phonemes):
            symbols += [phoneme, PAD] if not self.padded or phoneme in self.padded else [phoneme]
        return " ".join(str(self.ids[symbol]) for symbol in (*symbols, END))


# By phone set. A user's own phones have no ids until an export has numbered them.
NOTATIONS = {
    "openjtalk": Notation("japanese", _japanese, _IPA_IDS),
    "pinyin": Notation("pinyin", _mandarin, _PINYIN_IDS, padded="12345.?!,"),
    "arpabet": Notation("espeak", lambda one: _sentence(one, _english_word), _IPA_IDS),
    "sampa": Notation("espeak", _spanish, _IPA_IDS),
    "espeak": Notation("espeak", _espeak, _IPA_IDS),
    "user": Notation("text", lambda one: ["," if token == PAD else token for token in one.tokens[1:-1]], {}),
}
