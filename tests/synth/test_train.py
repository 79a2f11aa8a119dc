from dataclasses import replace

import numpy as np
import pytest
from voices import CONFIG, FRAMES, QUESTIONS, TOY_CONFIG, example_of, toy_cepstra, toy_speech, train_voice

from inritsu.formats import hts
from inritsu.hmm.stats import with_moments
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import read_audio
from inritsu.signal.pitch import repair_octaves, track
from inritsu.synth.alignment import align, gather, natural_durations
from inritsu.synth.example import phones_of
from inritsu.synth.generate import generate, predicted_durations
from inritsu.synth.scoring import mean_log_f0, score
from inritsu.synth.streams import DURATION, FeatureStream
from inritsu.synth.train import cluster, monophones
from inritsu.synth.voice import Voice

NO_ACCENTS = [question for question in QUESTIONS if "Accent" not in question.name]


def measures(voice, examples, mean):
    pairs = zip(voice.tying.leaves([example.labels for example in examples]), examples, strict=True)
    scores = [score(voice, leaves, one, natural_durations(voice, leaves, one), mean) for leaves, one in pairs]
    return {name: np.divide(*np.sum([one[name] for one in scores], axis=0)) for name in scores[0]}


def test_each_phone_has_its_own_leaf_and_the_unseen_share_one():
    tying = monophones([f"x^x-{phone}+x=x/A:" for phone in ("a", "ky", "k", "a")], [DURATION])
    (leaves,) = tying.leaves([[f"a^a-{phone}+k=k/A:" for phone in ("a", "k", "ky", "N", "y")]])
    assert leaves["duration"][:, 0].tolist() == [0, 1, 2, 3, 3]


def test_mdl_makes_the_split_that_pays_for_its_parameters_and_no_other():
    rng = np.random.default_rng(0)
    answers = rng.random((2000, 20)) < 0.5
    frames = rng.normal(size=(2000, 4)) + 0.3 * answers[:, [7]]
    stats = np.hstack([np.ones((2000, 1)), with_moments(frames)])
    parts = [frames[answers[:, 7]], frames[~answers[:, 7]]]
    gain = (
        len(frames) * np.log(frames.var(axis=0)).sum() - sum(len(p) * np.log(p.var(axis=0)).sum() for p in parts)
    ) / 2
    even = gain / (4 * np.log(2000))  # the factor at which eight parameters cost exactly that

    def asked(factor):
        return cluster(FeatureStream("x", 1, 4), stats, answers, replace(CONFIG, mdl_factor=factor)).question.tolist()

    assert asked(1) == asked(0.99 * even) == [7, -1, -1]
    assert asked(1.01 * even) == [-1]


def test_re_estimation_raises_the_likelihood(trained):
    assert (np.diff(trained[1]) > 0).all()


def test_statistics_account_for_every_frame_once(voice, unseen):
    example = unseen[0]
    alignment = align(voice, voice.tying.leaves([example.labels])[0], example)
    statistics, cepstra = gather(example, alignment), example.features.cepstra
    assert statistics["cepstra"].sum(axis=(0, 1))[1:12] == pytest.approx([len(cepstra), *cepstra.sum(axis=0)])
    assert statistics["log_f0"][..., 1].sum() == pytest.approx(np.isfinite(example.features.log_f0).sum())
    assert statistics["duration"][:, 0, 2:7] == pytest.approx(statistics["cepstra"][..., 0])
    assert alignment.frames.sum() == len(cepstra)


def test_alignment_corrects_the_times_that_it_is_given(voice, unseen):
    example = unseen[0]
    late = replace(example, ends=example.ends + 0.03)
    frames = natural_durations(voice, voice.tying.leaves([example.labels])[0], late)
    assert np.abs(np.cumsum(frames.sum(axis=1)) - example.edges[1:]).mean() < 1


def test_the_toy_speaker_is_recovered(voice, unseen):
    example = unseen[0]
    (leaves,) = voice.tying.leaves([example.labels])
    durations = predicted_durations(voice, leaves)
    frames, phones = durations.sum(axis=1), phones_of(example.labels)
    assert np.abs(frames - [FRAMES[phone] for phone in phones]).mean() < 1.5
    middles = generate(voice, example.labels, leaves, durations, False).cepstra[np.cumsum(frames) - frames // 2]
    assert np.abs(middles - [toy_cepstra(phone, TOY_CONFIG.cepstra) for phone in phones]).mean() < 0.03
    found = measures(voice, unseen, mean_log_f0(unseen))
    assert found["f0"] < 0.15 * found["flat_f0"]
    assert found["voicing"] < 3


def test_one_sentence_is_enough_to_speak_others(unseen):
    voice, _ = train_voice([example_of(*toy_speech(0))])
    labels = [label.replace("-m+", "-gy+") for label in unseen[0].labels]
    (leaves,) = voice.tying.leaves([labels])
    assert np.isfinite(
        voice.vocoder.decode(generate(voice, labels, leaves, predicted_durations(voice, leaves), True))
    ).all()


def test_a_stored_voice_is_the_same_voice(voice, unseen, tmp_path):
    voice.save(tmp_path / "voice.npz")
    labels, made = unseen[0].labels, []
    for one in (voice, Voice.load(tmp_path / "voice.npz")):
        (leaves,) = one.tying.leaves([labels])
        made.append(generate(one, labels, leaves, predicted_durations(one, leaves), True).to_matrix())
    np.testing.assert_array_equal(*made)


def test_accent_labels_predict_a_real_speakers_f0(corpora):
    """A short schedule on one split, with jsut-label's own times. egs/voice is the whole measurement."""
    config, examples = replace(CONFIG, clusterings=1, iterations=1, cepstra=25), []
    vocoder = config.vocoder
    for wav in sorted((corpora / "jsut/jsut_ver1.1/basic5000/wav").glob("*.wav"))[:60]:
        samples = read_audio(Source(str(wav)))
        features = vocoder.encode(samples, repair_octaves(track(samples, "rapt", (100, 500))))
        utterance = hts.read_full_contexts(corpora / f"jsut/jsut-label/labels/basic5000/{wav.stem}.lab")
        examples.append(example_of(utterance, features))
    test, train = examples[::4], [example for i, example in enumerate(examples) if i % 4]
    full, blind = (
        measures(train_voice(train, config, q)[0], test, mean_log_f0(train)) for q in (QUESTIONS, NO_ACCENTS)
    )
    assert np.sqrt(full["f0"]) < 0.75 * np.sqrt(full["flat_f0"])
    assert full["f0"] < blind["f0"]
    assert full["mcd"] < 7
