"""Analysis and resynthesis with the WORLD vocoder."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.signal.pitch import pyworld
from inritsu.utterance import FRAME_SHIFT


class Parameters(NamedTuple):
    f0: Floats
    spectrum: Floats
    aperiodicity: Floats


def analyse(samples: Floats) -> Parameters:
    signal = samples.astype(np.float64)
    f0, times = pyworld.harvest(signal, RATE, frame_period=1000 * FRAME_SHIFT)
    return Parameters(f0, pyworld.cheaptrick(signal, f0, times, RATE), pyworld.d4c(signal, f0, times, RATE))


def synthesize(parameters: Parameters, octaves: float = 0.0) -> Floats:
    """Speech from the parameters, with F0 moved by this many octaves."""
    f0, spectrum, aperiodicity = (np.ascontiguousarray(part, np.float64) for part in parameters)
    return pyworld.synthesize(f0 * 2**octaves, spectrum, aperiodicity, RATE, 1000 * FRAME_SHIFT)
