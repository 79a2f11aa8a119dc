"""The exported voice in the programs that it is for."""

import shutil

import numpy as np
import pytest
import soundfile
from scipy.signal import freqz
from support import run
from voices import example_of, toy_speech, train_voice

from inritsu.signal.pitch import track
from inritsu.synth.generate import generate, predicted_durations
from inritsu.synth.htsvoice import low_pass, to_htsvoice
from inritsu.synth.scoring import CENTS

needs_engine = pytest.mark.skipif(not shutil.which("hts_engine"), reason="needs hts_engine: apt-get install htsengine")


def ours(voice, labels, global_variance):
    (leaves,) = voice.tying.leaves([labels])
    durations = predicted_durations(voice, leaves)
    return durations, generate(voice, labels, leaves, durations, global_variance)


def theirs(voice, labels, global_variance, folder):
    (folder / "voice").write_bytes(to_htsvoice(voice, global_variance))
    (folder / "labels").write_text("".join(f"{label}\n" for label in labels))
    run(
        "hts_engine", "-m", "voice", "-od", "times", "-of", "f0", "-om", "cepstra", "-ow", "a.wav", "labels", cwd=folder
    )
    frames = np.diff(np.loadtxt(folder / "times", usecols=(0, 1)))[:, 0] / 1e7 / voice.vocoder.shift
    log_f0 = np.fromfile(folder / "f0", np.float32)
    cepstra = np.fromfile(folder / "cepstra", np.float32).reshape(len(log_f0), -1)
    return np.rint(frames), np.where(log_f0 > 0, log_f0, np.nan), cepstra, soundfile.read(folder / "a.wav")[0]


@needs_engine
@pytest.mark.parametrize(("global_variance", "cents", "cepstral"), [(False, 0.01, 1e-5), (True, 10, 0.05)])
def test_hts_engine_generates_what_we_do(voice, unseen, tmp_path, global_variance, cents, cepstral):
    for example in unseen:
        durations, features = ours(voice, example.labels, global_variance)
        frames, log_f0, cepstra, samples = theirs(voice, example.labels, global_variance, tmp_path)
        assert frames.tolist() == durations.sum(axis=1).tolist()
        assert np.array_equal(np.isnan(log_f0), np.isnan(features.log_f0[:, 0]))
        assert CENTS * np.sqrt(np.nanmean((log_f0 - features.log_f0[:, 0]) ** 2)) < cents
        assert np.sqrt(np.mean((cepstra - features.cepstra)[:, 1:] ** 2)) < cepstral
        assert samples.std() == pytest.approx(voice.vocoder.decode(features).std(), rel=0.25)


@needs_engine
def test_hts_engine_reads_trees_of_one_leaf(unseen, tmp_path):
    voice, _ = train_voice([example_of(*toy_speech(0))])
    assert min(tree.size for forest in voice.tying.forests.values() for tree in forest.trees) == 1
    durations, features = ours(voice, unseen[0].labels, False)
    frames, log_f0, _, _ = theirs(voice, unseen[0].labels, False, tmp_path)
    assert frames.tolist() == durations.sum(axis=1).tolist()
    np.testing.assert_allclose(log_f0, features.log_f0[:, 0], rtol=1e-5)


def test_pyopenjtalk_speaks_at_our_pitch(voice, unseen, tmp_path):
    from inritsu.text.ja.openjtalk import pyopenjtalk

    (tmp_path / "voice.htsvoice").write_bytes(to_htsvoice(voice, True))
    engine = pyopenjtalk.HTSEngine(bytes(tmp_path / "voice.htsvoice"))
    samples, (durations, features) = engine.synthesize(unseen[0].labels), ours(voice, unseen[0].labels, True)
    assert (engine.get_sampling_frequency(), len(samples)) == (16000, 80 * durations.sum())
    heard = track(samples / 32768, "dio", (100, 400))
    cents = CENTS * np.abs(np.log(np.where(heard > 0, heard, np.nan)) - features.log_f0[:, 0])
    assert np.isfinite(cents).sum() > 0.7 * np.isfinite(features.log_f0).sum()
    assert np.nanmedian(cents) < 20


def test_the_filter_passes_pulses_where_the_bands_are_periodic():
    (taps,) = low_pass(np.array([[-60.0, -60, -6, -6, 0]]))
    assert np.abs(freqz(taps, worN=[500, 4000, 7800], fs=16000)[1]) == pytest.approx([1, 0.5, 0], abs=0.06)
