"""The acoustic model: a network of phone states, run by onnxruntime."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.align.neural.background import in_background
from inritsu.align.neural.features import STEP, log_mel
from inritsu.align.neural.states import QUIET, PhoneStates
from inritsu.align.phones import PhoneSet
from inritsu.align.phonology import Phonology
from inritsu.arrays import Floats
from inritsu.errors import InputError

SHIPPED = Path(__file__).parents[1] / "shipped"
_VERSION = 1
_BACKGROUND_ODDS = 6.0  # nats
_LEAST_PRIOR = 1e-3  # dividing by less would make a rare phone fit anything
_BLOCK, _CONTEXT = 3000, 48  # frames run at a time, and those on each side that they can hear


class Posteriors(NamedTuple):
    """What the network makes of each 10 ms of a recording."""

    log_posteriors: Floats  # (frames, outputs)
    hidden: Floats  # (frames, channels): the last hidden layer


class AcousticModel:
    def __init__(self, onnx: bytes, name: str, phonology: Phonology) -> None:
        """`name` is what errors call it."""
        import onnxruntime  # other languages never load it

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1  # jobs are what runs in parallel
        try:
            self._session = onnxruntime.InferenceSession(onnx, options, providers=["CPUExecutionProvider"])
            header = json.loads(self._session.get_modelmeta().custom_metadata_map["inritsu"])
        except Exception:  # onnxruntime's errors have no narrower base
            raise InputError(f"{name} is damaged or is not a network of phone states; copy it again") from None
        if header["version"] > _VERSION:
            raise InputError(f"{name} was written by a newer inritsu (format {header['version']}); upgrade to read it")
        self.onnx, self.phonology = onnx, phonology
        self.states = PhoneStates(PhoneSet(header["phones"]), header["stand_ins"], header["long"])
        self._whispered = np.isin(self.states.symbols, ["s", "sh", "ts", "I", "U"])
        self.log_priors = np.log(np.maximum(header["priors"], _LEAST_PRIOR)).astype(np.float32)

    def posteriors(self, samples: Floats) -> Posteriors:
        """The last frame may reach past the end of the samples."""
        features = log_mel(np.pad(samples, (0, -len(samples) % (2 * STEP)), mode="reflect"))
        logits, hidden = [], []
        for start in range(0, len(features), _BLOCK):
            lead = min(start, _CONTEXT)
            outputs = self._session.run(None, {"features": features[None, start - lead : start + _BLOCK + _CONTEXT]})
            logits.append(outputs[0][0, lead : lead + _BLOCK])
            hidden.append(outputs[1][0, lead : lead + _BLOCK])
        log_posteriors = log_softmax(np.concatenate(logits)[: -(-len(samples) // STEP)])
        whispered = np.exp(log_posteriors[:, self._whispered]).sum(axis=1) > 0.5  # like a final す, weak but plain
        log_posteriors[in_background(features)[: len(whispered)] & ~whispered, QUIET] += _BACKGROUND_ODDS
        return Posteriors(log_softmax(log_posteriors), np.concatenate(hidden)[: len(whispered)])


@cache
def shipped(name: str, phonology: Phonology) -> AcousticModel:
    path = SHIPPED / f"{name}.onnx"
    return AcousticModel(path.read_bytes(), str(path), phonology)


def metadata(states: PhoneStates, priors: Floats) -> dict[str, str]:
    """What an ONNX file says of its network."""
    header = {
        "version": _VERSION,
        "phones": states.phones.classes,
        "stand_ins": states.stand_ins,
        "long": states.long,
        "priors": priors.tolist(),
    }
    return {"inritsu": json.dumps(header)}


def log_softmax(logits: Floats) -> Floats:
    shifted = logits - logits.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))
