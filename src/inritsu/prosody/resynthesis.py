"""A recording said again with predicted durations, pauses and F0."""

import numpy as np

from inritsu.arrays import Floats
from inritsu.prosody.speech import in_phones, time_map
from inritsu.signal import world
from inritsu.utterance import Utterance

_SILENT = 1e-12  # power


def resynthesize(samples: Floats, natural: Utterance, predicted: Utterance, f0: Floats) -> Floats:
    """The recording's spectra, stretched phone by phone to the predicted timing, and excited by this F0."""
    recorded = world.analyse(samples)
    source = np.rint(time_map(predicted, natural, len(f0))).astype(int).clip(0, len(recorded.f0) - 1)
    spectrum = np.where(in_phones(predicted, len(f0))[:, None], recorded.spectrum[source], _SILENT)
    return world.synthesize(world.Parameters(f0, spectrum, recorded.aperiodicity[source]))
