"""Scoring the labels of isolated words against a dictionary's accents, with bootstrap intervals over words."""

from collections.abc import Mapping

import numpy as np

from inritsu.accent.scoring import falls
from inritsu.intervals import Figure, figure, resampled
from inritsu.utterance import Utterance
from inritsu_lab.word_accents import ListedWord


def is_right(word: ListedWord, label: Utterance | None) -> bool:
    """Tell whether the label exists, has the word's number of morae, and falls exactly where the dictionary says."""
    if label is None or len(label.morae) != word.length:
        return False
    return falls(label) == ([word.nucleus] if word.nucleus else [])


def score_words(
    words: Mapping[str, ListedWord], heard: Mapping[str, Utterance], from_text: Mapping[str, Utterance]
) -> dict[str, Figure]:
    """Score the labels that were heard, and the labels that the text alone gave, in percent.

    `right` and `text_right` are shares of all words. `recovered` is the share of the text's errors that the audio
    corrected, and `broken` is the share of the text's right answers that the audio spoiled.
    """
    now = np.array([is_right(word, heard.get(name)) for name, word in words.items()])
    before = np.array([is_right(word, from_text.get(name)) for name, word in words.items()])
    counts = np.column_stack([now, before, now & ~before, ~now & before])
    right, text_right, recovered, broken = resampled(counts).T
    return {
        "right": figure(100 * right / len(words)),
        "text_right": figure(100 * text_right / len(words)),
        "recovered": figure(100 * recovered / np.maximum(len(words) - text_right, 1)),
        "broken": figure(100 * broken / np.maximum(text_right, 1)),
    }
