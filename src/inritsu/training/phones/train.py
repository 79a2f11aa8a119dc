"""Training the network of phone states by cross-entropy, and writing it for onnxruntime."""

import io
import time
import warnings
from pathlib import Path

import numpy as np
import onnx
import torch
from torch import Tensor

from inritsu.align.neural.features import BANDS
from inritsu.align.neural.model import metadata
from inritsu.align.neural.states import PhoneStates
from inritsu.arrays import Floats
from inritsu.storage.files import replacing
from inritsu.training.phones.examples import FRAMES, Examples
from inritsu.training.phones.network import PhoneStateNetwork

_BATCH = 24
_LEARNING_RATE, _WEIGHT_DECAY = 3e-3, 0.1
_WARM_UP = 50  # steps
_SMOOTHING = 0.02  # of the labels, which are an aligner's and sometimes wrong
_REPORT = 200  # steps


def train(network: PhoneStateNetwork, examples: Examples, steps: int, bfloat16: bool) -> Floats:
    """Returns each output's prior probability. Muon moves the inner matrices, and AdamW the rest."""
    inner = {id(layer.weight) for layer in (network.down, network.up, network.last.linear)}
    inner |= {id(block.linear.weight) for block in network.blocks}
    matrices = [parameter for parameter in network.parameters() if id(parameter) in inner]
    others = [parameter for parameter in network.parameters() if id(parameter) not in inner]
    optimisers = [
        torch.optim.Muon(matrices, _LEARNING_RATE, _WEIGHT_DECAY, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, _LEARNING_RATE, weight_decay=0),
    ]
    counts, losses = np.ones(network.output.out_features), []
    for step in range(1, steps + 1):
        features, labels = examples.batch(_BATCH)
        counts += np.bincount(labels.ravel(), minlength=len(counts))
        with torch.autocast("cpu", torch.bfloat16, enabled=bfloat16):
            logits, _ = network(torch.from_numpy(features))
        loss = _cross_entropy(logits.float(), torch.from_numpy(labels).long())
        loss.backward()
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = _LEARNING_RATE * min(step / _WARM_UP, 1, 1.4 * (1 - step / steps) + 0.01)
            optimiser.step()
            optimiser.zero_grad()
        losses.append(loss.item())
        if step % _REPORT == 0:
            print(f"step {step}: loss {np.mean(losses[-_REPORT:]):.3f}, {time.process_time():.0f} CPU s", flush=True)
    return counts / counts.sum()


def _cross_entropy(logits: Tensor, labels: Tensor) -> Tensor:
    """A frame has a label for each of its halves, so the network learns where in a frame a boundary is."""
    log_posteriors = logits.log_softmax(dim=-1)
    return -(1 - _SMOOTHING) * log_posteriors.gather(-1, labels).mean() - _SMOOTHING * log_posteriors.mean()


def export(network: PhoneStateNetwork, states: PhoneStates, priors: Floats, path: Path) -> None:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the newer exporter needs more packages, and adds nothing here
        torch.onnx.export(
            network.eval(),
            (torch.zeros(1, FRAMES, BANDS),),
            buffer,
            input_names=["features"],
            output_names=["logits", "hidden"],
            dynamic_axes={name: {1: "frames"} for name in ("features", "logits", "hidden")},
            opset_version=17,
            dynamo=False,
        )
    model = onnx.load_from_string(buffer.getvalue())
    onnx.helper.set_model_props(model, metadata(states, priors))
    with replacing(path) as temporary:
        temporary.write_bytes(model.SerializeToString())


def load_weights(network: PhoneStateNetwork, path: Path) -> None:
    with np.load(path) as arrays:
        network.load_state_dict({name: torch.from_numpy(array) for name, array in arrays.items()})


def save_weights(network: PhoneStateNetwork, path: Path) -> None:
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, **{name: tensor.numpy() for name, tensor in network.state_dict().items()})
