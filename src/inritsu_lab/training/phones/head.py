"""The head on the encoder: the small network's shape, with the encoder's features added where it works every 20 ms."""

from collections.abc import Mapping

import torch
from torch import Tensor, nn
from torch.nn import functional

from inritsu_lab.training.phones.network import PhoneStateNetwork

_OUTER, _INNER, _DILATIONS = 160, 288, (1, 2, 1, 3)
_DROPOUT = 0.15


class Head(nn.Module):
    """A network that learns which phone is said from the encoder, and when it starts from the fine spectrum."""

    mean: Tensor
    scale: Tensor

    def __init__(self, outputs: Mapping[str, int], languages: int, mean: Tensor, deviation: Tensor) -> None:
        """Build the head. `outputs` counts each inventory's outputs; `mean` and `deviation` are the encoder's."""
        super().__init__()
        self.register_buffer("mean", mean)
        self.register_buffer("scale", 1 / deviation)
        self.project = nn.Linear(len(mean), _INNER)
        self.body = PhoneStateNetwork(sum(outputs.values()), _OUTER, _INNER, _DILATIONS)
        self.language = nn.Linear(_INNER, languages)

    def forward(self, features: Tensor, encoded: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Return the inventories' logits and the last hidden layer every 10 ms, and language logits every 20 ms."""
        encoded = (encoded - self.mean.to(encoded.dtype)) * self.scale.to(encoded.dtype)
        if self.training:
            encoded = encoded * functional.dropout(torch.ones_like(encoded[:, :1]), _DROPOUT)
        projected = self.project(encoded)
        logits, hidden = self.body(features, projected)
        return logits, hidden, self.language(projected)
