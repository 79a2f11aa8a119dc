"""A speaker's own accents of nouns, from the evidence of all the times that each is said.

A noun either goes as the text model has it, or has one lexical accent of the speaker's. Each occurrence gives every
accent type a likelihood ratio against the text model, and the ratios multiply. An occurrence may also slip from the
word's type, so one clear exception does not outweigh the rest, and a word that really varies can still be heard to.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from inritsu.accent.joint.lexical import Realisation
from inritsu.accent.joint.phonotactics import shipped_phonotactics
from inritsu.accent.joint.stored import Key
from inritsu.accent.joint.text_prior import GUESSED, is_guessed
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats, Ints
from inritsu.text.ja.draft import GivenAccent
from inritsu.text.ja.sandhi import reaccented
from inritsu.utterance import Phrase, Utterance, Word

_SLIP = 0.1  # the chance that an occurrence goes by the text model, and not by the word's type
_FALLS_AFTER = 0.15  # the share of words that are flat when said alone but fall before a particle
_DEPENDENT = ("非自立", "接尾", "数", "特殊")  # nouns whose accent depends on their neighbours


class Occurrence(NamedTuple):
    word: int  # the word's index in the utterance
    candidates: Ints
    odds: Floats  # (candidates, types): how many times likelier each type makes them than the text prior does
    log_ratios: Floats  # (types,): each type's log likelihood ratio for the whole utterance, given its audio


class ScoredLattice(NamedTuple):
    """One utterance's scored candidates, before the evidence for its words is pooled with other utterances'."""

    lattice: Lattice
    text: Floats  # the score from the text alone, as `predict` has it
    prior: Floats  # the same, loosened to allow for accents that no text suggests
    scores: Floats  # the prior, with the audio's score added
    weight: float  # the factor that makes log probabilities of the scores

    def held_to(self, label: Utterance | None) -> "ScoredLattice":
        """Rule out the candidates that contradict a label, if there is one."""
        allowed = self.lattice.agreeing(label.phrases) if label else True
        return self._replace(scores=np.where(allowed, self.scores, -np.inf))

    def occurrences(self) -> Iterator[Occurrence]:
        lattice = self.lattice
        prior = np.exp(self.prior - lattice.log_sum_over_accents(self.prior))
        posteriors, _ = lattice.posteriors(self.scores)
        for index in learnable(lattice.utterance.words):
            candidates, odds = Realisation.of(lattice, index).odds(lattice, prior)
            odds = _SLIP + (1 - _SLIP) * odds
            ratios = 1 + posteriors[candidates] @ (odds - 1)
            yield Occurrence(index, candidates, odds, np.log(ratios))


@dataclass(frozen=True)
class Vocabulary:
    log_ratios: dict[Key, Floats] = field(default_factory=dict)  # (types,), summed over each word's occurrences
    heard_in: frozenset[int] = frozenset()  # digests of the utterances that the ratios come from

    @staticmethod
    def of(utterances: Iterable[ScoredLattice]) -> "Vocabulary":
        return Vocabulary.merged(_of_utterance(scored.lattice.utterance, scored.occurrences()) for scored in utterances)

    @staticmethod
    def merged(parts: Iterable["Vocabulary"]) -> "Vocabulary":
        totals: dict[Key, Floats] = {}
        heard_in: set[int] = set()
        for part in parts:
            totals |= {key: totals.get(key, 0) + ratios for key, ratios in part.log_ratios.items()}
            heard_in |= part.heard_in
        return Vocabulary(totals, frozenset(heard_in))

    def scores(self, scored: ScoredLattice, deviation: float) -> Floats:
        """Return what the words' other occurrences add to each candidate's score.

        They add nothing unless they give the word an accent of the speaker's own. No occurrence supports itself.
        """
        utterance, scores = scored.lattice.utterance, np.zeros(len(scored.lattice))
        is_pooled = _digest(utterance) in self.heard_in
        for occurrence in scored.occurrences() if self.log_ratios else ():
            word = utterance.words[occurrence.word]
            if (total := self.log_ratios.get(key_of(word))) is not None:
                own_types = _posteriors(word, total - occurrence.log_ratios if is_pooled else total, deviation)
                if _own_type(word, own_types) is not None:
                    scores[occurrence.candidates] += np.log1p((occurrence.odds - 1) @ own_types)
        return scores

    def accent(self, word: Word, deviation: float) -> int | None:
        """Return the speaker's own accent type for the word, or None if the text model is likelier to be right."""
        if (total := self.log_ratios.get(key_of(word))) is None:
            return None
        return _own_type(word, _posteriors(word, total, deviation))

    def applied(self, words: Sequence[Word], deviation: float) -> tuple[Word, ...]:
        """Return the words with the speaker's own accents, for predicting from text alone."""
        accents = {index: self.accent(words[index], deviation) for index in learnable(words)}
        given = {index: GivenAccent(accent, "list") for index, accent in accents.items() if accent is not None}
        return tuple(reaccented(words, given))


def key_of(word: Word) -> Key:
    return word.surface, word.reading


def learnable(words: Sequence[Word]) -> Iterator[int]:
    """Yield the index of each noun that stands alone or starts a compound, unless the user gave its accent."""
    for index, word in enumerate(words):
        is_noun = word.pos[:1] == ("名詞",) and word.pos[1] not in _DEPENDENT
        ends_compound = index > 0 and word.joins and words[index - 1].pos[:1] in (("名詞",), ("接頭詞",))
        if is_noun and not ends_compound and not word.accent_from:
            yield index


def _of_utterance(utterance: Utterance, occurrences: Iterable[Occurrence]) -> Vocabulary:
    digest = frozenset([_digest(utterance)])
    return Vocabulary.merged(
        Vocabulary({key_of(utterance.words[one.word]): one.log_ratios}, digest) for one in occurrences
    )


def _digest(utterance: Utterance) -> int:
    """Identify an utterance by its words and its duration, which tells takes of one sentence apart."""
    return zlib.crc32(f"{[word.surface for word in utterance.words]} {utterance.duration:.3f}".encode())


def _own_type(word: Word, own_types: Floats) -> int | None:
    """Return the likeliest of the word's `_posteriors`, or None if the word is likelier to follow the text model."""
    likeliest, as_text = int(own_types.argmax()), 1 - own_types.sum()
    return likeliest if own_types[likeliest] > as_text * (1 - GUESSED if is_guessed(word) else 1) else None


def _posteriors(word: Word, log_ratios: Floats, deviation: float) -> Floats:
    """Return the probability (types,) that the speaker gives the word each accent type.

    The remainder is the probability that the word follows the text model. A word is as likely to have a type of its own
    as an occurrence is to deviate, so one odd occurrence of a known word is not enough.
    """
    length = len(word.morae)
    alone = Lattice.over(Utterance((word,), (Phrase(0, length, after_pause=True),)), [(0, length)])
    prior = np.zeros(length + 1)
    prior[: len(alone)] = np.exp(shipped_phonotactics().log_probabilities(alone))
    falls_after = 1 - _FALLS_AFTER if word.accent == length else _FALLS_AFTER
    prior[[0, length]] = prior[0] * np.array([1 - falls_after, falls_after])
    as_text = (1 - deviation) * (1 - GUESSED if is_guessed(word) else 1)
    with np.errstate(divide="ignore"):
        return softmax(np.append(np.log((1 - as_text) * prior) + log_ratios, np.log(as_text)))[:-1]
