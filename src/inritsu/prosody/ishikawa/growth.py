"""Section 2.2: growing the network by splitting arcs and nodes, and choosing its size by cross-validation."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.folds import folds
from inritsu.hmm.stats import count_and_sum
from inritsu.prosody.ishikawa.categories import NAMES
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.network import START, TransitionNetwork
from inritsu.prosody.ishikawa.phrases import Phrases

_SUBSETS = np.array(list(product((False, True), repeat=len(NAMES))))  # (64, 6): every set of categories
_FOLDS = 5


class ArcTargets(NamedTuple):
    """Phrases as `TransitionNetwork.walk` takes them, with the values to learn. Each field is (phrases,)."""

    category: Ints
    position: Ints
    last: Bools
    target: Floats  # NaN where it is not known

    @property
    def known(self) -> Bools:
        return np.isfinite(self.target)

    def arcs(self, network: TransitionNetwork) -> Ints:
        return network.walk(self.category, self.position, self.last)

    def squared_error(self, network: TransitionNetwork) -> float:
        return float(np.nansum((network.value[self.arcs(network)] - self.target) ** 2))

    def retrain(self, network: TransitionNetwork, smoothing: float) -> TransitionNetwork:
        return network.retrained(self.arcs(network), self.target, smoothing)


def grow(data: ArcTargets, config: IshikawaConfig) -> Iterator[TransitionNetwork]:
    """Yield the initial network, and then the network after each split, for as long as any arc can be split."""
    mean = float(data.target[data.known].mean()) if data.known.any() else 0.0
    network: TransitionNetwork | None = data.retrain(TransitionNetwork.initial(mean), config.smoothing)
    while network:
        yield network
        network = _split_once(network, data, config)


def _split_once(network: TransitionNetwork, data: ArcTargets, config: IshikawaConfig) -> TransitionNetwork | None:
    """Split the arc with the largest error among those that can be split (steps 2 to 4), or return None."""
    arcs, known = data.arcs(network), data.known
    previous_category = np.roll(data.category, 1)
    residuals = network.value[arcs] - data.target
    errors = np.bincount(arcs[known], residuals[known] ** 2)
    for arc in np.argsort(-errors, kind="stable").tolist():  # step 2
        on_arc = known & (arcs == arc)
        node = network.source(arc)
        splits = []

        moved = _best_division(data.category[on_arc], data.target[on_arc], config.min_phrases)
        if moved is not None:
            splits.append(network.split_arc(arc, moved))  # step 3-A

        moved = _best_division(previous_category[on_arc], data.target[on_arc], config.min_phrases)
        if moved is not None and node != START:
            splits.append(network.split_node(node, moved))  # step 3-B

        if splits:
            retrained = [data.retrain(split, config.smoothing) for split in splits]
            return min(retrained, key=data.squared_error)  # step 4
    return None


def _best_division(category: Ints, target: Floats, min_phrases: int) -> Bools | None:
    """Divide the categories in the two groups that leave the least squared error about their means.

    Return the categories of the smaller group, so that unseen categories stay with the larger one, or None if no
    division helps.
    """
    count, total = count_and_sum(target, category, len(NAMES))
    sizes = _SUBSETS @ count
    all_seen = ~_SUBSETS[:, count == 0].any(axis=1)
    subsets = _SUBSETS[all_seen & (sizes >= min_phrases) & (2 * sizes <= count.sum())]
    if not len(subsets):
        return None
    moved_count, moved_total = subsets @ count, subsets @ total
    kept_count, kept_total = count.sum() - moved_count, total.sum() - moved_total
    # The mean of a part explains total^2 / count of the targets' sum of squares.
    explained = moved_total**2 / moved_count + kept_total**2 / kept_count
    undivided = total.sum() ** 2 / count.sum()
    return subsets[explained.argmax()] if explained.max() > undivided + 1e-9 else None


class ErrorCurves(NamedTuple):
    """Figures 6 and 7: the root mean square error after 0, 1, 2... splits."""

    closed: Floats  # on the training data
    open: Floats  # cross-validated

    @property
    def best_splits(self) -> int:
        return int(self.open.argmin())


# Returns the targets for the phrases of its second argument, learning any corrections from the phrases of its first.
TargetMaker = Callable[[Phrases, Phrases], ArcTargets]


def error_curves(sentences: Sequence[Phrases], targets_of: TargetMaker, config: IshikawaConfig) -> ErrorCurves:
    sizes = config.max_splits + 1
    squared_errors = np.zeros((sizes, 2))  # closed and open
    counts = np.zeros(2)
    for fold in folds(sentences, _FOLDS):
        if not fold.train:
            continue
        training = Phrases.join(fold.train)
        seen, unseen = targets_of(training, training), targets_of(training, Phrases.join(fold.test))
        networks = islice(grow(seen, config), sizes)
        errors = [(seen.squared_error(network), unseen.squared_error(network)) for network in networks]
        squared_errors += errors + errors[-1:] * (sizes - len(errors))  # repeat the last if growth stopped
        counts += [seen.known.sum(), unseen.known.sum()]
    return ErrorCurves(*np.sqrt(squared_errors / np.maximum(counts, 1)).T)


def train_network(
    sentences: Sequence[Phrases], targets_of: TargetMaker, config: IshikawaConfig
) -> tuple[TransitionNetwork, ErrorCurves]:
    """Return the network with the number of splits that cross-validation finds best, and the error curves."""
    curves = error_curves(sentences, targets_of, config)
    training = Phrases.join(sentences)
    *_, network = islice(grow(targets_of(training, training), config), curves.best_splits + 1)
    return network, curves
