"""A bidirectional LSTM over summed embeddings, with its gradient. It is small enough to need only numpy."""

from collections.abc import Callable, Sequence

import numpy as np

from inritsu.arrays import Floats, Ints

Parameters = dict[str, Floats]
_Backward = Callable[[Floats], Floats]  # from the gradient of a layer's output to that of its input


def initial(vocabulary: int, width: int, layers: int, outputs: int, rng: np.random.Generator) -> Parameters:
    def matrix(*shape: int) -> Floats:
        return rng.normal(0, shape[-2] ** -0.5, shape)

    parameters = {"embedding": rng.normal(0, 0.05, (vocabulary, width)), "output": 0.1 * matrix(2 * width, outputs)}
    for layer in range(layers):  # the first axis is the direction
        parameters[f"input{layer}"] = matrix(2, 2 * width if layer else width, 4 * width)
        parameters[f"state{layer}"] = matrix(2, width, 4 * width)
        parameters[f"bias{layer}"] = np.tile(np.repeat([0.0, 1.0, 0.0, 0.0], width), (2, 1, 1))  # start by remembering
    return {name: value.astype(np.float32) for name, value in parameters.items()}


def run(
    parameters: Parameters, sequences: Sequence[Ints], dropout: float = 0.0, rng: np.random.Generator | None = None
) -> tuple[list[Floats], Callable[[Sequence[Floats]], Parameters]]:
    """The outputs for each sequence, and a function from their gradients to those of the parameters.

    A sequence has a row of embedding numbers for each step. Number 0 stands for anything unknown.
    """
    lengths = np.array([len(sequence) for sequence in sequences])
    steps = np.arange(lengths.max())[:, None]
    real = steps < lengths
    mirror = (np.where(real, lengths - 1 - steps, steps), np.arange(len(lengths)))  # reverses each, padding last
    ids = np.zeros((*real.shape, sequences[0].shape[1]), np.int64)
    ids.transpose(1, 0, 2)[real.T] = np.concatenate(sequences)
    gradients: Parameters = {}
    tape: list[_Backward] = []

    def dropped(x: Floats) -> Floats:
        if rng is None:
            return x
        keep = ((rng.random(x.shape, np.float32) >= dropout) / np.float32(1 - dropout)).astype(x.dtype)
        tape.append(lambda gradient: gradient * keep)
        return x * keep

    x = dropped(parameters["embedding"][ids].sum(axis=2))
    for layer in range(sum(name.startswith("state") for name in parameters)):
        x, back = _layer(parameters, str(layer), x, mirror, gradients)
        tape.append(back)
        x = dropped(x)
    y = x @ parameters["output"]

    def backward(of_outputs: Sequence[Floats]) -> Parameters:
        gradient: Floats = np.zeros_like(y)
        gradient.transpose(1, 0, 2)[real.T] = np.concatenate(of_outputs)
        gradients["output"] = x[real].T @ gradient[real]
        gradient = gradient @ parameters["output"].T
        for back in reversed(tape):
            gradient = back(gradient)
        gradients["embedding"] = _scatter(ids[real], gradient[real], len(parameters["embedding"]))
        return gradients

    return [y[:length, i] for i, length in enumerate(lengths)], backward


def _scatter(ids: Ints, rows: Floats, size: int) -> Floats:
    from scipy.sparse import csc_array  # only training pays for this import

    starts = np.arange(len(ids) + 1) * ids.shape[1]
    return csc_array((np.ones(ids.size, rows.dtype), ids.ravel(), starts), (size, len(ids))) @ rows


def _layer(
    parameters: Parameters, layer: str, x: Floats, mirror: tuple[Ints, Ints], gradients: Parameters
) -> tuple[Floats, _Backward]:
    """Both directions at once, on arrays of direction by step by sequence by unit."""
    w, u, bias = (parameters[name + layer] for name in ("input", "state", "bias"))
    steps, batch, width = len(x), x.shape[1], u.shape[1]
    both = np.stack([x, x[mirror]]).reshape(2, steps * batch, -1)
    gates = (both @ w + bias).reshape(2, steps, batch, 4 * width)
    hidden, cell = np.zeros((2, 2, steps + 1, batch, width), x.dtype)
    enter, forget, leave, news = np.split(gates, 4, axis=-1)
    half = np.repeat([0.5, 0.5, 0.5, 1.0], width).astype(x.dtype)  # the logistic function is tanh(x / 2) / 2 + 1 / 2
    for t in range(steps):
        gates[:, t] = np.tanh((gates[:, t] + hidden[:, t] @ u) * half) * half + (1 - half)
        cell[:, t + 1] = forget[:, t] * cell[:, t] + enter[:, t] * news[:, t]
        hidden[:, t + 1] = leave[:, t] * np.tanh(cell[:, t + 1])

    def backward(gradient: Floats) -> Floats:
        of_hidden = np.stack([gradient[..., :width], gradient[..., width:][mirror]])
        squashed = np.tanh(cell[:, 1:])
        through = leave * (1 - squashed**2)
        of_gates = np.concatenate([news, cell[:, :-1], squashed, enter], axis=-1) * (half**2 - (gates - 1 + half) ** 2)
        carried, of_cell = np.zeros((2, 2, batch, width), x.dtype)
        back = np.ascontiguousarray(u.transpose(0, 2, 1))
        for t in reversed(range(steps)):
            total = of_hidden[:, t] + carried
            of_cell = of_cell + total * through[:, t]
            of_gates[:, t] *= np.concatenate([of_cell, of_cell, total, of_cell], axis=-1)
            carried, of_cell = of_gates[:, t] @ back, of_cell * forget[:, t]
        flat = of_gates.reshape(2, steps * batch, -1)
        gradients["input" + layer] = both.transpose(0, 2, 1) @ flat
        gradients["state" + layer] = hidden[:, :-1].reshape(2, steps * batch, -1).transpose(0, 2, 1) @ flat
        gradients["bias" + layer] = flat.sum(axis=1, keepdims=True)
        of_input = (flat @ w.transpose(0, 2, 1)).reshape(2, steps, batch, -1)
        return of_input[0] + of_input[1][mirror]

    return np.concatenate([hidden[0, 1:], hidden[1, 1:][mirror]], axis=-1), backward
