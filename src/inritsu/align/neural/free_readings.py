"""Taking a word's morae from the audio, where none of the readings that its sentence offers fits."""

from collections.abc import Iterator, Sequence

from inritsu.align.neural.departures import Replacement, as_written, spelled
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Transcript, Utterance, Variant, Word

_MOST_WORDS = 3  # into which the analyser may have cut a name
_MOST_MORAE = 4  # for each character
_GUESSES = 5
# Like the analyser's costs. The network mishears a mora in four, so a dictionary's reading must lose by far.
_GUESS_COST, _NAME_COST, _NOUN_COST = 20.0, 40.0, 70.0


def with_free_readings(utterance: Utterance, replacements: Sequence[Replacement]) -> Transcript:
    """The utterance's words, with variants for those of the replacements that may be readings."""
    variants = (variant for replacement in replacements for variant in _variants(utterance.words, replacement))
    return Transcript(utterance.words, tuple(variants))


def _variants(words: Sequence[Word], replacement: Replacement) -> Iterator[Variant]:
    start, stop, morae = replacement
    while start < stop and not _has_open_reading(words[start]):  # a particle beside the name was misheard too
        start, morae = start + 1, morae[len(words[start].morae) :]
    while start < stop and not _has_open_reading(words[stop - 1]):
        stop, morae = stop - 1, morae[: -len(words[stop - 1].morae)]
    own = words[start:stop]
    written = as_written(own)
    if not 1 <= len(own) <= _MOST_WORDS or any(word.punctuation for word in own[:-1]):
        return
    if not len(written) / 3 <= len(morae) <= _MOST_MORAE * len(written):
        return
    from inritsu.text.ja.guesses import nearest_readings  # the dictionaries are slow to load, and seldom needed

    def said(reading: Sequence[Mora], cost: float) -> Variant:
        word = own[0]._replace(surface=written, lemma=written, spelling=None, punctuation=own[-1].punctuation)
        return Variant(start, stop, (word._replace(morae=tuple(reading), accent=0, fall=0),), cost)

    for reading in map(kana.to_morae, nearest_readings(written, spelled(morae), _GUESSES)):
        if reading:
            yield said(reading, _GUESS_COST)
    if morae[0].text not in (kana.LONG, "ン", "ッ"):
        is_name = len(own) > 1 or "固有名詞" in own[0].pos or written.isascii() or own[0].unread
        yield said(morae, _NAME_COST if is_name else _NOUN_COST)


def _has_open_reading(word: Word) -> bool:
    """Kana are read as written, numerals by rule, and a verb's or an adjective's stem as its ending shows."""
    is_noun = word.pos[:1] in (("名詞",), ("接頭詞",), ("フィラー",), ("記号",)) and "数" not in word.pos
    return is_noun and not kana.is_kana(word.spelling or word.surface)
