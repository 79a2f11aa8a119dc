"""Training the polyphone model on pinyin as it was spoken, in which sandhi hides some of the readings."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from inritsu.arrays import Floats
from inritsu.text.zh import dictionary, pinyin, words
from inritsu.text.zh.marks import GivenSyllable
from inritsu.text.zh.polyphones import Features, PolyphoneModel, by_textbook, candidates, characters
from inritsu_lab.mandarin.aishell3 import AishellSentence

_PENALTY = 0.5  # on the squared weight of a feature of one character
_SHARED_PENALTY = 0.03  # on that of a feature that all characters share
_STANDARD_NEUTRAL = 0.7  # nats; a professional reader says more of CC-CEDICT's neutral tones than these speakers
_SMALLEST_WEIGHT = 0.02
_MANY = 20
_SPEAKER = "speaker"  # the first word of features that are learned but not kept

Choice = list[tuple[Features, bool]]  # each candidate's features, and whether it can have been what was said


def _may_be_said_as(reading: str, said: str, following: str) -> bool:
    may_rise = reading.endswith("3") and following.endswith(("2", "3", "5"))
    return said == reading or (may_rise and said == f"{reading[:-1]}2")


def _slips(sentences: Sequence[AishellSentence]) -> set[tuple[str, str]]:
    """Return the characters that have a neutral tone just once, each with that syllable."""
    plain = (one for one in sentences if len(one.text) == len(one.syllables))
    counts = Counter(pair for one in plain for pair in zip(one.text, one.syllables, strict=True))
    return {pair for pair, count in counts.items() if count == 1 and pair[1].endswith("5")}


def _choices(sentence: AishellSentence, slips: Container[tuple[str, str]]) -> Iterator[Choice]:
    given, at = {}, 0
    for said in sentence.syllables:
        given[at] = GivenSyllable(said, 1 + pinyin.is_erhua(said))
        at += given[at].size
    if at != len(sentence.text) or not all(map(dictionary.is_known, sentence.text)):
        return
    joined, analysed, start = {at + 1 for at, one in given.items() if one.size > 1}, [], 0
    for text, pos in words.with_erhua_joined(words.tagged(sentence.text), joined, ()):
        analysed.append(
            words.word(text, text, pos, {i: given[start + i] for i in range(len(text)) if start + i in given})
        )
        start += len(text)
    spoken = [*map(pinyin.without_erhua, sentence.syllables), ""]
    for character, said, following in zip(characters(analysed), spoken, spoken[1:], strict=False):
        assert character
        if len(character.word.lemma) == 1 and (character.plain, said) in slips:
            continue
        choice = [
            (features | _of_speaker(sentence, reading), _may_be_said_as(reading, said, following))
            for reading, features in candidates(character).items()
        ]
        if any(right for _, right in choice) and not by_textbook(character):
            yield choice


def _of_speaker(sentence: AishellSentence, reading: str) -> Features:
    """Speakers differ in their neutral tones, which must not be blamed on the words that they happen to say."""
    return {f"{_SPEAKER} {sentence.speaker}": 1.0} if reading.endswith("5") else {}


def _numbered_features(choices: Sequence[Choice]) -> dict[str, int]:
    """Number the features that right candidates have, or many wrong ones."""
    every = Counter(name for choice in choices for features, _ in choice for name in features)
    right = Counter(name for choice in choices for features, is_right in choice if is_right for name in features)
    names = (name for name, count in every.items() if right[name] or count >= _MANY)
    return {name: i for i, name in enumerate(sorted(names))}


def train(sentences: Sequence[AishellSentence]) -> PolyphoneModel:
    """Maximise the probability of the readings that can have been what was said, with a Gaussian prior."""
    slips = _slips(sentences)
    choices = [choice for sentence in sentences for choice in _choices(sentence, slips) if len(choice) > 1]
    index = _numbered_features(choices)
    rows = [one for choice in choices for one in choice]
    cells = [
        (value, row, index[name]) for row, one in enumerate(rows) for name, value in one[0].items() if name in index
    ]
    values, *places = zip(*cells, strict=True)
    design, right = csr_matrix((values, places), (len(rows), len(index))), np.array([right for _, right in rows])
    sizes = np.array([len(choice) for choice in choices])
    starts = np.cumsum(sizes) - sizes
    penalty = np.array([_SHARED_PENALTY if name[0].isascii() else _PENALTY for name in index])

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds = np.exp(design @ weights)
        every, wanted = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        gradient = design.T @ (odds / np.repeat(every, sizes) - odds * right / np.repeat(wanted, sizes))
        return np.log(every / wanted).sum() + penalty @ weights**2 / 2, gradient + penalty * weights

    found = minimize(loss, np.zeros(len(index)), jac=True, method="L-BFGS-B", options={"maxiter": 200}).x
    weights = dict(zip(index, found.tolist(), strict=True))
    # The model is for standard speech, so it is given the habit of the speaker who has the most neutral tones.
    weights["neutral"] += max(weights.pop(name) for name in index if name.startswith(_SPEAKER))
    weights["cedict neutral"] += _STANDARD_NEUTRAL
    return PolyphoneModel({name: round(w, 3) for name, w in weights.items() if abs(w) >= _SMALLEST_WEIGHT})
