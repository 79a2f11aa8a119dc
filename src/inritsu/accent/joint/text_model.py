"""The text score: the average of a linear model and several recurrent models, which err in different places."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from inritsu.accent.config import SHIPPED
from inritsu.accent.joint import linear, recurrent
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_features import BITS, Hashes, extract, mora_features
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import Arrays, load_model, nested, part, save_model

_KIND, _VERSION = "text accent model", 1
FIRST_FEATURE = 1  # embedding 0 is for unknown features


def embedding_numbers(vocabulary: Hashes, features: Hashes) -> Ints:
    """Return the row of the embedding for each of the features, in their shape. The vocabulary is sorted."""
    found = np.minimum(np.searchsorted(vocabulary, features), len(vocabulary) - 1)
    return np.where(vocabulary[found] == features, found + FIRST_FEATURE, 0)


@dataclass(frozen=True)
class TextModel:
    weights: Floats
    vocabulary: Hashes
    networks: list[recurrent.Parameters]
    # The weights of the linear score and the networks' mean, set so that the posteriors are calibrated.
    mix: tuple[float, float]

    def parts(self, lattice: Lattice, states: States) -> Floats:
        """Return each candidate's linear score and its mean score under the networks, as (candidates, 2)."""
        numbers = embedding_numbers(self.vocabulary, mora_features(lattice.utterance))
        by_state = recurrent.run(self.networks, numbers).mean(axis=0)
        return np.column_stack([linear.scores(self.weights, extract(lattice)), states.scores(by_state)])

    def scores(self, lattice: Lattice, states: States | None = None) -> Floats:
        return self.parts(lattice, states or States.of(lattice)) @ self.mix

    def save(self, path: Path) -> None:
        arrays = nested("weights", _packed(self.weights, levels=31)) | {"vocabulary": self.vocabulary}
        for i, network in enumerate(self.networks):
            for name, values in network.items():
                arrays |= nested(f"network{i}.{name}", _packed(values, levels=31 if name == "embedding" else 127))
        header = {"bits": BITS, "mix": self.mix, "networks": [list(network) for network in self.networks]}
        save_model(path, _KIND, _VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "TextModel":
        header, arrays = load_model(path, _KIND, _VERSION)
        networks = [
            {name: _unpacked(part(f"network{i}.{name}", arrays)) for name in names}
            for i, names in enumerate(header["networks"])
        ]
        return TextModel(_unpacked(part("weights", arrays)), arrays["vocabulary"], networks, tuple(header["mix"]))


@cache
def shipped() -> TextModel:
    return TextModel.load(SHIPPED / "text_model.npz")


def _packed(values: Floats, levels: int) -> Arrays:
    """Quantise the values to `levels` steps on either side of zero, so that they compress well."""
    step = max(float(np.abs(values).max()), 1e-9) / levels
    return {"levels": np.rint(values / step).astype(np.int8), "step": np.array(step, np.float32)}


def _unpacked(arrays: Arrays) -> Floats:
    return arrays["levels"] * arrays["step"]
