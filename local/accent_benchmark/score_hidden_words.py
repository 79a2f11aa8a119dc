#!/usr/bin/env python3
"""Hide the nouns that a speaker repeats behind invented spellings, and count the accents learned, into DIR.

The word list gives only their readings, and there are no labels. A noun is right if `predict` then gives it the accent
that the text model and Open JTalk both give the real word, before が. The audio is not aligned again.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint.stored import Key
from inritsu.accent.joint.vocabulary import key_of, learnable
from inritsu.accent.scoring import falls
from inritsu.errors import InputError
from inritsu.intervals import figure, resampled
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.report.results import table, write_results
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.marks import KanaReading
from inritsu.text.ja.matching import respell
from inritsu.utterance import Utterance, dictionary_phrasing, from_dictionary
from inritsu.workspace.utterances import speech_table

KANJI = "鶫鵺鶸鷽鵯鶉鴫鶲鸛鷭鮗鯊鰍鱚鯒鰰鱧鯏鰈鮠"  # kanji of birds and fish. No pair is a word
OPEN_CLASSES = ("一般", "固有名詞", "サ変接続")
TITLES = ("hidden, from text alone", "hidden, with the recipe", "not hidden, with the recipe")


def repeated_nouns(speech: Sequence[Speech], analyse: Analyser) -> dict[Key, list[int]]:
    """Return the nouns that are said more than once, each with where its pitch falls before が."""
    words = (one.utterance.words[i] for one in speech for i in learnable(one.utterance.words))
    counts = Counter(key_of(word) for word in words if word.pos[1] in OPEN_CLASSES)
    nouns = {}
    for key in sorted(key for key, count in counts.items() if count > 1):
        transcript = analyse(f"{key[0]}が")
        expected = falls(from_dictionary(transcript.words))
        if key_of(transcript.words[0]) == key and falls(labellers.predict(transcript)) == expected:
            nouns[key] = expected
    return nouns


def disguised(speech: Speech, spellings: Mapping[Key, str], analyse: Analyser) -> Speech:
    """Return the speech with its nouns respelled and analysed again, on the same morae and times."""
    utterance = speech.utterance
    hidden = {i: spellings.get(key_of(utterance.words[i])) for i in learnable(utterance.words)}
    text = "".join((hidden.get(i) or word.surface) + word.punctuation for i, word in enumerate(utterance.words))
    respelled, morae = respell(analyse(text), utterance), iter(utterance.morae)
    words = tuple(word._replace(morae=tuple(next(morae) for _ in word.morae)) for word in respelled.words)
    return replace(speech, utterance=dictionary_phrasing(Utterance(words, utterance.phrases, utterance.duration)))


def outcomes(speech: Sequence[Speech], analyse: Analyser, config: AccentConfig) -> list[list[bool]]:
    """Return, for each of one speaker's nouns, whether its accent is right under each of TITLES."""
    nouns = repeated_nouns(speech, analyse)
    spellings = dict(zip(nouns, map("".join, product(KANJI, repeat=2)), strict=False))
    listed = replace(analyse, word_list={spelling: KanaReading(key[1]) for key, spelling in spellings.items()})
    labeller = labellers.train([(one, None) for one in speech], config)
    real = labellers.with_words_of(labeller, ((one, None) for one in speech))
    examples = [(disguised(one, spellings, listed), None) for one in speech]
    learned = labellers.with_words_of(labellers.train(examples, config), examples)

    def is_right(key: Key, written: str, speaker: labellers.Labeller | None) -> bool:
        return falls(labellers.predict(listed(f"{written}が"), speaker=speaker)) == nouns[key]

    return [
        [is_right(key, spelling, None), is_right(key, spelling, learned), is_right(key, key[0], real)]
        for key, spelling in spellings.items()
    ]


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "dir", conf=False).parse_args()
    data, analyse, config = DataDir(args.data), Analyser.load(), load_config(AccentConfig, "accent.conf")
    table_of_speech, rows = speech_table(data.path, args.ali), []
    for keys in data.by_speaker(table_of_speech).values():
        if speech := [one for _, one in step.each(keys, table_of_speech.__getitem__)]:
            rows += outcomes(speech, analyse, config)
    if not rows:
        raise InputError("no speaker says a noun twice; measure on more sentences")
    shares = 100 * resampled(np.array(rows)).T / len(rows)
    figures = dict(zip(TITLES, map(figure, shares), strict=True))
    lines = table([f"{len(rows)} nouns", "% right (95% interval)"], ([name, f"{figures[name]:.1f}"] for name in TITLES))
    write_results(args.dir, {"nouns": len(rows), "rows": figures}, lines)


if __name__ == "__main__":
    step.run(main)
