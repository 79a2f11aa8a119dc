"""The transforms that make a speaker's cepstra look like everyone else's."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.hmm.adaptation import apply_affine
from inritsu.signal.cepstra import CepstrumConfig, cmvn_affine, cmvn_stats, warp_matrix
from inritsu.storage.models import load_model, save_model

_KIND, _VERSION = "speaker's transforms", 1


@dataclass(frozen=True)
class Speaker:
    cepstral: Floats  # affine: the warp, then mean and variance normalisation
    warp: float = 1.0  # the warp of the frequency axis (VTLN)
    fmllr: Floats | None = None  # affine, of the features
    mllr: Floats | None = None  # affine, of the model's means

    @staticmethod
    def warped(warp: float, cepstra: Sequence[Floats], config: CepstrumConfig) -> "Speaker":
        matrix = warp_matrix(warp, config)
        normalise = cmvn_affine(cmvn_stats(np.concatenate(cepstra) @ matrix))
        return Speaker(np.vstack([matrix @ normalise[:-1], normalise[-1]]), warp)

    def normalise(self, cepstra: Floats) -> Floats:
        return apply_affine(self.cepstral, cepstra)

    def unadapted(self) -> "Speaker":
        """Return the speaker without fMLLR and MLLR, which hold only for one model."""
        return replace(self, fmllr=None, mllr=None)

    def save(self, path: Path) -> None:
        values = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "warp"}
        save_model(path, _KIND, _VERSION, {"warp": self.warp}, {k: v for k, v in values.items() if v is not None})

    @staticmethod
    def load(path: Path) -> "Speaker":
        header, arrays = load_model(path, _KIND, _VERSION)
        return Speaker(warp=header["warp"], **arrays)
