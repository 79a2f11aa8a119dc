"""The breaks between syllables: prosodic words (#1), prosodic phrases (#2) and intonational phrases (#3).

Each level is a semi-Markov conditional random field, which weighs the features of each juncture against the lengths of
the units between its breaks. A level chooses among the breaks of the level below it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.text.zh.polyphones import Features
from inritsu.tones.chain import link_posteriors

LEVELS, END = 3, 4  # the levels inside an utterance, and that of its end
LENGTHS = [f"length {length}" for length in range(1, 15)]  # in syllables; a longer unit scores as the last
_KIND, _VERSION = "break model", 1
_SUREST = 30.0  # nats
_WEIGHTS = Path(__file__).parent / "shipped" / "breaks.txt"

Weights = Mapping[str, float]


class Expected(NamedTuple):
    """What one level expects of several utterances with equally many syllables."""

    breaks: Floats  # (utterances, junctures): the probability of a break
    lengths: Floats  # the number of units of each length, from 1, in all the utterances
    log_total: float  # of the weights of all ways to break them


def expected(scores: Floats, length_scores: Floats, allowed: Bools, forced: Bools) -> Expected:
    """Sum over the ways to break at all `forced` junctures and any `allowed` ones. These are shaped as `scores`."""
    ending, count = np.exp(length_scores), len(scores)
    going_on = np.eye(len(LENGTHS), k=1)  # state k is the syllable after k others of its unit
    going_on[-1, -1] = 1
    links = going_on * ~forced.T[..., None, None]
    links[..., 0] = ending * (np.exp(scores.clip(-_SUREST, _SUREST)) * (allowed | forced)).T[..., None]
    first, last = np.tile(np.eye(1, len(LENGTHS)), (count, 1, 1)), np.tile(ending[:, None], (count, 1, 1))
    posteriors, log_total = link_posteriors([first, *links, last])
    ends = np.array([joint[..., 0] for joint in posteriors[1:]])
    return Expected(ends[:-1].sum(axis=2).T, ends.sum(axis=(0, 1)), log_total)


class Breaks(NamedTuple):
    levels: Ints  # after each syllable: 0 for none, and END after the last
    probabilities: Floats  # (syllables, 4), of no break and of each level


@dataclass(frozen=True)
class BreakModel:
    levels: Sequence[Weights]

    @staticmethod
    def load(path: Path) -> "BreakModel":
        return BreakModel(load_model(path, _KIND, _VERSION)[0]["levels"])

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {"levels": self.levels}, {})

    def breaks(self, junctures: Sequence[Features], given: Mapping[int, int]) -> Breaks:
        """Choose the break at each juncture, except for the levels that are `given` by the juncture's index."""
        known = np.array([given.get(i, -1) for i in range(len(junctures))], int)
        levels, at_least = np.zeros(len(junctures), int), [np.ones(len(junctures))]
        for level, weights in enumerate(self.levels, 1):
            scores = [sum(weights.get(name, 0.0) * value for name, value in one.items()) for one in junctures]
            allowed, forced = (levels == level - 1) & (known < 0), known >= level
            lengths = np.array([weights[name] for name in LENGTHS])
            found = expected(np.array([scores]), lengths, allowed[None], forced[None]).breaks[0]
            levels += found > 0.5
            at_least.append(at_least[-1] * found)
        shares = -np.diff([*at_least, np.zeros(len(junctures))], axis=0).T
        return Breaks(np.append(levels, END), np.vstack([shares.clip(0, 1), np.eye(LEVELS + 1)[-1]]))


@cache
def shipped() -> BreakModel:
    """Read the shipped weights: a feature on each line, and after it a weight for each level."""
    lines = [line.partition("#")[0].split() for line in _WEIGHTS.read_text(encoding="utf-8").splitlines()]
    rows = {" ".join(line[:-LEVELS]): line[-LEVELS:] for line in lines if line}
    return BreakModel([{name: float(row[level]) for name, row in rows.items()} for level in range(LEVELS)])
