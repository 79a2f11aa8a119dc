"""Section 5: compare the database at three sizes with its baselines, predicting natural speech from text."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inritsu.arrays import Floats
from inritsu.prosody.lopez.baselines import Averages, BoostedRegisters
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.database import Database
from inritsu.prosody.lopez.model import Habits, Source, phrase
from inritsu.prosody.lopez.patterns import PITCHES, Codebook
from inritsu.prosody.lopez.reduction import reduce
from inritsu.prosody.lopez.registers import Registers
from inritsu.prosody.scoring import Scores, detections, moments, new_scores
from inritsu.prosody.speech import Prosody, lengths, on_timing_of, pause_lengths, spoken
from inritsu.storage.records import to_arrays
from inritsu.utterance import Utterance

_SHARES = (0.5, 0.1)
_MAX_SENTENCES = 200  # scored for each training


def compare(config: LopezConfig, training: Sequence[Prosody], test: Sequence[Prosody]) -> Scores:
    habits, registers = Habits.learn(training)
    codebook = Codebook.fit(registers.pattern, config.centroids)
    sources = _sources(registers, codebook, config)

    scores = new_scores()
    for name, source in sources.items():
        for measure, size in _sizes(source).items():
            scores[name][measure].append(np.array([size, 1]))

    def add(name: str, natural: Prosody, utterance: Utterance, chosen: Registers) -> None:
        sums = _against_speech(natural, habits.realise(utterance, chosen)) | _of_joins(chosen, codebook)
        for measure, row in sums.items():
            scores[name][measure].append(row)

    for natural in test[:: math.ceil(len(test) / _MAX_SENTENCES)]:
        text = phrase(natural.utterance.words)
        wanted = habits.contexts(text)
        for name, source in sources.items():
            add(name, natural, text, source.predict(wanted))
        quantised = Database.of(Registers.of(natural, habits.usual), codebook, config).registers()
        add("its own registers", natural, natural.utterance, quantised)
    return scores


def _sources(registers: Registers, codebook: Codebook, config: LopezConfig) -> dict[str, Source]:
    database = Database.of(registers, codebook, config)
    sources: dict[str, Source] = {"database 100%": database}
    for name, average in (("database", False), ("averaged pairs", True)):
        for share in _SHARES:
            sources[f"{name} {share:.0%}"] = reduce(database, replace(config, keep=share), average)
    sources["one average per context"] = Averages.train(registers, config)
    sources["boosting"] = BoostedRegisters.train(registers, config)
    return sources


def _sizes(source: Source) -> dict[str, int]:
    sizes = {"bytes": sum(array.nbytes for array in to_arrays(source).values())}
    if isinstance(source, Database):
        sizes["registers"] = len(source.context)
    elif isinstance(source, Averages):
        sizes["registers"] = len(source.registers.context)
    return sizes


def _against_speech(natural: Prosody, predicted: Prosody) -> dict[str, Floats]:
    said, made = natural.utterance, predicted.utterance
    return {
        "pitch": moments(natural.pitch, on_timing_of(natural, predicted)),
        "duration": moments(lengths(spoken(said)), lengths(spoken(made))),
        "pause": detections(pause_lengths(said)[:-1] > 0, pause_lengths(made)[:-1] > 0),
    }


def _of_joins(chosen: Registers, codebook: Codebook) -> dict[str, Floats]:
    """Return the sums of the F0 steps between vowels and, if the registers have a PSP2, of Figure 3's distances."""
    start, _, end = chosen.pattern[:, PITCHES].T
    steps = np.abs(start[1:] - end[:-1])
    sums = {"step": np.array([steps.sum(), len(steps)])}
    if np.isfinite(chosen.following).all():
        distances = np.linalg.norm((chosen.following[:-1] - chosen.pattern[1:]) / codebook.scale, axis=1)
        sums["join"] = np.array([distances.sum(), len(distances)])
    return sums
