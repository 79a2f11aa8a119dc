"""The network of phone states: residual dilated convolutions every 20 ms, between two layers every 10 ms."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn import functional

from inritsu.align.neural.features import BANDS

_OUTER, _INNER = 128, 208  # channels every 10 ms, and every 20 ms
_DILATIONS = (1, 2, 3, 1, 2, 4, 6)  # with the outer layers, each output hears 0.4 s to either side
_DROPOUT = 0.1


class Convolution(nn.Module):
    """A convolution over time on (batch, frames, channels), written as a matrix product, which is fastest on a CPU."""

    def __init__(self, inputs: int, outputs: int, width: int = 3, dilation: int = 1) -> None:
        super().__init__()
        self.linear = nn.Linear(width * inputs, outputs)
        self.span, self.dilation = (width - 1) * dilation, dilation

    def forward(self, x: Tensor) -> Tensor:
        padded = functional.pad(x, (0, 0, self.span // 2, self.span // 2))
        taps = [padded[:, shift : (shift - self.span) or None] for shift in range(0, self.span + 1, self.dilation)]
        return self.linear(torch.cat(taps, dim=-1))


class PhoneStateNetwork(nn.Module):
    def __init__(
        self, outputs: int, outer: int = _OUTER, inner: int = _INNER, dilations: Sequence[int] = _DILATIONS
    ) -> None:
        super().__init__()
        self.first = Convolution(BANDS, outer, width=5)
        self.down = nn.Linear(2 * outer, inner)
        self.norms = nn.ModuleList(nn.LayerNorm(inner) for _ in range(len(dilations) + 1))
        self.blocks = nn.ModuleList(Convolution(inner, inner, dilation=dilation) for dilation in dilations)
        self.up = nn.Linear(inner, 2 * outer)
        self.last = Convolution(outer, outer)
        self.last_norm = nn.LayerNorm(outer)
        self.output = nn.Linear(outer, outputs)

    def forward(self, features: Tensor, context: Tensor | None = None) -> tuple[Tensor, Tensor]:
        """Return the logits and the last hidden layer, for features (batch, an even number of frames, BANDS).

        `context` is what else is known of each 20 ms.
        """
        batch, outer = features.shape[0], self.output.in_features
        fine = functional.relu(self.first(features))
        coarse = self.down(fine.reshape(batch, -1, 2 * outer))
        if context is not None:
            coarse = coarse + context
        for norm, block in zip(self.norms, self.blocks, strict=False):
            coarse = coarse + functional.relu(block(self._dropped(norm(coarse))))
        fine = fine + self.up(self.norms[-1](coarse)).reshape(batch, -1, outer)
        hidden = self.last_norm(functional.relu(self.last(functional.relu(fine))))
        return self.output(hidden), hidden

    def inner_layers(self) -> list[nn.Linear]:
        return [self.down, self.up, self.last.linear, *(block.linear for block in self.blocks)]

    def _dropped(self, x: Tensor) -> Tensor:
        """Apply dropout to whole channels, since neighbouring frames would stand in for single dropped values."""
        return x * functional.dropout(torch.ones_like(x[:, :1]), _DROPOUT) if self.training else x
