"""The acoustic model: a small network of phone states by itself, or a head on a pretrained encoder."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from inritsu.align.neural.background import in_background
from inritsu.align.neural.encoder.run import Encoder
from inritsu.align.neural.encoder.store import EncoderSpec
from inritsu.align.neural.features import STEP, log_mel
from inritsu.align.neural.states import QUIET, PhoneStates
from inritsu.align.phones import SpelledPhones
from inritsu.align.phonology import Phonology
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.onnx_session import open_session

if TYPE_CHECKING:
    from inritsu.align.neural.fit import Calibration

_VERSION = 2  # of a head; a network by itself is still version 1
_BACKGROUND_ODDS = 6.0  # nats
_FOREIGN_COST = 20.0  # nats against the outputs of phones that the language lacks
_LEAST_PRIOR = 1e-3  # dividing by less would make a rare phone fit anything
_BLOCK, _CONTEXT = 3000, 48  # frames run at a time, and those on each side that they can hear


class Posteriors(NamedTuple):
    """What the model makes of each 10 ms of a recording."""

    log_posteriors: Floats  # (frames, outputs)
    hidden: Floats  # (frames, channels): the last hidden layer
    languages: Mapping[str, float] = {}  # the probability of each that it was trained on, for the speech as a whole
    encoded: Floats | None = None  # (frames of 20 ms, channels): what the pretrained encoder made of it


class Network:
    """An ONNX file that training wrote. `name` is what errors and the outputs call it."""

    def __init__(self, onnx: bytes, name: str) -> None:
        try:
            self.session = open_session(onnx)
            header = json.loads(self.session.get_modelmeta().custom_metadata_map["inritsu"])
        except Exception:  # onnxruntime's errors have no narrower base
            raise InputError(f"{name} is damaged or is not a network of phone states; copy it again") from None
        if header["version"] > _VERSION:
            raise InputError(f"{name} was written by a newer inritsu (format {header['version']}); upgrade to read it")
        self.onnx, self.name = onnx, name
        self.inventories: dict[str, Any] = header.get("inventories", {"ja": header})
        self.languages: list[str] = header.get("languages", [])
        self.encoder: EncoderSpec | None = None
        if "encoder" in header:
            encoder, digest, layers = header["encoder"]
            self.encoder = EncoderSpec(encoder, digest, tuple(layers))


class AcousticModel:
    """A network, for the phones of one language."""

    def __init__(
        self,
        network: Network,
        phonology: Phonology,
        load_encoder: Callable[[], Encoder] | None = None,
        calibration: "Calibration | None" = None,
    ) -> None:
        """The encoder is loaded only once there is something to hear. Without a calibration it checks no transcript."""
        if phonology.inventory not in network.inventories:
            raise InputError(f"{network.name} does not know the phones of this language; leave out --aligner")
        self.network, self.phonology, self.calibration = network, phonology, calibration
        self._load_encoder = load_encoder
        first = 0
        for inventory, outputs in network.inventories.items():
            if inventory == phonology.inventory:
                break
            first += len(outputs["priors"])
        phones = SpelledPhones(outputs["phones"], phonology.parts)
        self.states = PhoneStates(phones, outputs["stand_ins"], outputs["long"])
        self.log_priors = np.log(np.maximum(outputs["priors"], _LEAST_PRIOR)).astype(np.float32)
        self._columns = slice(first, first + len(self.states))
        self.units = phonology.units(list(dict.fromkeys(self.states.symbols)), self.states.long)
        own = [part for unit in self.units for part in phonology.parts(unit.symbol)]
        self._foreign = np.float32(_FOREIGN_COST) * ~np.isin(self.states.symbols, own)

    def posteriors(self, samples: Floats) -> Posteriors:
        """Run the model on a recording. The last frame may reach past the end of the samples."""
        frames, padded = -(-len(samples) // STEP), np.pad(samples, (0, -len(samples) % (2 * STEP)), mode="reflect")
        inputs = {"features": log_mel(padded)}
        if self._load_encoder:
            inputs["encoded"] = self._load_encoder()(padded)
        logits, hidden, *languages = self._run(inputs)
        log_posteriors = log_softmax(logits[:frames, self._columns] - self._foreign)
        if not languages:
            return Posteriors(self._without_background(log_posteriors, inputs["features"]), hidden[:frames])
        spoken = 1 - np.exp(log_posteriors[::2, QUIET])
        probabilities = np.exp(log_softmax(spoken[None] @ languages[0] / (spoken.sum() + 1)))[0]
        named = dict(zip(self.network.languages, probabilities.tolist(), strict=True))
        return Posteriors(log_posteriors, hidden[:frames], named, inputs.get("encoded"))

    def _run(self, inputs: Mapping[str, Floats]) -> list[Floats]:
        """Run the network block by block. Each array has a row for every 10 ms, or for every 20."""
        frames, blocks = len(inputs["features"]), []
        for start in range(0, frames, _BLOCK):
            first, stop = max(start - _CONTEXT, 0), min(start + _BLOCK + _CONTEXT, frames)
            block = {name: _rows(array, frames, first, stop)[None] for name, array in inputs.items()}
            outputs = self.network.session.run(None, block)
            blocks.append([_rows(one[0], stop - first, start - first, start - first + _BLOCK) for one in outputs])
        return [np.concatenate(parts) for parts in zip(*blocks, strict=True)]

    def _without_background(self, log_posteriors: Floats, features: Floats) -> Floats:
        """Make background sound count as silence, since the small network hears too short a stretch to tell."""
        weak = np.isin(self.states.symbols, ["s", "sh", "ts", "I", "U"])
        whispered = np.exp(log_posteriors[:, weak]).sum(axis=1) > 0.5  # like a final す, weak but plain
        log_posteriors[in_background(features)[: len(whispered)] & ~whispered, QUIET] += _BACKGROUND_ODDS
        return log_softmax(log_posteriors)


def _rows(array: Floats, frames: int, start: int, stop: int) -> Floats:
    """Return the rows from frame `start` to frame `stop`, of an array that spans so many `frames`."""
    return array[start * len(array) // frames : stop * len(array) // frames]


def describe_outputs(states: PhoneStates, priors: Floats) -> dict[str, object]:
    return {
        "phones": states.phones.classes,
        "stand_ins": states.stand_ins,
        "long": states.long,
        "priors": priors.tolist(),
    }


def metadata(states: PhoneStates, priors: Floats) -> dict[str, str]:
    """Return the ONNX metadata of a network that needs no encoder."""
    return {"inritsu": json.dumps({"version": 1, **describe_outputs(states, priors)})}


def head_metadata(inventories: Mapping[str, object], languages: Sequence[str], encoder: EncoderSpec) -> dict[str, str]:
    """Return the ONNX metadata of a head. The `inventories` are in the order of its logits."""
    header = {"version": _VERSION, "inventories": inventories, "languages": languages, "encoder": encoder}
    return {"inritsu": json.dumps(header)}


def log_softmax(logits: Floats) -> Floats:
    shifted = logits - logits.max(axis=1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))
