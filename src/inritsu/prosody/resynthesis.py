"""Resynthesize a recording with predicted durations, pauses and F0."""

import numpy as np

from inritsu.arrays import Floats
from inritsu.prosody.speech import Prosody, in_phones, time_map
from inritsu.signal import world

_SILENT = 1e-12  # power


def resynthesize(samples: Floats, natural: Prosody, predicted: Prosody, median: float) -> Floats:
    """Return the recording stretched phone by phone to the predicted timing, with the predicted F0."""
    recorded = _voiced_where_known(world.analyse(samples), natural.pitch)
    frames = len(predicted.pitch)
    places = time_map(predicted.utterance, natural.utterance, frames)
    source = np.rint(places).astype(int).clip(0, len(recorded.f0) - 1)  # the recording's frame for each new one
    speaking = in_phones(predicted.utterance, frames)
    voiced = speaking & (recorded.f0[source] > 0)
    f0 = np.where(voiced, median * 2**predicted.pitch, 0.0)
    spectrum = np.where(speaking[:, None], recorded.spectrum[source], _SILENT)
    return world.synthesize(world.Parameters(f0, spectrum, recorded.aperiodicity[source]))


def _voiced_where_known(recorded: world.Parameters, pitch: Floats) -> world.Parameters:
    """Give each frame that has a known pitch the F0 and aperiodicity of the next periodic frame.

    WORLD now and then takes a vowel for unvoiced, and would turn it into a burst of noise.
    """
    periodic = np.flatnonzero(recorded.aperiodicity[:, 0] < 0.5)
    source = np.arange(len(recorded.f0))
    if len(periodic):
        has_pitch = np.flatnonzero(np.isfinite(pitch[: len(source)]))
        next_periodic = np.searchsorted(periodic, has_pitch).clip(max=len(periodic) - 1)
        source[has_pitch] = periodic[next_periodic]
    return recorded._replace(f0=recorded.f0[source], aperiodicity=recorded.aperiodicity[source])
