"""Chinese words with their syllables: cutting text into words, erhua, and choosing the readings in context."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import rjieba

from inritsu.text.zh import dictionary, pinyin, polyphones
from inritsu.text.zh.marks import GivenSyllable
from inritsu.utterance import Mora, Transcript, Variant, Word

LISTED, IN_TRANSCRIPT = "list", "ruby"  # values of `Word.accent_from`
_TAKE_ERHUA = "nmqrsft"  # jieba's nouns, numbers, measure words, pronouns, places, directions and times
_LEAST_ODDS = 1e-4  # against the likeliest syllable, of another that the aligner is offered
_DEAREST = 6.0  # nats; the model is surer of a reading than speakers are


def tagged(characters: str) -> Iterator[tuple[str, str]]:
    """Cut simplified characters into words with jieba's parts of speech. An unknown character is a word by itself."""
    for known, run in groupby(characters, dictionary.is_known):
        stretch = "".join(run)
        for text, pos in rjieba.tag(stretch) if known else ((character, "x") for character in stretch):
            yield from rjieba.tag(text, False) if _is_made_up(text, pos) else [(text, pos)]


def _is_made_up(text: str, pos: str) -> bool:
    """Return whether jieba guessed at a word that is no noun or number. Such guesses join words, as in 我养."""
    return pos[0] not in "nmx" and not rjieba.has_word(text) and not dictionary.is_word(text)


def with_particle_zhe(text: str) -> str:
    """Write 着 for the 著 of traditional text, which OpenCC keeps because simplified text has it in words such as 著名.

    >>> with_particle_zhe("看著著名的名著")
    '看着著名的名著'
    """

    def is_zhu(word: str, at: int) -> bool:
        return dictionary.longest_word(word, at, dictionary.shipped().entry).readings[:1] == ["zhu4"]

    cut = rjieba.cut(text) if "著" in text else [text]
    return "".join("着" if c == "著" and not is_zhu(word, at) else c for word in cut for at, c in enumerate(word))


def with_erhua_joined(
    words: Iterable[tuple[str, str]], joined: Collection[int], listed: Collection[str]
) -> list[tuple[str, str]]:
    """Join a 儿 to the word before, if it is a suffix or if the transcript's pinyin has erhua at that offset."""
    result: list[tuple[str, str]] = []
    at = 0
    for text, pos in words:
        before, its_pos = result[-1] if result else ("", "x")
        takes_suffix = its_pos[0] in _TAKE_ERHUA or dictionary.is_word(before[-1:] + text)
        is_suffix = text == "儿" and takes_suffix and before not in listed
        if is_suffix or at in joined:
            result[-1] = before + text, result[-1][1]
        else:
            result.append((text, pos))
        at += len(text)
    return result


def _is_erhua(plain: str, at: int, pos: str) -> bool:
    """Return whether a character is a 儿 that joins the syllable before, as in 哪儿 but not in 女儿 or a name."""
    if plain[at : at + 1] != "儿" or plain[at - 1] == "儿":
        return False
    found = dictionary.longest_word(plain, at, dictionary.shipped().entry)
    return "er5" in found.readings if found.word else at == len(plain) - 1 and pos[0] in _TAKE_ERHUA and pos[:2] != "nr"


def word(written: str, plain: str, pos: str, given: Mapping[int, GivenSyllable]) -> Word:
    """Return a word with the syllables that are `given` by offset, and for now its other characters' usual ones.

    If any are given, `Word.sandhi` has = for each given syllable, which sandhi must leave alone, and ? for the others.
    """
    syllables: list[str] = []
    fixed, at = "", 0
    while at < len(plain):
        one = given.get(at) or GivenSyllable(dictionary.usual_reading(plain[at]))
        if one.size == 1 and not pinyin.is_erhua(one.pinyin) and at + 1 not in given and _is_erhua(plain, at + 1, pos):
            one = GivenSyllable(pinyin.with_erhua(one.pinyin), 2)
        syllables.append(one.pinyin)
        fixed += "=" if at in given else "?"
        at += one.size
    morae = tuple(map(pinyin.syllable, syllables))
    return Word(
        written, morae, plain, (pos,), sandhi=fixed if given else "", accent_from=IN_TRANSCRIPT if given else ""
    )


def listed(written: str, plain: str, morae: tuple[Mora, ...]) -> Word:
    """Return a word of the user's lexicon. It has a lemma only if its syllables go one to a character."""
    size = sum(1 + pinyin.is_erhua(mora.text) for mora in morae)
    fits = size == len(plain) == len(written) and all(map(dictionary.is_known, plain))
    return Word(written, morae, plain if fits else "", accent_from=LISTED)


def is_given(word: Word, syllable: int) -> bool:
    """Return whether the user gave this syllable of the word, in the lexicon or in the transcript."""
    return word.accent_from == LISTED or word.sandhi[syllable : syllable + 1] == "="


def reading_probabilities(words: Sequence[Word]) -> list[dict[str, float]]:
    """Return the readings of each syllable before sandhi, the likeliest first. A given syllable has only its own."""
    model = polyphones.shipped()
    syllables = [(mora, is_given(word, i)) for word in words for i, mora in enumerate(word.morae)]
    result = []
    for (mora, given), character in zip(syllables, polyphones.characters(words), strict=True):
        if given or character is None:
            result.append({pinyin.spelled(mora): 1.0})
        else:
            spell = pinyin.with_erhua if pinyin.is_erhua(mora.text) else str
            result.append({spell(reading): p for reading, p in model.probabilities(character).items()})
    return result


def read_in_context(transcript: Transcript) -> Transcript:
    """Give each word its likeliest reading, and add a variant for each other syllable that a character may be."""
    words, variants = [], []
    for i, (best, others) in enumerate(_read(transcript.words)):
        words.append(best)
        variants += [Variant(i, i + 1, (other,), cost) for other, cost in others]
    wordings = (one._replace(words=tuple(best for best, _ in _read(one.words))) for one in transcript.variants)
    return replace(transcript, words=tuple(words), variants=(*wordings, *variants))


def _read(words: Sequence[Word]) -> Iterator[tuple[Word, list[tuple[Word, float]]]]:
    """Yield each word's likeliest reading, and those that differ from it in one syllable, with their costs in nats."""
    remaining = iter(reading_probabilities(words))
    for one in words:
        ways = [_by_syllable(next(remaining)) for _ in one.morae]
        if not one.lemma or one.accent_from == LISTED:
            yield one, []
            continue
        best = tuple(pinyin.syllable(own[0][0]) for own in ways)
        others = [
            (one._replace(morae=(*best[:i], pinyin.syllable(reading), *best[i + 1 :])), cost)
            for i, own in enumerate(ways)
            for reading, cost in own[1:]
        ]
        yield one._replace(morae=best), others


def _by_syllable(probabilities: Mapping[str, float]) -> list[tuple[str, float]]:
    """Keep the likeliest tone of each syllable, since the aligner does not hear tones, and give each its cost."""
    totals, first = Counter[str](), dict[str, str]()
    for reading, probability in probabilities.items():
        totals[reading[:-1]] += probability  # type: ignore[assignment]  # a Counter holds any numbers
        first.setdefault(reading[:-1], reading)
    ranked = totals.most_common()
    odds = ((first[letters], total / ranked[0][1]) for letters, total in ranked)
    return [(reading, min(_DEAREST, -math.log(share))) for reading, share in odds if share >= _LEAST_ODDS]
