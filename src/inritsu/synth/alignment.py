"""Where a recording's states lie under a voice, and the statistics that follow: the E step of re-estimation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.synth import hsmm
from inritsu.synth.example import Example, Statistics
from inritsu.synth.streams import DURATION, STATES, all_streams, with_dynamics
from inritsu.synth.voice import Leaves, Voice

_SLACK = 0.05  # seconds by which a phone may reach beyond the aligner's times
_RUN = 16  # phones scored at a time: every frame of the run under every state of it, so that it is one product


class Alignment(NamedTuple):
    starts: Ints  # for each phone, the first frame that it may take
    occupancy: Sequence[Floats]  # for each phone, by state and frame from there
    durations: Floats  # by phone and state: the expected number of frames, and its expected square
    log_likelihood: float = 0.0

    @property
    def frames(self) -> Ints:
        """Whole durations by phone and state, each at least 1, that end where the states are expected to."""
        ends = np.floor(np.cumsum(np.maximum(self.durations[..., 0], 1)) + 0.5).astype(np.int64)
        return np.diff(ends, prepend=0).reshape(-1, STATES)


def divide_evenly(example: Example) -> Alignment:
    """The alignment to start from: a fifth of each phone for each state."""
    occupancy = [np.eye(STATES)[:, ((np.arange(n) + 0.5) * STATES / n).astype(int)] for n in np.diff(example.edges)]
    frames = np.array([phone.sum(axis=1) for phone in occupancy])
    return Alignment(example.edges[:-1], occupancy, np.stack([frames, frames**2], axis=-1))


def align(voice: Voice, leaves: Leaves, example: Example, by: Sequence[str] = ("cepstra", "log_f0")) -> Alignment:
    """Over the whole utterance, on the evidence of the streams `by`.

    Aperiodicity has no say: WORLD measures too few bands for its fifteen dimensions to be independent evidence.
    """
    slack = round(_SLACK / example.shift)
    starts = np.maximum(example.edges[:-1] - slack, 0)
    stops = np.minimum(example.edges[1:] + slack, example.edges[-1])
    observations = {name: with_dynamics(getattr(example.features, name)) for name in by}
    scores = []
    for first in range(0, len(starts), _RUN):
        run = slice(first, first + _RUN)
        low, high = starts[first], stops[run][-1]
        block = np.add.reduce(
            [
                voice.densities[name].log_likelihood(observations[name][low:high], leaves[name][run].ravel())
                for name in by
            ]
        )
        by_phone = block.T.reshape(-1, STATES, high - low)
        scores += [own[:, a:b].ravel() for own, a, b in zip(by_phone, starts[run] - low, stops[run] - low, strict=True)]
    stay, rows = voice.densities[DURATION.name], leaves[DURATION.name][:, 0]
    windows = np.repeat(np.column_stack([starts, stops]), STATES, axis=0)
    found = hsmm.forward_backward(
        np.concatenate(scores), windows, stay.means[rows].ravel(), stay.variances[rows].ravel()
    )
    occupancy = [own.reshape(STATES, -1) for own in np.split(found.occupancy, STATES * np.cumsum(stops - starts)[:-1])]
    return Alignment(starts, occupancy, found.durations.reshape(-1, STATES, 2), found.log_likelihood)


def natural_durations(voice: Voice, leaves: Leaves, example: Example) -> Ints:
    """The frames of each state in the recording. Only the spectrum decides, so that F0 can be scored on them."""
    return align(voice, leaves, example, by=["cepstra"]).frames


def gather(example: Example, alignment: Alignment) -> Statistics:
    """The statistics of each phone's own states. Any tying's are sums of these."""
    statistics = {}
    streams = all_streams(example.features.cepstra.shape[1])
    phones = list(zip(alignment.starts, alignment.occupancy, strict=True))
    for stream, static in zip(streams, example.features, strict=False):
        moments = stream.moments(with_dynamics(static))
        statistics[stream.name] = np.array([own @ moments[start : start + own.shape[1]] for start, own in phones])
    stays = np.hstack([np.ones((len(phones), 2)), alignment.durations[..., 0], alignment.durations[..., 1]])
    return statistics | {DURATION.name: stays[:, None]}
