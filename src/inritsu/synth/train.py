"""From statistics to a voice: tying by monophone or by MDL trees, and the M step."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.formats.questions import Question
from inritsu.hmm.stats import sum_by
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.synth.config import VoiceConfig
from inritsu.synth.example import Statistics, VoiceExample, phones_of
from inritsu.synth.streams import DURATION, Densities, FeatureStream
from inritsu.synth.voice import ContextTrees, Forest, Leaves

_LEAF_PHONES = 5  # the fewest phones in a leaf of the duration tree
_GV_FLOOR = 0.01  # as a share of the squared mean; one utterance, or several alike, show no variance of variances


def monophones(labels: Sequence[str], streams: Sequence[FeatureStream]) -> ContextTrees:
    """Return trees with a leaf for each phone of the labels, and a leaf with the overall distribution for the rest."""
    phones = sorted(set(phones_of(labels)))
    questions = [Question(f"C-{phone}", (f"*-{phone}+*",)) for phone in phones]
    tree = _chain(len(questions))
    return ContextTrees(questions, {stream.name: Forest((tree,) * stream.trees) for stream in streams})


def _chain(questions: int) -> Tree:
    """Return a tree that asks each question in turn. "Yes" to question i ends in leaf i, and no "yes" in the last."""
    question = np.full(2 * questions + 1, -1)
    target = np.zeros(2 * questions + 1, np.int64)
    node = 0
    for asked in range(questions):
        no_child, yes_child = 2 * asked + 1, 2 * asked + 2
        question[node] = asked
        target[node] = no_child
        target[yes_child] = asked
        node = no_child
    target[node] = questions
    return Tree(question, target)


def cluster(
    stream: FeatureStream,
    stats: Floats,
    answers: Bools,
    config: VoiceConfig,
    roots: Ints | None = None,
    root_count: int = 1,
) -> Tree:
    """Cluster one state's contexts, from its statistics (phones, columns) and the answers (phones, questions).

    It stops by minimum description length, after Shinoda and Watanabe, "MDL-based context-dependent subword modeling
    for speech recognition": a split must gain half the logarithm of the amount of data for each new parameter.
    """
    stats = stats.astype(np.float64)
    occupancy = stats[:, 0].sum()
    return grow_tree(
        stats,
        answers,
        partial(stream.likelihood, floor=stream.floor(stats)),
        min_count=_LEAF_PHONES if stream == DURATION else config.leaf_frames,
        min_gain=config.mdl_factor * stream.parameters / 2 * np.log(occupancy),
        roots=roots,
        root_count=root_count,
    )


def leaf_totals(forest: Forest, leaves: Ints, stats: Floats) -> Floats:
    """Sum the statistics (phones, trees, columns) by their leaves (phones, trees), giving (leaves, columns)."""
    return sum_by(stats.reshape(leaves.size, -1), leaves.ravel(), forest.size)


def estimate(
    tying: ContextTrees, streams: Sequence[FeatureStream], utterances: Iterable[tuple[Leaves, Statistics]]
) -> dict[str, Densities]:
    """Estimate each stream's distributions: the M step.

    Sums run in the order given, so the result does not depend on how jobs shared the utterances.
    """
    totals = {stream.name: np.zeros((tying.forests[stream.name].size, stream.columns)) for stream in streams}
    for leaves, statistics in utterances:
        for name, total in totals.items():
            visited, rank = np.unique(leaves[name].ravel(), return_inverse=True)
            by_state = statistics[name].reshape(len(rank), -1)
            total[visited] += sum_by(by_state, rank, len(visited))
    return {stream.name: Densities.estimate(stream, totals[stream.name]) for stream in streams}


def global_variance(examples: Iterable[VoiceExample]) -> dict[str, Floats]:
    """Return how much cepstra and log F0 vary within an utterance's speech, as `Voice.global_variance` holds it."""
    variances: Mapping[str, list[Floats]] = {"cepstra": [], "log_f0": []}
    for example in examples:
        for name, of_utterances in variances.items():
            frames = getattr(example.features, name)[example.speech]
            of_utterances.append(np.nanvar(frames, axis=0))
    gaussians = {}
    for name, of_utterances in variances.items():
        mean = np.maximum(np.mean(of_utterances, axis=0), 1e-10)
        variance = np.maximum(np.var(of_utterances, axis=0), _GV_FLOOR * mean**2)
        gaussians[name] = np.array([mean, variance])
    return gaussians
