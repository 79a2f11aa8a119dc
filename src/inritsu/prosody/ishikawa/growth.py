"""Section 2.2: growing the network by splitting arcs and nodes, and choosing its size by cross-validation."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.folds import folds
from inritsu.prosody.ishikawa.categories import NAMES
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.network import TransitionNetwork
from inritsu.prosody.ishikawa.phrases import Phrases

_SUBSETS = np.array(list(product((False, True), repeat=len(NAMES))))
_FOLDS = 5


class ArcTargets(NamedTuple):
    """Phrases as `TransitionNetwork.walk` takes them, and what their arcs should give: NaN where that is not known."""

    category: Ints
    position: Ints
    last: Bools
    target: Floats

    def arcs(self, network: TransitionNetwork) -> Ints:
        return network.walk(self.category, self.position, self.last)

    def squared_error(self, network: TransitionNetwork) -> float:
        return float(np.nansum((network.value[self.arcs(network)] - self.target) ** 2))


def grow(examples: ArcTargets, config: IshikawaConfig) -> Iterator[TransitionNetwork]:
    """The initial network, then the network after each split, for as long as any arc can be split."""

    def trained(network: TransitionNetwork) -> TransitionNetwork:
        return network.retrained(examples.arcs(network), examples.target, config.smoothing)

    known = np.isfinite(examples.target)
    network = trained(TransitionNetwork.initial(float(examples.target[known].mean()) if known.any() else 0.0))
    before = np.roll(examples.category, 1)
    while True:
        yield network
        arcs = examples.arcs(network)
        errors = np.bincount(arcs[known], (network.value[arcs] - examples.target)[known] ** 2)
        for arc in np.argsort(-errors, kind="stable").tolist():
            rows, node, splits = known & (arcs == arc), network.source(arc), []
            if (moved := _best_division(examples.category[rows], examples.target[rows], config)) is not None:
                splits.append(trained(network.split_arc(arc, moved)))
            if node and (moved := _best_division(before[rows], examples.target[rows], config)) is not None:
                splits.append(trained(network.split_node(node, moved)))
            if splits:
                network = min(splits, key=examples.squared_error)
                break
        else:
            return


def _best_division(category: Ints, target: Floats, config: IshikawaConfig) -> Bools | None:
    """Of all ways to part the categories in two, the one that leaves the least error. Unseen ones join the larger."""
    count, total = (np.bincount(category, target**power, len(NAMES)) for power in (0, 1))
    moved, moved_total = _SUBSETS @ count, _SUBSETS @ total
    allowed = (moved >= config.min_phrases) & (2 * moved <= count.sum()) & ~_SUBSETS[:, count == 0].any(axis=1)
    if not allowed.any():
        return None
    moved, moved_total = moved[allowed], moved_total[allowed]
    gain = moved_total**2 / moved + (total.sum() - moved_total) ** 2 / (count.sum() - moved)
    return _SUBSETS[allowed][gain.argmax()] if gain.max() > total.sum() ** 2 / count.sum() + 1e-9 else None


class Curves(NamedTuple):
    """Root mean square error by the number of splits."""

    closed: Floats  # on the training data
    open: Floats  # cross-validated

    @property
    def best(self) -> int:
        return int(self.open.argmin())


Preparation = Callable[[Phrases, Phrases], ArcTargets]  # from the phrases to learn from, and those to make examples of


def error_curves(sentences: Sequence[Phrases], prepare: Preparation, config: IshikawaConfig) -> Curves:
    errors, counts = np.zeros((config.max_splits + 1, 2)), np.zeros(2)
    for rest, held in folds(sentences, _FOLDS) if len(sentences) > 1 else ():
        training = Phrases.join(rest)
        both = prepare(training, training), prepare(training, Phrases.join(held))
        networks = islice(grow(both[0], config), config.max_splits + 1)
        found = [[examples.squared_error(network) for examples in both] for network in networks]
        errors += np.pad(found, ((0, len(errors) - len(found)), (0, 0)), mode="edge")
        counts += [np.isfinite(examples.target).sum() for examples in both]
    return Curves(*np.sqrt(errors / np.maximum(counts, 1)).T)


def train_network(
    sentences: Sequence[Phrases], prepare: Preparation, config: IshikawaConfig
) -> tuple[TransitionNetwork, Curves]:
    """The network with the number of splits that cross-validation finds best."""
    curves, training = error_curves(sentences, prepare, config), Phrases.join(sentences)
    *_, network = islice(grow(prepare(training, training), config), curves.best + 1)
    return network, curves
