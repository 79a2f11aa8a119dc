"""From statistics to a voice: tying by monophone or by MDL trees, and the M step."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.formats.questions import Question
from inritsu.hmm.stats import sum_by
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.synth.config import VoiceConfig
from inritsu.synth.example import Example, Statistics, phones_of
from inritsu.synth.streams import DURATION, Densities, Stream
from inritsu.synth.voice import ContextTrees, Forest, Leaves

_LEAF_PHONES = 5  # the least data for a tied duration
_SPREAD_FLOOR = 0.01  # of the squared mean: one utterance, or several alike, show no variance of variances


def monophones(labels: Sequence[str], streams: Sequence[Stream]) -> ContextTrees:
    """A leaf for each phone of the labels, and one for all others, which will get the overall distribution."""
    questions = [Question(f"C-{phone}", (f"*-{phone}+*",)) for phone in sorted(set(phones_of(labels)))]
    # A chain of "no" children. Node 2i - 1 asks question i, and node 2i + 2 is the leaf of phone i.
    question, target = np.full(2 * len(questions) + 1, -1), np.zeros(2 * len(questions) + 1, np.int64)
    for i in range(len(questions)):
        question[max(2 * i - 1, 0)], target[max(2 * i - 1, 0)], target[2 * i + 2] = i, 2 * i + 1, i
    target[-2] = len(questions)
    return ContextTrees(
        questions, {stream.name: Forest((Tree(question, target),) * stream.trees) for stream in streams}
    )


def cluster(
    stream: Stream, stats: Floats, answers: Bools, config: VoiceConfig, roots: Ints | None = None, root_count: int = 1
) -> Tree:
    """The tree of one state, from a row of statistics and of answers for each phone.

    It stops by minimum description length: a split must gain half the logarithm of the data for each new parameter.
    """
    stats = stats.astype(np.float64)
    floor = stream.floor(stats)
    return grow_tree(
        stats,
        answers,
        lambda rows: stream.likelihood(rows, floor),
        min_count=_LEAF_PHONES if stream == DURATION else config.leaf_frames,
        min_gain=config.mdl_factor * stream.parameters / 2 * np.log(stats[:, 0].sum()),
        roots=roots,
        root_count=root_count,
    )


def leaf_totals(forest: Forest, leaves: Ints, stats: Floats) -> Floats:
    return sum_by(stats.reshape(leaves.size, -1), leaves.ravel(), forest.size)


def estimate(
    tying: ContextTrees, streams: Sequence[Stream], utterances: Iterable[tuple[Leaves, Statistics]]
) -> dict[str, Densities]:
    """Sums run in the order given, so the result does not depend on how jobs shared the utterances."""
    totals = {stream.name: np.zeros((tying.forests[stream.name].size, stream.columns)) for stream in streams}
    for leaves, statistics in utterances:
        for name, total in totals.items():
            seen, rows = np.unique(leaves[name].ravel(), return_inverse=True)
            total[seen] += sum_by(statistics[name].reshape(len(rows), -1), rows, len(seen))
    return {stream.name: Densities.estimate(stream, totals[stream.name]) for stream in streams}


def global_variance(examples: Iterable[Example]) -> dict[str, Floats]:
    """How much cepstra and log F0 vary within the speech of an utterance: see `Voice.spread`."""
    variances: Mapping[str, list[Floats]] = {"cepstra": [], "log_f0": []}
    for example in examples:
        for name, rows in variances.items():
            rows.append(np.nanvar(getattr(example.features, name)[example.speech], axis=0))
    spread = {}
    for name, rows in variances.items():
        mean = np.maximum(np.mean(rows, axis=0), 1e-10)
        spread[name] = np.array([mean, np.maximum(np.var(rows, axis=0), _SPREAD_FLOOR * mean**2)])
    return spread
