"""Converting a Whisper model from Hugging Face's format to CTranslate2's, without PyTorch."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import ml_dtypes  # noqa: F401  # it teaches NumPy bfloat16, in which some models are stored
import numpy as np
from ctranslate2.specs import WhisperSpec
from safetensors import safe_open
from tokenizers import Tokenizer

from inritsu.arrays import Floats


def _set_matrix(spec: Any, weight: Floats) -> None:
    """Give a layer its weight in 8 bits with a scale for each row, so that only one matrix at a time is in floats."""
    rows = weight.reshape(len(weight), -1)
    peaks = np.maximum(rows.max(axis=1), -rows.min(axis=1))
    spec.weight_scale = 127 / np.where(peaks > 1e-30, peaks, np.float32(127))
    rows *= spec.weight_scale[:, None]
    spec.weight = np.rint(rows, out=rows).astype(np.int8).reshape(weight.shape)


class _Weights:
    """A model's weights, read one tensor at a time from any number of shards."""

    def __init__(self, paths: Sequence[Path]) -> None:
        files = [safe_open(path, "np") for path in paths]
        self._file_of = {name: file for file in files for name in file.keys()}  # noqa: SIM118  # it is no dict

    def __contains__(self, name: str) -> bool:
        return name in self._file_of

    def __getitem__(self, name: str) -> Floats:
        return self._file_of[name].get_tensor(name).astype(np.float32, copy=False)

    def set_linear(self, spec: Any, *names: str) -> None:
        """Fill a linear layer's spec, stacking several layers that read the same input into one."""
        weights = [self[f"{name}.weight"] for name in names]
        _set_matrix(spec, np.concatenate(weights))
        spec.bias = np.concatenate(
            [
                self[f"{name}.bias"] if f"{name}.bias" in self else np.zeros(len(weight), np.float32)
                for name, weight in zip(names, weights, strict=True)
            ]
        )

    def set_norm(self, spec: Any, name: str) -> None:
        spec.gamma, spec.beta = self[f"{name}.weight"], self[f"{name}.bias"]

    def set_attention(self, spec: Any, name: str, groups: Sequence[Sequence[str]]) -> None:
        self.set_norm(spec.layer_norm, f"{name}_layer_norm")
        for linear, group in zip(spec.linear, groups, strict=True):
            self.set_linear(linear, *(f"{name}.{part}_proj" for part in group))

    def set_stack(self, spec: Any, name: str) -> None:
        """Fill the spec of the encoder or the decoder."""
        spec.position_encodings.encodings = self[f"{name}.embed_positions.weight"]
        self.set_norm(spec.layer_norm, f"{name}.layer_norm")
        for number, layer in enumerate(spec.layer):
            own = f"{name}.layers.{number}"
            self.set_attention(layer.self_attention, f"{own}.self_attn", [["q", "k", "v"], ["out"]])
            if f"{own}.encoder_attn.q_proj.weight" in self:
                self.set_attention(layer.attention, f"{own}.encoder_attn", [["q"], ["k", "v"], ["out"]])
            self.set_norm(layer.ffn.layer_norm, f"{own}.final_layer_norm")
            self.set_linear(layer.ffn.linear_0, f"{own}.fc1")
            self.set_linear(layer.ffn.linear_1, f"{own}.fc2")


def convert(config: Mapping[str, Any], shards: Sequence[Path], tokenizer_file: Path, folder: Path) -> None:
    """Write the model into `folder`, with matrices of 8 bits. `config` is its config.json."""
    sizes = ("encoder_layers", "encoder_attention_heads", "decoder_layers", "decoder_attention_heads")
    spec, weights = WhisperSpec(*(config[size] for size in sizes)), _Weights(shards)
    weights.set_linear(spec.encoder.conv1, "model.encoder.conv1")
    weights.set_linear(spec.encoder.conv2, "model.encoder.conv2")
    weights.set_stack(spec.encoder, "model.encoder")
    weights.set_stack(spec.decoder, "model.decoder")
    embeddings = "model.decoder.embed_tokens.weight"
    _set_matrix(spec.decoder.embeddings, weights[embeddings])
    _set_matrix(spec.decoder.projection, weights["proj_out.weight" if "proj_out.weight" in weights else embeddings])
    size = len(spec.decoder.embeddings.weight)

    tokenizer = Tokenizer.from_file(str(tokenizer_file))
    tokens = [tokenizer.id_to_token(number) for number in range(tokenizer.get_vocab_size())][:size]
    times = [f"<|{0.02 * step:.2f}|>" for step in range(size - len(tokens))]  # older tokenizers lack these
    spec.register_vocabulary(tokens + times)
    spec.config.suppress_ids = config.get("suppress_tokens") or []
    spec.config.suppress_ids_begin = [tokens.index("Ġ"), tokens.index("<|endoftext|>")]
    spec.config.lang_ids = list(range(tokens.index("<|startoftranscript|>") + 1, tokens.index("<|translate|>")))
    spec.config.alignment_heads = []
    spec.validate()
    spec.optimize()  # this stores tied matrices once
    spec.save(str(folder))
    tokenizer.save(str(folder / "tokenizer.json"))
    (folder / "preprocessor_config.json").write_text(json.dumps({"feature_size": config["num_mel_bins"]}), "ascii")
