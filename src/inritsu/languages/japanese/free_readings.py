"""Take a word's morae from the audio, when none of the readings that the text offers fits."""

from collections.abc import Iterator, Sequence

from inritsu.align.neural.substitutions import as_written
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Transcript, Utterance, Variant, Word

_MOST_WORDS = 3  # the analyser may have cut a name into this many words
_MOST_MORAE = 4  # for each written character
_GUESSES = 5
# The network mishears many morae, so a dictionary's reading must lose by far. The costs are on the analyser's scale.
_GUESS_COST, _NAME_COST, _NOUN_COST = 8.0, 26.0, 46.0
_MISHEARD = 0.25  # a common noun at least this similar to a dictionary's reading was only misheard


def with_free_readings(utterance: Utterance, heard: Sequence[Mora], doubted: set[int]) -> Transcript:
    """Return the utterance's words, with readings from the audio as variants of the doubted names and nouns."""
    runs = [run for run in _open_runs(utterance.words) if doubted.intersection(run)]
    return Transcript(utterance.words, tuple(variant for run in runs for variant in _variants(utterance, run, heard)))


def _open_runs(words: Sequence[Word]) -> Iterator[range]:
    """Yield each short run of consecutive words whose spelling does not settle their reading."""
    for start in range(len(words)):
        for stop in range(start + 1, min(start + _MOST_WORDS, len(words)) + 1):
            if not _has_open_reading(words[stop - 1]):
                break
            yield range(start, stop)
            if words[stop - 1].punctuation:
                break


def _variants(utterance: Utterance, run: range, heard: Sequence[Mora]) -> Iterator[Variant]:
    from inritsu.text.ja.guesses import (
        likeness,
        listed_readings,
        nearest_readings,
    )  # the dictionaries are seldom needed

    words = utterance.words
    after = words[run.start - 1].morae[-1].end if run.start else 0.0
    before = words[run.stop].morae[0].start if run.stop < len(words) else utterance.duration
    morae = [mora for mora in heard if after <= (mora.start + mora.end) / 2 < before]
    while morae and morae[0].text in (kana.LONG, "ン", "ッ"):  # no word starts with these
        morae.pop(0)
    spelled = "".join(mora.text for mora in morae)
    own = words[run.start : run.stop]
    written, expected = as_written(own), "".join(word.reading for word in own)
    is_name = any("固有名詞" in word.pos or word.unread for word in own) or written.isascii()
    is_cut_up = len(own) > 1 and min(len(word.surface) for word in own) == 1  # as an unknown name often is
    listed = listed_readings(written)
    is_unlike = all(likeness(reading, spelled) < _MISHEARD for reading in (expected, *listed))
    fewest = len(written) * (0.3 if written.isascii() else 0.6)
    if not fewest <= len(morae) <= _MOST_MORAE * len(written):
        return

    def said(reading: Sequence[Mora], cost: float) -> Variant:
        word = own[0]._replace(surface=written, lemma=written, spelling=None, punctuation=own[-1].punctuation)
        word = word._replace(morae=tuple(reading), accent=0, fall=0, sandhi="*", accent_from="")
        return Variant(run.start, run.stop, (word,), cost)

    # The characters of a common word can be read in many ways, one of which always sounds like a slurred word.
    for reading in nearest_readings(written, spelled, _GUESSES) if is_name or is_cut_up or is_unlike else ():
        if reading != expected and kana.to_morae(reading):
            yield said(kana.to_morae(reading), _GUESS_COST)
    if is_name or is_unlike:
        yield said(morae, _NAME_COST if is_name else _NOUN_COST)


def _has_open_reading(word: Word) -> bool:
    """Return whether the word is a noun whose reading neither its spelling nor the user has settled.

    Kana are read as written, digits by rule, and the stem of a verb or an adjective as its ending shows.
    """
    is_noun = word.pos[:1] in (("名詞",), ("接頭詞",), ("フィラー",), ("記号",)) and not _is_in_digits(word)
    return is_noun and not word.is_fixed and not kana.is_kana(word.spelling or word.surface)


def _is_in_digits(word: Word) -> bool:
    return "数" in word.pos and word.spelling is not None
