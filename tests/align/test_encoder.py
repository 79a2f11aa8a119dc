"""Preparing, keeping and running the pretrained encoder."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soundfile
from safetensors.numpy import save_file
from scipy.special import erf, softmax
from support import run, synthesized

import inritsu
from inritsu.align.config import AlignConfig
from inritsu.align.neural.encoder import graph, store
from inritsu.align.neural.encoder.run import Encoder, whisper_mel
from inritsu.align.neural.forced import ForcedAligner
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config

WIDTH = 128
TEXT = "駅前の本屋で、料理の雑誌を二冊買いました。"


@pytest.fixture(scope="module")
def weights():
    """Of an encoder with Whisper's shape, but two narrow layers."""
    rng = np.random.default_rng(0)
    matrices = {"conv1": (WIDTH, 80, 3), "conv2": (WIDTH, WIDTH, 3)}
    found = {"embed_positions.weight": rng.normal(0, 0.3, (1500, WIDTH))}
    for layer in ("layers.0", "layers.1"):
        matrices |= {f"{layer}.self_attn.{part}_proj": (WIDTH, WIDTH) for part in ("q", "k", "v", "out")}
        matrices |= {f"{layer}.fc1": (4 * WIDTH, WIDTH), f"{layer}.fc2": (WIDTH, 4 * WIDTH)}
        for norm in (f"{layer}.self_attn_layer_norm", f"{layer}.final_layer_norm"):
            found |= {f"{norm}.weight": rng.normal(1, 0.1, WIDTH), f"{norm}.bias": rng.normal(0, 0.1, WIDTH)}
    for name, shape in matrices.items():
        found[f"{name}.weight"] = rng.normal(0, np.prod(shape[1:]) ** -0.5, shape)
        if "k_proj" not in name:
            found[f"{name}.bias"] = rng.normal(0, 0.1, shape[0])
    return {name: array.astype(np.float32) for name, array in found.items()}


def by_the_book(weights, mel):
    def gelu(x):
        return x * (1 + erf(x / 2**0.5)) / 2

    def plain_norm(x):
        return (x - x.mean(axis=1, keepdims=True)) / np.sqrt(x.var(axis=1, keepdims=True) + 1e-5)

    def norm(x, name):
        return plain_norm(x) * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def linear(x, name):
        return x @ weights[f"{name}.weight"].T + weights.get(f"{name}.bias", 0)

    x = (np.maximum(mel, mel.max() - 8) + 4) / 4
    for name, stride in (("conv1", 1), ("conv2", 2)):
        padded = np.pad(x, ((1, 1), (0, 0)))
        taps = (padded[k : k + len(x) : stride] @ weights[f"{name}.weight"][:, :, k].T for k in range(3))
        x = gelu(sum(taps) + weights[f"{name}.bias"])
    x, outputs = x + weights["embed_positions.weight"][: len(x)], []
    for layer in ("layers.0", "layers.1"):
        normed = norm(x, f"{layer}.self_attn_layer_norm")
        parts = (np.split(linear(normed, f"{layer}.self_attn.{part}_proj"), 2, axis=1) for part in "qkv")
        heads = [softmax(q @ k.T / 8, axis=1) @ v for q, k, v in zip(*parts, strict=True)]
        x = x + linear(np.hstack(heads), f"{layer}.self_attn.out_proj")
        x = x + linear(gelu(linear(norm(x, f"{layer}.final_layer_norm"), f"{layer}.fc1")), f"{layer}.fc2")
        outputs.append(plain_norm(x))
    return np.hstack(outputs)


def test_the_graph_computes_the_transformer_to_within_its_eight_bits(weights):
    samples = synthesized("雨が降る。")[:16000]
    found = Encoder(graph.encoder_graph(weights, (1, 2)))(samples)
    assert (found - by_the_book(weights, whisper_mel(samples))).std() < 0.04


def test_the_spectrogram_is_whispers():
    theirs = pytest.importorskip("faster_whisper.feature_extractor").FeatureExtractor()
    samples = np.random.default_rng(0).standard_normal(16000).astype(np.float32)
    difference = whisper_mel(samples)[2:90] - (4 * theirs(samples).T[3:91] - 4)  # ours is a frame earlier
    assert np.ptp(difference) < 1e-3  # and at a level of its own


