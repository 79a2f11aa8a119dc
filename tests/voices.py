"""What the voice's tests share: a toy speaker whose parameters are known, and training within one process."""

import zlib
from dataclasses import replace

import numpy as np

from inritsu.formats import hts
from inritsu.formats.kana_labels import from_kana
from inritsu.formats.questions import answer, read_questions
from inritsu.kaldi.config import find_config, load_config
from inritsu.signal.world import BANDS, VocoderFeatures
from inritsu.synth import train
from inritsu.synth.alignment import align, divide_evenly, gather
from inritsu.synth.config import VoiceConfig
from inritsu.synth.example import VoiceExample
from inritsu.synth.streams import all_streams
from inritsu.synth.voice import ContextTrees, Forest, Voice
from inritsu.utterance import FRAME_SHIFT, Phone

CONFIG = load_config(VoiceConfig, "voice.conf")
TOY_CONFIG = replace(CONFIG, cepstra=10, clusterings=1)
QUESTIONS = read_questions(find_config("questions/ja.hed"))
FRAMES = {"a": 18, "i": 12, "o": 15, "m": 10, "n": 8, "s": 14, "sil": 25, "pau": 20}  # the mean of each phone
LOW, HIGH = 180, 260  # Hz


def no_codes(word):
    return "xx", "xx", "xx"


def timed(utterance, frames):
    """With this many frames for each segment."""
    edges = np.cumsum([0, *frames]) * FRAME_SHIFT
    spans = iter([(edges[i], edges[i + 1]) for i, (mora, _) in enumerate(utterance.segments()) if mora is not None])

    def placed(mora):
        return mora._replace(phones=tuple(Phone(phone.symbol, *map(float, next(spans))) for phone in mora.phones))

    words = tuple(word._replace(morae=tuple(map(placed, word.morae))) for word in utterance.words)
    return replace(utterance, words=words, duration=float(edges[-1]))


def toy_cepstra(symbol, size):
    shape = np.random.default_rng(zlib.crc32(symbol.encode())).normal(size=size) / (1 + np.arange(size))
    return np.r_[-9 if symbol in ("sil", "pau") else -4.5, shape[1:]]


def toy_speech(seed, size=TOY_CONFIG.cepstra):
    """A sentence of three phrases, and its features: a spectrum for each phone, and F0 that follows the tones."""
    rng = np.random.default_rng(seed)
    phrases = []
    for length in rng.integers(3, 6, 3):
        morae = rng.choice(list("マミモナニノサソ"), length).tolist()
        if nucleus := rng.choice([0, 0, 1, 1, 2, length - 1]):
            morae[nucleus - 1] += "'"
        phrases.append("".join(morae))
    utterance = from_kana(f"{phrases[0]}/{phrases[1]}{rng.choice(['/', '、'])}{phrases[2]}")
    segments, tones = list(utterance.segments()), [tone for phrase in utterance.phrases for tone in phrase.tones]
    frames = [FRAMES[phone.symbol] + rng.integers(-2, 3) for _, phone in segments]

    def smooth(rows, noise):
        steps = np.pad(np.repeat(rows, frames, axis=0), ((2, 2), (0, 0)), mode="edge")
        return sum(steps[i : len(steps) - 4 + i] for i in range(5)) / 5 + rng.normal(0, noise, steps[4:].shape)

    log_f0 = smooth(np.log([[HIGH if mora is not None and tones[mora] else LOW] for mora, _ in segments]), 0.005)
    log_f0[np.repeat([mora is None or phone.symbol == "s" for mora, phone in segments], frames)] = np.nan
    cepstra = smooth([toy_cepstra(phone.symbol, size) for _, phone in segments], 0.03)
    bands = smooth([np.linspace(-40, -10, BANDS)] * len(segments), 1.0)
    return timed(utterance, frames), VocoderFeatures(cepstra, log_f0, bands)


def example_of(utterance, features):
    ends = np.array([phone.end for _, phone in utterance.segments()])
    return VoiceExample(hts.full_contexts(utterance, no_codes), ends, features, FRAME_SHIFT)


def train_voice(examples, config=TOY_CONFIG, questions=QUESTIONS):
    """As steps/train_voice.sh does. Also gives the log likelihood before each action of the schedule."""
    streams, utterances = all_streams(config.cepstra), [example.labels for example in examples]
    labels = [label for own in utterances for label in own]
    tying, global_variance, likelihoods = train.monophones(labels, streams), train.global_variance(examples), []
    alignments = [divide_evenly(example) for example in examples]
    voice = None
    for action in ["start", *config.schedule]:
        if voice:
            alignments = [align(voice, *pair) for pair in zip(tying.leaves(utterances), examples, strict=True)]
            likelihoods.append(sum(alignment.log_likelihood for alignment in alignments))
        statistics = [gather(*pair) for pair in zip(examples, alignments, strict=True)]
        if action == "cluster":
            answers, forests = answer(questions, labels), {}
            for stream in streams:
                stats = np.concatenate([own[stream.name] for own in statistics])
                trees = (train.cluster(stream, stats[:, i], answers, config) for i in range(stream.trees))
                forests[stream.name] = Forest(tuple(trees))
            tying = ContextTrees(questions, forests)
        densities = train.estimate(tying, streams, zip(tying.leaves(utterances), statistics, strict=True))
        voice = Voice(config.vocoder, tying, densities, global_variance)
    return voice, likelihoods
