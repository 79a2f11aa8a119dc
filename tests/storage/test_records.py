from dataclasses import dataclass, field
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
import pytest

from inritsu.arrays import Floats
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import StoredAs, from_arrays, to_arrays


class Leaf(NamedTuple):
    values: Floats
    weight: float


@dataclass(frozen=True)
class Names:
    symbols: list[str]


@dataclass(frozen=True)
class Whole:
    language: ClassVar[str] = "ja"

    first: Leaf
    inline: Annotated[Names, StoredAs("")]
    leaves: Annotated[list[Leaf], StoredAs("leaf{}")]
    others: tuple[Leaf, ...]
    by_name: dict[str, Leaf]
    absent: Floats | None
    either: Leaf | Names
    size: int = 7
    added: dict[str, Floats] = field(default_factory=dict)


def leaf(number):
    return Leaf(np.full(2, number, np.float16), number / 4)


def test_a_record_comes_back_from_a_file_with_its_types(tmp_path):
    leaves = [leaf(number) for number in range(12)]
    whole = Whole(
        leaf(1), Names(["a", "ん"]), leaves, (leaf(2),), {"f0": leaf(3)}, None, Names([]), 2, {"x": np.ones(1)}
    )
    save_model(tmp_path / "model.npz", "test", 1, {}, to_arrays(whole))
    arrays = load_model(tmp_path / "model.npz", "test", 1)[1]
    assert {"first.values", "symbols", "leaf11.weight", "others.0.values", "by_name.f0.weight", "size"} < set(arrays)
    assert repr(from_arrays(Whole, arrays, either=Names)) == repr(whole)


def test_a_file_from_before_a_field_was_added_gives_it_its_default():
    arrays = to_arrays(Whole(leaf(1), Names(["a"]), [], (), {}, np.zeros(1), leaf(2), size=2))
    del arrays["size"]
    whole = from_arrays(Whole, arrays, either=Leaf)
    assert (whole.size, whole.added, whole.leaves, whole.absent.tolist()) == (7, {}, [], [0])


def test_the_class_of_a_field_with_a_choice_is_never_guessed():
    with pytest.raises(TypeError, match="either"):
        from_arrays(Whole, to_arrays(Whole(leaf(1), Names([]), [], (), {}, None, leaf(2))))
