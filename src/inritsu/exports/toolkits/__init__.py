"""The toolkits that `inritsu export` writes for. To add one, write a `Toolkit` and name it here."""

from importlib import import_module
from typing import TYPE_CHECKING

from inritsu.errors import InputError

if TYPE_CHECKING:
    from inritsu.exports.toolkits.toolkit import Toolkit

TOOLKITS = {
    "sbv2": "inritsu.exports.toolkits.sbv2.StyleBertVits2",
    "gpt-sovits": "inritsu.exports.toolkits.gpt_sovits.GptSovits",
    "piper": "inritsu.exports.toolkits.piper.Piper",
    "coqui": "inritsu.exports.toolkits.coqui.Coqui",
    "f5": "inritsu.exports.toolkits.f5.F5",
    "espnet": "inritsu.exports.toolkits.kaldi.Espnet",
    "kaldi": "inritsu.exports.toolkits.kaldi.Kaldi",
    "lhotse": "inritsu.exports.toolkits.lhotse.Lhotse",
    "huggingface": "inritsu.exports.toolkits.huggingface.HuggingFace",
}


def toolkit_named(name: str) -> "type[Toolkit]":
    if name.lower() not in TOOLKITS:
        raise InputError(f'there is no toolkit "{name}"; choose from {", ".join(TOOLKITS)}')
    module, _, kind = TOOLKITS[name.lower()].rpartition(".")
    return getattr(import_module(module), kind)
