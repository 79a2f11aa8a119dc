"""Grouping clips by voice, into a given number of speakers or into as many as there seem to be."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.speakers.embedding import unit

_HALF_RELIABLE = 0.8  # seconds of speech whose embedding is half voice and half chance
_FINE_CUT, _COARSE_CUT, _SPARE = 0.85, 0.4, 30  # the tree is cut finely, but into few more groups than a coarse cut has
_LEAST_SECONDS = 5.0  # of speech that a speaker has
_OUTSIDER = 0.2  # a group with less is a speaker all the same if its similarity to every other is below this
_ONE_SPEAKER = 0.95  # the likeness from which two groups are one speaker
_DOUBT, _ENOUGH = 0.5, 9  # likeness that is added for a group of one clip, and clips beyond which it falls no further
_USUAL_COHESION, _USUAL_PAIRS = 0.8, 0.5  # the prior of a group's cohesion, and its weight in pairs of clips
_LEAST_COHESION = 0.65  # or a very loose group would be like any other
_MOST_CLIPS = 2000  # in the tree. The others join the nearest speaker
_ROUNDS = 5


class Clips(NamedTuple):
    embeddings: Floats  # (clips, dimensions), unit vectors
    seconds: Floats  # of speech in each

    def only(self, which: Bools | Ints) -> "Clips":
        return Clips(self.embeddings[which], self.seconds[which])

    @property
    def reliability(self) -> Floats:
        return reliability(self.seconds)

    @property
    def centre(self) -> Floats:
        """The mean embedding, scaled so that the product of two centres does not depend on how short the clips are."""
        return self.reliability @ self.embeddings / np.sum(self.reliability**2)

    @property
    def cohesion(self) -> float:
        """The mean similarity of two different clips, on the scale of `similarity`."""
        weights = self.reliability**2
        total = self.reliability @ self.embeddings
        products, pairs = total @ total - weights.sum(), weights.sum() ** 2 - weights @ weights
        return float(
            np.clip((products + _USUAL_COHESION * _USUAL_PAIRS) / (pairs + _USUAL_PAIRS), _LEAST_COHESION, 1.2)
        )


def reliability(seconds: Floats) -> Floats:
    """Return the correlation between the embedding of so much speech and that of a great deal."""
    return np.sqrt(seconds / (seconds + _HALF_RELIABLE))


def similarity(first: Clips, second: Clips) -> float:
    """Return about 0 for unlike voices, and up to about 1 for one voice on one microphone."""
    return float(first.centre @ second.centre)


def group(clips: Clips, count: int | None = None, one_speaker: float = _ONE_SPEAKER) -> Ints:
    """Return the number of each clip's speaker. Speakers are numbered from 0 in the order in which they first talk.

    Agglomerative clustering gives too many groups. The most alike are then joined, and clips may move after each join.
    With no `count`, joining stops once no two groups have the likeness `one_speaker`.
    """
    if len(clips.seconds) == 1 or count == 1:
        return np.zeros(len(clips.seconds), int)
    sample = clips.only(np.unique(np.linspace(0, len(clips.seconds) - 1, _MOST_CLIPS).astype(int)))
    groups = _without_strays(sample, _first_groups(sample, count), count)
    while groups.max() + 1 > (count or 1):
        likeness = _likeness(sample, groups)
        first, second = np.unravel_index(likeness.argmax(), likeness.shape)
        if count is None and likeness[first, second] < one_speaker:
            break
        groups = _refined(sample, _numbered(np.where(groups == second, first, groups)))
    if len(groups) < len(clips.seconds):
        groups = (clips.embeddings @ unit(_centres(sample, groups)).T).argmax(axis=1)
    return _numbered(groups)


def _first_groups(clips: Clips, count: int | None) -> Ints:
    from scipy.cluster import hierarchy  # slow to import

    scaled = clips.embeddings / clips.reliability[:, None]
    distances = np.maximum(1 - scaled @ scaled.T, 0)[np.triu_indices(len(scaled), 1)]
    tree = hierarchy.linkage(distances, "average")
    fine, coarse = (len(scaled) - int(np.sum(tree[:, 2] < 1 - cut)) for cut in (_FINE_CUT, _COARSE_CUT))
    wanted = max(min(fine, coarse + _SPARE), 2 * (count or 0))
    if wanted >= len(scaled):
        return np.arange(len(scaled))
    tree[:, 2] = np.arange(len(tree))  # so that joins at one distance, as of copies, are not cut together
    return _numbered(hierarchy.fcluster(tree, wanted, "maxclust"))


def _without_strays(clips: Clips, groups: Ints, count: int | None) -> Ints:
    """Give the clips of each group that has too little speech to be a speaker to the nearest of the other groups."""
    seconds, centres = np.bincount(groups, clips.seconds), _centres(clips, groups)
    kept: list[int] = []
    for number in np.argsort(-seconds, kind="stable"):
        is_outsider = seconds[number] >= _HALF_RELIABLE * 2 and np.all(centres[kept] @ centres[number] < _OUTSIDER)
        if len(kept) < (count or 1) or (is_outsider and not count) or _is_large(groups == number, seconds[number]):
            kept.append(number)
    nearest = np.array(kept)[(clips.embeddings @ unit(centres[kept]).T).argmax(axis=1)]
    return _refined(clips, _numbered(np.where(np.isin(groups, kept), groups, nearest)))


def _is_large(members: Bools, seconds: float) -> bool:
    return members.sum() >= 2 and seconds >= _LEAST_SECONDS


def _refined(clips: Clips, groups: Ints) -> Ints:
    """Move each clip to the group whose other clips it is most like, as k-means does, but empty no group."""
    weighted, rows = clips.embeddings * clips.reliability[:, None], np.arange(len(groups))
    for _ in range(_ROUNDS):
        sums = np.eye(groups.max() + 1)[groups].T @ weighted
        scores = clips.embeddings @ unit(sums).T
        own = np.sum(clips.embeddings * unit(sums[groups] - weighted), axis=1)
        scores[rows, groups] = np.where(np.bincount(groups)[groups] > 1, own, np.inf)
        moved = scores.argmax(axis=1)
        moved = np.where(np.isin(groups, moved), moved, groups)
        if np.array_equal(moved, groups) or len(np.unique(moved)) <= groups.max():
            break
        groups = moved
    return groups


def _centres(clips: Clips, groups: Ints) -> Floats:
    return np.array([clips.only(groups == number).centre for number in range(groups.max() + 1)])


def _likeness(clips: Clips, groups: Ints) -> Floats:
    """Return how much each two groups seem to be one speaker, with minus infinity for a group and itself.

    Their similarity counts for more if their own clips differ widely, as those of several sessions or characters do,
    and a group of few clips gets the benefit of the doubt.
    """
    own = [clips.only(groups == number) for number in range(groups.max() + 1)]
    scaled = np.array([one.centre / one.cohesion for one in own])
    doubt = _DOUBT / np.minimum(np.bincount(groups, clips.reliability**2), _ENOUGH)
    likeness = scaled @ scaled.T
    likeness += (likeness > _OUTSIDER) * (doubt + doubt[:, None])
    return np.where(np.eye(len(own), dtype=bool), -np.inf, likeness)


def _numbered(groups: Ints) -> Ints:
    """Number the groups from 0 in the order of their first clips.

    >>> _numbered(np.array([7, 2, 7, 4])).tolist()
    [0, 1, 0, 2]
    """
    _, first, inverse = np.unique(groups, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse]
