"""The E step of re-estimation: align a recording's states under a voice, and gather their statistics."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.synth import hsmm
from inritsu.synth.example import Statistics, VoiceExample
from inritsu.synth.streams import DURATION, STATES, all_streams, with_dynamics
from inritsu.synth.voice import Leaves, Voice

_SLACK = 0.05  # seconds by which a phone may reach beyond the aligner's times
_RUN = 16  # phones scored at a time: all their frames under all their states make one matrix product


class StateAlignment(NamedTuple):
    starts: Ints  # (phones,): the first frame that each phone may take
    occupancy: Sequence[Floats]  # for each phone (states, frames), from that frame on
    durations: Floats  # (phones, states, 2): the expected number of frames, and its expected square
    log_likelihood: float = 0.0

    @property
    def frames(self) -> Ints:
        """The whole frames of each state, (phones, states): at least 1, and ending where the state is expected to."""
        expected_ends = np.cumsum(np.maximum(self.durations[..., 0], 1))
        ends = np.floor(expected_ends + 0.5).astype(np.int64)
        return np.diff(ends, prepend=0).reshape(-1, STATES)


def divide_evenly(example: VoiceExample) -> StateAlignment:
    """Return the initial alignment, which gives each state a fifth of its phone."""
    occupancy = []
    for frames in np.diff(example.edges):
        state_of_frame = ((np.arange(frames) + 0.5) * STATES / frames).astype(int)
        occupancy.append(np.eye(STATES)[:, state_of_frame])
    durations = np.array([phone.sum(axis=1) for phone in occupancy])
    return StateAlignment(example.edges[:-1], occupancy, np.stack([durations, durations**2], axis=-1))


def align(
    voice: Voice, leaves: Leaves, example: VoiceExample, by: Sequence[str] = ("cepstra", "log_f0")
) -> StateAlignment:
    """Align the states by embedded forward-backward over the whole utterance, using the streams named in `by`.

    Aperiodicity is not used: WORLD measures too few bands for its fifteen dimensions to be independent evidence.
    """
    slack = round(_SLACK / example.shift)
    starts = np.maximum(example.edges[:-1] - slack, 0)
    stops = np.minimum(example.edges[1:] + slack, example.edges[-1])
    observations = {name: with_dynamics(getattr(example.features, name)) for name in by}
    scores = np.concatenate([phone.ravel() for phone in _output_scores(voice, leaves, observations, starts, stops)])

    state_windows = np.repeat(np.column_stack([starts, stops]), STATES, axis=0)
    duration, leaf = voice.densities[DURATION.name], leaves[DURATION.name][:, 0]
    found = hsmm.forward_backward(scores, state_windows, duration.means[leaf].ravel(), duration.variances[leaf].ravel())

    by_phone = np.split(found.occupancy, STATES * np.cumsum(stops - starts)[:-1])
    occupancy = [phone.reshape(STATES, -1) for phone in by_phone]
    return StateAlignment(starts, occupancy, found.durations.reshape(-1, STATES, 2), found.log_likelihood)


def _output_scores(
    voice: Voice, leaves: Leaves, observations: Mapping[str, Floats], starts: Ints, stops: Ints
) -> Iterator[Floats]:
    """Yield each phone's log output probabilities (states, frames) from its start to its stop, over all streams."""
    for first in range(0, len(starts), _RUN):
        run = slice(first, first + _RUN)
        low, high = starts[run][0], stops[run][-1]
        by_stream = [
            voice.densities[name].log_likelihood(frames[low:high], leaves[name][run].ravel())
            for name, frames in observations.items()
        ]
        by_phone = np.sum(by_stream, axis=0).T.reshape(-1, STATES, high - low)
        for scores, start, stop in zip(by_phone, starts[run], stops[run], strict=True):
            yield scores[:, start - low : stop - low]


def natural_durations(voice: Voice, leaves: Leaves, example: VoiceExample) -> Ints:
    """Return the recorded frames of each state, (phones, states).

    Only the spectrum is used for aligning, so that F0 can be scored fairly on these durations.
    """
    return align(voice, leaves, example, by=["cepstra"]).frames


def gather(example: VoiceExample, alignment: StateAlignment) -> Statistics:
    """Return the statistics of each phone's own states. The statistics of tied states are sums of these."""
    *frame_streams, _ = all_streams(example.features.cepstra.shape[1])
    statistics: Statistics = {}
    for stream, static in zip(frame_streams, example.features, strict=True):
        moments = stream.moments(with_dynamics(static))
        rows = []
        for start, occupancy in zip(alignment.starts, alignment.occupancy, strict=True):
            rows.append(occupancy @ moments[start : start + occupancy.shape[1]])
        statistics[stream.name] = np.array(rows)

    counts = np.ones((len(alignment.starts), 2))  # a phone is one observation of the stream, and of its only block
    frames, squares = alignment.durations[..., 0], alignment.durations[..., 1]
    statistics[DURATION.name] = np.hstack([counts, frames, squares])[:, None]
    return statistics
