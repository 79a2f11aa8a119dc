"""Models in each form that they come in, and the real runtime with the smallest one."""

import json
import shutil

import ml_dtypes
import numpy as np
import pytest
from huggingface_hub import hf_hub_download
from safetensors.numpy import load_file, save_file
from support import synthesized

import inritsu
from inritsu.asr import store
from inritsu.asr.edit_distance import edit_distance
from inritsu.errors import InputError

TINY = "openai/whisper-tiny"


def test_a_folder_of_shards_in_bfloat16_is_converted_once_and_recognises(tmp_path, monkeypatch):
    weights = load_file(hf_hub_download(TINY, "model.safetensors"))
    shard_of = {name: f"{'encoder' in name}.safetensors" for name in weights}
    for shard in set(shard_of.values()):
        own = {name: array.astype(ml_dtypes.bfloat16) for name, array in weights.items() if shard_of[name] == shard}
        save_file(own, tmp_path / shard)
    (tmp_path / "model.safetensors.index.json").write_text(json.dumps({"weight_map": shard_of}))
    shutil.copy(hf_hub_download(TINY, "config.json"), tmp_path)
    monkeypatch.setenv("INRITSU_CACHE", str(tmp_path / "cache"))
    converted = store.fetch(str(tmp_path))
    monkeypatch.setattr(store, "_prepare", None)
    assert store.fetch(str(tmp_path)) == converted == store.fetch(str(converted))

    text = "今日はとてもいい天気です。"
    labels = inritsu.label((synthesized(text), 16000), encoder="none", asr=converted)
    assert edit_distance(labels.text, text) <= 3
    assert (labels.to_dict()["text"], labels.to_dict()["recogniser"]) == (labels.text, str(converted))
    with pytest.raises(InputError, match="no speech was recognised"):
        inritsu.label((np.sin(np.arange(48000) / 5), 16000), encoder="none", asr=converted)


@pytest.mark.parametrize(
    ("files", "fault"),
    [
        ({}, "has no config.json"),
        ({"config.json": "{"}, "is damaged"),
        ({"config.json": '{"model_type": "bert"}'}, "not a Whisper model"),
        ({"config.json": '{"model_type": "whisper"}', "pytorch_model.bin": ""}, "ct2-transformers-converter"),
        ({"model.bin": "no model"}, "is damaged"),
    ],
)
def test_a_folder_that_holds_no_model_is_named(tmp_path, files, fault):
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=fault):
        inritsu.label((np.sin(np.arange(16000)), 16000), encoder="none", asr=tmp_path)


def test_without_the_extra_the_error_has_the_command(monkeypatch):
    monkeypatch.setattr(store, "is_installed", lambda: False)
    with pytest.raises(InputError, match=r"-m pip install .*\[asr\]"):
        inritsu.label((np.sin(np.arange(16000)), 16000), encoder="none", asr="any/model")


def test_a_model_that_an_earlier_release_cached_is_found_by_the_same_key(tmp_path, monkeypatch):
    monkeypatch.setenv("INRITSU_CACHE", str(tmp_path))
    (cached := tmp_path / "recognisers" / "8d879a2ad84da86f").mkdir(parents=True)
    assert store.fetch(TINY) == cached


def test_a_failed_conversion_leaves_no_folder_in_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("INRITSU_CACHE", str(tmp_path / "cache"))
    with pytest.raises(InputError, match="has no config"):
        store.fetch(str(tmp_path))
    assert [path for path in (tmp_path / "cache" / "recognisers").iterdir() if path.is_dir()] == []
