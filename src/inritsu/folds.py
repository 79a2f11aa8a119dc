"""Cross-validation: the one way in which items are dealt into folds."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class Fold(NamedTuple, Generic[T]):
    """The items to train on and the items to test on, each in their original order."""

    train: list[T]
    test: list[T]


def folds(items: Iterable[T], count: int, group: Callable[[T], int] | None = None) -> list[Fold[T]]:
    """Deal the items into `count` folds in turn, so that each is tested once. No fold has nothing to test.

    >>> [fold.test for fold in folds("abcde", 2)]
    [['a', 'c', 'e'], ['b', 'd']]

    Items that must not be parted, such as one speaker's, are given the same number by `group`, and are dealt by that:

    >>> folds(["a1", "b1", "a2", "b2"], 2, group=lambda item: "ab".index(item[0]))[0]
    Fold(train=['b1', 'b2'], test=['a1', 'a2'])
    """
    items = list(items)
    numbers = range(len(items)) if group is None else map(group, items)
    dealt = [number % count for number in numbers]
    return [_hold_out(items, dealt, fold) for fold in sorted(set(dealt))]


def fold_of(name: str, count: int) -> int:
    """Return a fold that depends only on `name`, and so is the same in any corpus and in any run.

    >>> fold_of("雨が降る", 5) == fold_of("雨が降る", 5) < 5
    True
    """
    return zlib.crc32(name.encode()) % count


def _hold_out(items: Sequence[T], dealt: Sequence[int], held: int) -> Fold[T]:
    train = [item for item, fold in zip(items, dealt, strict=True) if fold != held]
    test = [item for item, fold in zip(items, dealt, strict=True) if fold == held]
    return Fold(train, test)
