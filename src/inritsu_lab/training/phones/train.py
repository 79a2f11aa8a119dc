"""Training the network of phone states by cross-entropy, and writing it for onnxruntime."""

import io
import time
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import Tensor, nn

from inritsu.arrays import Floats
from inritsu.storage.files import replacing
from inritsu_lab.training.phones.examples import Examples
from inritsu_lab.training.phones.network import PhoneStateNetwork

_BATCH = 24
_LEARNING_RATE, _WEIGHT_DECAY = 3e-3, 0.1
_WARM_UP = 50  # steps
_SMOOTHING = 0.02  # label smoothing, as the labels are an aligner's and sometimes wrong
_REPORT = 200  # steps


class Optimiser:
    """An optimiser that uses Muon for the matrices of the inner layers, and AdamW for the other parameters."""

    def __init__(self, network: nn.Module, inner: Sequence[nn.Linear], steps: int) -> None:
        matrices = [layer.weight for layer in inner]
        others = [parameter for parameter in network.parameters() if all(parameter is not one for one in matrices)]
        self._steps = steps
        self._parts = [
            torch.optim.Muon(matrices, _LEARNING_RATE, _WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
            torch.optim.AdamW(others, _LEARNING_RATE, weight_decay=0),
        ]

    def step(self, step: int) -> None:
        for part in self._parts:
            part.param_groups[0]["lr"] = _LEARNING_RATE * min(step / _WARM_UP, 1, 1.4 * (1 - step / self._steps) + 0.01)
            part.step()
            part.zero_grad()


def train(network: PhoneStateNetwork, examples: Examples, steps: int, bfloat16: bool) -> Floats:
    """Train the network in place, and return each output's prior probability."""
    optimiser = Optimiser(network, network.inner_layers(), steps)
    counts, losses = np.ones(network.output.out_features), []
    for step in range(1, steps + 1):
        features, labels = examples.batch(_BATCH)
        counts += np.bincount(labels.ravel(), minlength=len(counts))
        with torch.autocast("cpu", torch.bfloat16, enabled=bfloat16):
            logits, _ = network(torch.from_numpy(features))
        loss = cross_entropy(logits.float(), torch.from_numpy(labels).long())
        loss.backward()
        optimiser.step(step)
        losses.append(loss.item())
        if step % _REPORT == 0:
            print(f"step {step}: loss {np.mean(losses[-_REPORT:]):.3f}, {time.process_time():.0f} CPU s", flush=True)
    return counts / counts.sum()


def cross_entropy(logits: Tensor, labels: Tensor) -> Tensor:
    """Return the loss against a label for each half of a frame, which teaches where in a frame a boundary is."""
    log_posteriors = logits.log_softmax(dim=-1)
    return -(1 - _SMOOTHING) * log_posteriors.gather(-1, labels).mean() - _SMOOTHING * log_posteriors.mean()


def export(
    network: nn.Module, inputs: Mapping[str, Tensor], outputs: list[str], metadata: dict[str, str], path: Path
) -> None:
    """Write the network as ONNX, for any number of frames. `inputs` are example tensors by name."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the newer exporter needs more packages, and adds nothing here
        torch.onnx.export(
            network.eval(),
            tuple(inputs.values()),
            buffer,
            input_names=list(inputs),
            output_names=outputs,
            dynamic_axes={name: {1: f"{name}_frames"} for name in (*inputs, *outputs)},
            opset_version=17,
            dynamo=False,
        )
    model = onnx.load_from_string(buffer.getvalue())
    onnx.helper.set_model_props(model, metadata)
    with replacing(path) as temporary:
        temporary.write_bytes(model.SerializeToString())


def load_weights(network: nn.Module, path: Path) -> None:
    with np.load(path) as arrays:
        network.load_state_dict({name: torch.from_numpy(array) for name, array in arrays.items()})


def save_weights(network: nn.Module, path: Path) -> None:
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, **{name: tensor.numpy() for name, tensor in network.state_dict().items()})
