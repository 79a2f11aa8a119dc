"""The conversion's arithmetic, and machines and models that lack something."""

import ctypes
import shutil

import ctranslate2
import numpy as np
import pytest
from ctranslate2.specs.common_spec import Conv1DSpec, LinearSpec

from inritsu.asr import store, whisper
from inritsu.asr.convert import _set_matrix


@pytest.mark.parametrize(("kind", "shape"), [(LinearSpec, (6, 20)), (Conv1DSpec, (6, 5, 3))])
def test_a_matrix_is_quantised_as_ctranslate2_would(kind, shape):
    weight = np.random.default_rng(0).normal(size=shape).astype(np.float32)
    weight[2] = 0
    ours, theirs = kind(), kind()
    _set_matrix(ours, weight.copy())
    theirs.weight = weight
    theirs.validate()
    theirs.optimize("int8")
    assert np.array_equal(ours.weight, theirs.weight.numpy())
    assert np.array_equal(ours.weight_scale, theirs.weight_scale.numpy())


def test_a_driver_without_cublas_is_no_gpu(monkeypatch, caplog):
    def missing(name, **_):
        raise OSError(name)

    monkeypatch.setattr(ctranslate2, "get_cuda_device_count", lambda: 1)
    monkeypatch.setattr(ctypes, "CDLL", missing)
    assert not whisper.has_gpu.__wrapped__()
    assert "cublas" in caplog.text


def test_a_converted_model_needs_neither_its_tokenizer_nor_its_preprocessor(tmp_path, monkeypatch):
    shutil.copytree(store.fetch("openai/whisper-tiny"), folder := tmp_path / "model")
    (folder / "tokenizer.json").unlink()
    (folder / "preprocessor_config.json").write_text(
        '{"feature_size": 128}'
    )  # unlike the weights, as its absence is for large-v3
    monkeypatch.setenv("INRITSU_CACHE", str(tmp_path / "cache"))
    assert (store.fetch(str(folder)) / "tokenizer.json").is_file()
    shutil.copy(store.fetch(str(folder)) / "tokenizer.json", folder)
    assert whisper._encode(whisper._on_cpu(folder, "tiny", 1), np.ones(1600, np.float32), 10).shape == (10, 384)
