"""Running a bidirectional LSTM over summed embeddings, with numpy. `inritsu_lab.training.text_network` trains it.

For a width W, its parameters are:

| name        | shape                                       |
|-------------|---------------------------------------------|
| `embedding` | (vocabulary, W); row 0 is for the unknown   |
| `input{n}`  | (2, W, 4W) in layer 0, and then (2, 2W, 4W) |
| `state{n}`  | (2, W, 4W)                                  |
| `bias{n}`   | (2, 1, 4W)                                  |
| `output`    | (2W, outputs)                               |

The leading 2 is the direction, forward first. The 4W are the input, forget and output gates, and then the candidate.
"""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.layers import sigmoid

Parameters = dict[str, Floats]


def run(networks: Sequence[Parameters], features: Ints) -> Floats:
    """Return the outputs (networks, steps, outputs) for one sequence, from its embedding numbers (steps, features).

    The networks must be of one shape. They advance together, so several take hardly longer than one.
    """

    def stacked(name: str) -> Floats:
        return np.stack([network[name] for network in networks])

    x = np.stack([network["embedding"][features].sum(axis=1) for network in networks])
    layers = sum(name.startswith("state") for name in networks[0])
    for layer in range(layers):
        x = _layer(x, stacked(f"input{layer}"), stacked(f"state{layer}"), stacked(f"bias{layer}"))
    return x @ stacked("output")


def _layer(x: Floats, input_weights: Floats, state_weights: Floats, bias: Floats) -> Floats:
    """Run one layer, from (networks, steps, inputs) to (networks, steps, 2W).

    The intermediate arrays start with the axes (networks, direction).
    """
    networks, steps, _ = x.shape
    width = state_weights.shape[-2]
    from_input = np.stack([x, x[:, ::-1]], axis=1) @ input_weights + bias
    hidden = np.zeros((networks, 2, 1, width), x.dtype)
    cell = np.zeros_like(hidden)
    outputs = np.empty((networks, 2, steps, width), x.dtype)
    for t in range(steps):
        activations = from_input[:, :, t : t + 1] + hidden @ state_weights
        gates = sigmoid(activations[..., : 3 * width])
        input_gate, forget_gate, output_gate = gates[..., :width], gates[..., width:-width], gates[..., -width:]
        candidate = np.tanh(activations[..., 3 * width :])
        cell = forget_gate * cell + input_gate * candidate
        hidden = output_gate * np.tanh(cell)
        outputs[:, :, t : t + 1] = hidden
    forward, backward = outputs[:, 0], outputs[:, 1]
    return np.concatenate([forward, backward[:, ::-1]], axis=-1)
