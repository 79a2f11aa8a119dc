"""Running a bidirectional LSTM over summed embeddings. It needs only numpy; `inritsu.training.text_network` trains it.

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

import numpy as np

from inritsu.arrays import Floats, Ints

Parameters = dict[str, Floats]


def run(parameters: Parameters, features: Ints) -> Floats:
    """The outputs (steps, outputs) for one sequence, from the embedding numbers (steps, features) of each step."""
    x = parameters["embedding"][features].sum(axis=1)
    layers = sum(name.startswith("state") for name in parameters)
    for layer in range(layers):
        x = _layer(x, parameters[f"input{layer}"], parameters[f"state{layer}"], parameters[f"bias{layer}"])
    return x @ parameters["output"]


def _layer(x: Floats, input_weights: Floats, state_weights: Floats, bias: Floats) -> Floats:
    """From (steps, inputs) to (steps, 2W). Both directions advance together, along the first axis of each array."""
    width = state_weights.shape[1]
    from_input = np.stack([x, x[::-1]]) @ input_weights + bias  # (2, steps, 4W)
    hidden = np.zeros((2, width), x.dtype)
    cell = np.zeros((2, width), x.dtype)
    outputs = np.empty((2, len(x), width), x.dtype)
    for t in range(len(x)):
        activations = from_input[:, t] + (hidden[:, None] @ state_weights)[:, 0]
        gates = _sigmoid(activations[:, : 3 * width]).reshape(2, 3, width)
        input_gate, forget_gate, output_gate = gates.swapaxes(0, 1)
        candidate = np.tanh(activations[:, 3 * width :])
        cell = forget_gate * cell + input_gate * candidate
        hidden = output_gate * np.tanh(cell)
        outputs[:, t] = hidden
    forward, backward = outputs
    return np.hstack([forward, backward[::-1]])


def _sigmoid(x: Floats) -> Floats:
    """By way of tanh, which cannot overflow."""
    return 0.5 * np.tanh(0.5 * x) + 0.5