@pytest.fixture
def folder(weights, tmp_path, monkeypatch):
    monkeypatch.setenv("INRITSU_CACHE", str(tmp_path / "cache"))
    (tmp_path / "model").mkdir()
    save_file({f"model.encoder.{name}": array for name, array in weights.items()}, tmp_path / "model/model.safetensors")
    return tmp_path / "model"


def test_it_is_prepared_once_and_again_only_if_the_copy_is_damaged(folder, weights, monkeypatch):
    spec, made, make = store.EncoderSpec("ours", store.digest_of(weights), (2,)), [], graph.encoder_graph
    monkeypatch.setattr(graph, "encoder_graph", lambda *arguments: made.append(1) or make(*arguments))
    assert store.prepared(str(folder), spec) is None
    with ThreadPoolExecutor(4) as pool:
        (onnx,) = set(pool.map(lambda _: store.fetch(str(folder), spec), range(4)))
    assert (len(made), store.prepared(str(folder), spec)) == (1, onnx)
    (path,) = folder.parent.glob("cache/encoders/*.onnx")
    path.write_bytes(onnx[:-9] + bytes(9))
    assert (store.prepared(str(folder), spec), store.fetch(str(folder), spec), len(made)) == (None, onnx, 2)


def test_other_weights_and_a_damaged_download_are_named_as_such(folder):
    recording = (synthesized("雨が降る。"), 16000)
    with pytest.raises(InputError, match="holds other weights than those of openai/whisper-base"):
        inritsu.label(recording, "雨が降る。", encoder=folder)
    path = folder / "model.safetensors"
    path.write_bytes(path.read_bytes()[:100_000])
    with pytest.raises(InputError, match=r"model\.safetensors is damaged"):
        inritsu.label(recording, "雨が降る。", encoder=folder)
    with pytest.raises(InputError, match=r"there is no .*absent"):
        inritsu.label(recording, "雨が降る。", encoder=folder / "absent")


def test_with_no_network_the_small_model_works_after_one_note(tmp_path):
    soundfile.write(take := tmp_path / "take.wav", synthesized("雨が降る。"), 16000)
    offline = {"HF_HUB_OFFLINE": "1", "HF_HOME": str(tmp_path / "hub"), "INRITSU_CACHE": str(tmp_path / "cache")}
    done = run("inritsu", "label", take, "雨が降る。", "--format", "json", env=offline)
    assert json.loads(done.stdout) == inritsu.label(take, "雨が降る。", encoder="none").to_dict()
    assert json.loads(done.stdout)["acoustic_model"] == "small"
    (note,) = (line for line in done.stderr.splitlines() if not line.startswith("warning:"))
    assert "inritsu fetch" in note
    assert "cannot be downloaded" in run("inritsu", "fetch", env=offline, ok=False).stderr
    with pytest.raises(InputError, match="English needs the pretrained encoder"):
        inritsu.label(take, "It rains.", lang="en", encoder="none")


def test_once_fetched_it_needs_neither_the_network_nor_pytorch(head, tmp_path):
    soundfile.write(take := tmp_path / "take.wav", synthesized("雨が降る。"), 16000)
    program = "import sys, inritsu; print(inritsu.label(*sys.argv[1:]).to_dict()['acoustic_model'], *sys.modules)"
    model, *modules = run(sys.executable, "-c", program, take, "雨が降る。").stdout.split()
    assert model == "whisper-base"
    assert {"torch", "huggingface_hub", "onnx"}.isdisjoint(modules)


def test_where_the_windows_fall_changes_next_to_nothing(head):
    speech = np.tile(synthesized(TEXT)[: 320 * 180], 7)
    phone_of = np.unique(head.states.symbols, return_inverse=True)[1]
    early, late = (
        phone_of[head.posteriors(np.pad(speech, (160 * lead, 0))).log_posteriors[lead:].argmax(axis=1)]
        for lead in (0, 430)
    )
    assert (early == late).mean() > 0.97


@pytest.mark.parametrize("seconds", [0.5, 3, 25])
@pytest.mark.parametrize("level", [0, 1e-4, 0.3])
def test_silence_and_noise_are_no_speech(head, seconds, level):
    samples = level * np.random.default_rng(0).standard_normal(round(16000 * seconds)).astype(np.float32)
    aligner = ForcedAligner(head, samples, load_config(AlignConfig, "align.conf"))
    assert (aligner.has_speech, aligner.morae) == (False, [])
