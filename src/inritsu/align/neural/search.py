"""The network's posteriors as the scores of the HMM search: a hybrid model, after Bourlard and Morgan."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inritsu.align.config import AlignConfig
from inritsu.align.graph import DecodingGraph, Offers, against_reference, build_graph, too_short
from inritsu.align.neural.model import AcousticModel
from inritsu.arrays import Floats, Ints
from inritsu.hmm.search import viterbi
from inritsu.utterance import Event, Transcript, Utterance, Variant

# Nats against any reading but the likeliest: the network is often sure of a wrong vowel in a new voice.
_MISHEARING = 2.0


class BestPath(NamedTuple):
    graph: DecodingGraph
    path: Ints  # a state of the graph for each 5 ms
    events: tuple[Event, ...] = ()  # events that the search heard as silence

    def utterance(self, duration: float) -> Utterance:
        return self.graph.utterance(self.path, duration).with_events(self.events)

    @property
    def states(self) -> Ints:
        return self.graph.states(self.path)

    @property
    def variants(self) -> list[Variant]:
        """Return the variants of the transcript that the path takes."""
        nodes = (self.graph.nodes[node] for node in np.unique(self.graph.node_of[self.graph.hmm.unit[self.path]]))
        words = {node.word for node in nodes}
        return [variant for first, variant in self.graph.variants.items() if first in words]


def search_graph(
    model: AcousticModel, transcript: Transcript, config: AlignConfig, insertions: Offers | None = None
) -> DecodingGraph:
    """Build the network's decoding graph, with no limit on the length of a phone's edges, which the network hears."""
    config = replace(config, states=5, outer_frames=0, reading_penalty=config.reading_penalty + _MISHEARING)
    return build_graph(transcript, model.states.phones, config, triphones=False, insertions=insertions)


def frame_scores(model: AcousticModel, log_posteriors: Floats, frames: int, config: AlignConfig) -> Floats:
    """Return scaled log likelihoods (frames, outputs) every 5 ms, from log posteriors every 10 ms."""
    coarse = config.network_scale * (log_posteriors - config.prior_weight * model.log_priors)
    padded = np.concatenate([coarse[:1], coarse, coarse[-1:]])
    fine = np.empty((2 * len(coarse), coarse.shape[1]), np.float32)
    fine[0::2] = 0.75 * coarse + 0.25 * padded[:-2]  # each half of a frame is interpolated towards its neighbour
    fine[1::2] = 0.75 * coarse + 0.25 * padded[2:]
    return fine[:frames]


def outputs_of(model: AcousticModel, graph: DecodingGraph) -> Ints:
    """Return the network's output for each state of the graph."""
    return model.states.of_states(graph.contexts[graph.hmm.unit], graph.hmm.position)


def best_path(model: AcousticModel, scores: Floats, graph: DecodingGraph, reference: Ints | None = None) -> BestPath:
    """Find the best path through the graph. `reference`, if given, is the trusted phone of each frame."""
    found = viterbi(graph.hmm, *against_reference(scores, outputs_of(model, graph), graph.allowed(reference)))
    if found is None:
        raise too_short(len(scores))
    return BestPath(graph, found[0])
