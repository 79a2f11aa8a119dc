"""From labels to features and speech: durations first, and then each stream's trajectory."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.signal.world import VocoderFeatures
from inritsu.synth.example import is_speech
from inritsu.synth.mlpg import TrajectoryDensity, mlpg, mlpg_with_global_variance
from inritsu.synth.streams import DURATION, WINDOWS, Densities
from inritsu.synth.voice import Leaves, Voice


def predicted_durations(voice: Voice, leaves: Leaves) -> Ints:
    """Return the frames of each state, (phones, states), rounding each mean on its own as hts_engine does."""
    means = voice.densities[DURATION.name].means[leaves[DURATION.name][:, 0]]
    return np.maximum(np.floor(means.astype(np.float32) + 0.5), 1).astype(np.int64)


def generate(
    voice: Voice, labels: Sequence[str], leaves: Leaves, durations: Ints, global_variance: bool
) -> VocoderFeatures:
    """Generate the vocoder's features for the labels. `durations` is (phones, states), in frames."""
    speech = np.repeat(is_speech(labels), durations.sum(axis=1))
    streams = []
    for name in VocoderFeatures._fields:
        leaf_of_frame = np.repeat(leaves[name], durations.ravel())
        wanted_variance = voice.global_variance.get(name) if global_variance else None
        streams.append(trajectory(voice.densities[name], leaf_of_frame, wanted_variance, speech))
    return VocoderFeatures(*streams)


def speak(voice: Voice, labels: Sequence[str], leaves: Leaves, global_variance: bool) -> Floats:
    """Synthesize the labels with predicted durations, and return samples at the voice's rate."""
    durations = predicted_durations(voice, leaves)
    return voice.vocoder.decode(generate(voice, labels, leaves, durations, global_variance))


def trajectory(
    densities: Densities, leaves: Ints, global_variance: Floats | None = None, speech: Bools | None = None
) -> Floats:
    """Return one stream's static values (frames, dimensions), given each frame's leaf. Unvoiced frames are NaN.

    With `global_variance`, the frames of `speech` also vary as much as a natural utterance's do.
    """
    dimensions = densities.means.shape[1] // len(WINDOWS)
    result = np.full((len(leaves), dimensions), np.nan)
    voiced = densities.weights[leaves, 0] > 0.5  # always, in streams other than log F0
    if not voiced.any():
        return result

    by_window = (voiced.sum(), len(WINDOWS), dimensions)
    means = densities.means[leaves[voiced]].reshape(by_window)
    precisions = 1 / densities.variances[leaves[voiced]].reshape(by_window)
    padded = np.pad(voiced, 1)
    beside_gap = ~(padded[:-2] & padded[2:])
    precisions[beside_gap[voiced], 1:] = 0  # a delta across a gap says nothing

    density = TrajectoryDensity.of(means, precisions)
    if global_variance is not None and speech is not None and speech[voiced].sum() > 1:
        result[voiced] = mlpg_with_global_variance(density, global_variance, speech[voiced])
    else:
        result[voiced] = mlpg(density)
    return result
