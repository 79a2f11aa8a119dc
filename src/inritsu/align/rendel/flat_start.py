"""Monophones from nothing but transcripts, by Baum-Welch with annealing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from inritsu.align.phones import PhoneSet
from inritsu.align.rendel.adaptation import AlignmentExample
from inritsu.align.rendel.model import ANY, GmmHmm, Tying
from inritsu.align.rendel.speaker import Speaker
from inritsu.arrays import Floats
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.search import forward_backward
from inritsu.hmm.stats import sum_by, with_moments
from inritsu.hmm.topology import POSITIONS
from inritsu.hmm.tree import Tree
from inritsu.parallel import Map
from inritsu.signal.cepstra import CepstrumConfig, delta_matrix, splice

_DELTA_REACH = 1  # short deltas keep boundaries sharp
_SCALES = (0.03, 0.2)  # the scale of the log likelihoods, from the first iteration to the last
_TIED_SHARE = 0.3  # the share of the iterations in which a phone's states are tied, to learn its place before its shape
_PHONE_PRIOR = 10.0  # the weight, in frames, of the whole phone in each of its states
_SHARED_VARIANCE = 5000.0  # the shared variance's weight in frames: broad states would swallow their neighbours


def flat_start(
    examples: Sequence[AlignmentExample],
    speakers: Mapping[str, Speaker],
    phones: PhoneSet,
    cepstra: CepstrumConfig,
    iterations: int,
    map_: Map,
) -> GmmHmm:
    count = len(phones.symbols) * POSITIONS
    own = np.where(phones.is_silence, 0, np.arange(len(phones.symbols)))
    tying = Tying(phones, own[:, None] * POSITIONS + np.arange(POSITIONS), Tree(np.full(count, -1), np.arange(count)))
    projection, reach = delta_matrix(cepstra.cepstra, _DELTA_REACH), 2 * _DELTA_REACH
    features = [
        splice(speakers[example.speaker].normalise(example.cepstra), reach) @ projection for example in examples
    ]
    classes = [tying.of_states(example.graph) for example in examples]

    # All speech starts alike, and silence as the quietest tenth of the frames.
    threshold = np.quantile(np.concatenate([f[:, 0] for f in features]), 0.1)
    speech, silence = np.sum([sum_by(with_moments(f), (f[:, 0] <= threshold) * 1, 2) for f in features], axis=0)
    stats = np.array([silence] * POSITIONS + [speech] * (count - POSITIONS))
    durations = np.ones((len(phones.symbols), 2))
    model = GmmHmm(cepstra, tying, projection, reach, Mixtures.from_stats(stats, _PHONE_PRIOR), durations)

    def expected_stats(job: tuple[int, GmmHmm, float]) -> Floats:
        i, model, scale = job
        graph, known = examples[i].graph, classes[i] != ANY
        scores = model.scores(features[i], classes[i], scale, graph.allowed(examples[i].reference))
        if (found := forward_backward(graph.hmm, *scores)) is None:
            return np.zeros_like(stats)
        return sum_by((found[0].T @ with_moments(features[i]))[known], classes[i][known], count)

    for iteration, scale in enumerate(np.geomspace(*_SCALES, iterations)):
        total = sum(map_(expected_stats, [(i, model, scale) for i in range(len(examples))]), np.zeros_like(stats))
        if not total.any():
            continue
        by_phone = total.reshape(-1, POSITIONS, total.shape[1])
        whole = by_phone.sum(axis=1, keepdims=True)
        if iteration < _TIED_SHARE * iterations:
            by_phone[:] = whole / POSITIONS
        else:
            by_phone += _PHONE_PRIOR * whole / np.maximum(whole[..., :1], 1e-6)
        model = replace(model, mixtures=Mixtures.from_stats(total, _SHARED_VARIANCE))
    return model


def with_found_classes(model: GmmHmm) -> GmmHmm:
    """Add phone classes, clustered by sound, to a monophone model whose phone set has unclassified phones."""
    phones = model.tying.phones
    if not phones.members("unclassified"):
        return model
    scaled = (model.mixtures.means / np.sqrt(model.mixtures.variances.mean(axis=0)))[:, : model.cepstra.cepstra]
    sounds = scaled.reshape(len(phones.symbols), POSITIONS, -1)[:, 1:-1].mean(axis=1)
    speech = {symbol: sounds[i] for i, symbol in enumerate(phones.symbols) if i > 2 and not phones.is_silence[i]}
    return replace(model, tying=replace(model.tying, phones=phones.with_clusters(speech)))
