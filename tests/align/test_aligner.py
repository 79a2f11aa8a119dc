"""On made-up cepstra, where the truth is known."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d

from inritsu.align.config import AlignConfig
from inritsu.align.graph import build_graph, reference_number
from inritsu.align.phones import PhoneSet, choose_phone_set
from inritsu.align.rendel.adaptation import adapt
from inritsu.align.rendel.fit_measures import fit_measures
from inritsu.align.rendel.model import GmmHmm
from inritsu.align.rendel.speaker import Speaker
from inritsu.align.rendel.train import Trainer
from inritsu.errors import InputError
from inritsu.hmm.search import viterbi
from inritsu.kaldi.config import load_config
from inritsu.signal.cepstra import CepstrumConfig
from inritsu.storage.files import SHARE
from inritsu.text.lexicon import Lexicon, from_phones

CONFIG, CEPSTRA = load_config(AlignConfig, "align.conf"), load_config(CepstrumConfig, "mfcc.conf")
SOUNDS = dict(zip(["sil", *"PQRSTU"], np.random.default_rng(1).normal(size=(7, 13)), strict=True))
SOUNDS["sil"][0] = -6
WORDS = {"one": ["PQ"], "two": ["RST", "RUT"], "three": ["USP"], "four": ["QTR"]}
LEXICON = Lexicon({word: {tuple(way): 1.0 for way in ways} for word, ways in WORDS.items()})
SPEAKER = Speaker(np.eye(14, 13))


def speak(symbols, rng):
    lengths = rng.integers(10, 25, len(symbols))
    means = np.repeat([SOUNDS[symbol] for symbol in symbols], lengths, axis=0)
    return (means + rng.normal(0, 0.4, means.shape)).astype(np.float32), np.cumsum(lengths)[:-1] * 0.005


def sentences(count, rng):
    for _ in range(count):
        words = rng.permutation(list(WORDS)).tolist()
        said = [
            [*rng.choice(WORDS[word], p=[0.8, 0.2] if word == "two" else None), *["sil"] * (rng.random() < 0.3)]
            for word in words
        ]
        symbols = [symbol for symbol, _ in itertools.groupby(["sil", *itertools.chain(*said), "sil"])]
        yield " ".join(words), symbols, *speak(symbols, rng)


def trainer_of(corpus, config=CONFIG, shift=None):
    phones = choose_phone_set([PhoneSet.read(SHARE / "conf/phones/ja.txt")], [LEXICON(text) for text, *_ in corpus])
    trainer = Trainer(phones, CEPSTRA, {"s": SPEAKER}, config)
    for text, symbols, cepstra, times in corpus:
        at = np.searchsorted(times + (shift or 0), (np.arange(len(cepstra)) + 0.5) * 0.005)
        trainer.add(
            "s", cepstra, LEXICON(text), None if shift is None else np.array(list(map(reference_number, symbols)))[at]
        )
    return trainer


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("aligner") / "model.npz"
    dict(trainer_of(list(sentences(40, np.random.default_rng(0)))).steps())["initial"].save(path)
    return GmmHmm.load(path)


def aligned(model, transcript, cepstra):
    graph = build_graph(transcript, model.tying.phones, CONFIG)
    path = model.best_path(model.features(cepstra, SPEAKER), graph, CONFIG.acoustic_scale)
    return graph.utterance(path, len(cepstra) * 0.005), graph.states(path)


def errors(model, seed):
    found = []
    for text, symbols, cepstra, times in sentences(10, np.random.default_rng(seed)):
        phones = aligned(model, LEXICON(text), cepstra)[0].timed_phones()
        if [phone.symbol.replace("pau", "sil") for phone in phones] == symbols:  # no phone ran on into the next word
            found.append([phone.start for phone in phones[1:]] - times)
    return found


def test_a_flat_start_recovers_boundaries_pauses_and_pronunciations(model):
    rng = np.random.default_rng(5)
    symbols = ["sil", *"PQ", "sil", *"RUT", *"USP", "sil"]
    cepstra, times = speak(symbols, rng)
    phones = aligned(model, LEXICON("one two, three"), cepstra)[0].timed_phones()
    assert [phone.symbol for phone in phones] == ["sil", *"PQ", "pau", *"RUT", *"USP", "sil"]
    np.testing.assert_allclose([phone.start for phone in phones[1:]], times, atol=0.011)
    assert any(name.startswith("cluster") for name in model.tying.phones.classes)


def test_an_unknown_word_takes_its_own_stretch(model):
    cepstra, times = speak(["sil", *"PQ", *"TSR", *"USP", "sil"], np.random.default_rng(2))
    word = aligned(model, LEXICON("one zed three"), cepstra)[0].words[1]
    np.testing.assert_allclose([word.morae[0].start, word.morae[0].end], times[[2, 5]], atol=0.016)


def test_segmented_speech_teaches_its_own_convention():
    corpus = list(sentences(30, np.random.default_rng(0)))
    initial = next(trainer_of(corpus, shift=0.01).steps())[1]
    assert np.median(np.concatenate(errors(initial, 9))) == pytest.approx(0.01, abs=0.003)


def gliding(count, seed):
    """Each phone glides into the next over 45 ms, so that where the boundary lies is a matter of convention."""
    for text, symbols, cepstra, times in sentences(count, np.random.default_rng(seed)):
        noise = np.random.default_rng(len(cepstra)).normal(0, 0.2, cepstra.shape).astype(np.float32)
        yield text, symbols, uniform_filter1d(cepstra, 9, axis=0) + noise, times


def mean_error(model, corpus, shift=0.0):
    """In ms, with the phones given."""
    found = [
        [phone.start for phone in aligned(model, from_phones(" ".join(symbols)), cepstra)[0].timed_phones()[1:]] - times
        for _, symbols, cepstra, times in corpus
    ]
    return 1000 * np.abs(np.concatenate(found) - shift).mean()


def test_mmi_brings_back_the_convention_that_unsegmented_speech_has_outvoted():
    """Section 2.3: a fifth of the corpus is segmented, and 15 ms late."""
    corpus, unseen = list(gliding(40, 0)), list(gliding(10, 1))
    trainer = trainer_of(corpus[:8], replace(CONFIG, i_smoothing=10, mmi_iterations=6), shift=0.015)
    for text, _, cepstra, _ in corpus[8:]:
        trainer.add("s", cepstra, LEXICON(text))
    models = dict(trainer.steps())
    assert list(models) == ["initial", "MMI"]
    assert mean_error(models["MMI"], unseen, 0.015) < 0.9 * mean_error(models["initial"], unseen, 0.015)


def test_full_target_data_learns_a_speaker_whom_the_initial_model_does_not_fit(model):
    """Section 2.3. Each of this speaker's phones has a sound of its own, and the speaker's transforms are off."""
    accent = dict(zip(SOUNDS, np.random.default_rng(7).normal(0, 1, (7, 13)), strict=True))

    def with_accent(count, seed):
        for text, symbols, cepstra, times in sentences(count, np.random.default_rng(seed)):
            lengths = np.diff([0, *np.rint(times / 0.005).astype(int), len(cepstra)])
            offsets = np.repeat([accent[symbol] for symbol in symbols], lengths, axis=0)
            yield text, symbols, cepstra + offsets.astype(np.float32), times

    config = replace(CONFIG, vtln="false", fmllr="false", mllr="false")
    models = dict(trainer_of(list(with_accent(110, 0)), config).steps(model))
    assert list(models) == ["initial", "full target data"]
    unseen = list(with_accent(10, 1))
    assert mean_error(models["full target data"], unseen) < 0.8 * mean_error(models["initial"], unseen)


def test_adapting_to_a_speaker_undoes_a_distortion(model):
    """Section 2.1's fMLLR, as the aligner applies it."""
    distortion = (np.eye(13) + np.random.default_rng(3).normal(0, 0.25, (13, 13))).astype(np.float32)
    corpus = [(text, s, cepstra @ distortion, t) for text, s, cepstra, t in sentences(20, np.random.default_rng(2))]
    examples, config = trainer_of(corpus).examples, replace(CONFIG, vtln="false", fmllr="true", mllr="false")

    def log_likelihood(speaker):
        features = np.concatenate([model.features(example.cepstra, speaker) for example in examples[:5]])
        return model.mixtures.log_likelihood(features).max(axis=1).mean()

    assert log_likelihood(adapt(model, SPEAKER, examples, config, varied=True)) > log_likelihood(SPEAKER) + 50


@pytest.mark.parametrize(("outer_frames", "loops"), [(0, 5), (4, 3)])
def test_the_first_and_last_states_of_a_phone_cannot_loop(outer_frames, loops):
    """Figure 1: each is a row of copies instead, which limits how long it lasts."""
    phones = PhoneSet.read(SHARE / "conf/phones/timit.txt")
    graph = build_graph(from_phones("aa"), phones, replace(CONFIG, outer_frames=outer_frames)).hmm
    states = range(len(graph.unit))
    assert sum(state in graph.source[graph.first[state] : graph.first[state + 1]] for state in states) == loops
    assert len(states) == 3 + 2 * max(outer_frames, 1)


@pytest.mark.parametrize("wrong", ["one four", "one two three four", "one three four"])
def test_a_wrong_transcript_fits_worse(model, wrong):
    cepstra, _ = speak(["sil", *"PQRSTQTR", "sil"], np.random.default_rng(3))
    right, other = (
        fit_measures(model, model.features(cepstra, SPEAKER), aligned(model, LEXICON(t), cepstra)[1])
        for t in ("one two four", wrong)
    )
    assert other.local > 2 * right.local


def test_errors(model):
    with pytest.raises(InputError, match=r"does not fit into 0\.10 s"):
        aligned(model, LEXICON("one two three"), np.zeros((20, 13), np.float32))
    with pytest.raises(InputError, match='does not know the phone "zh"'):
        build_graph(from_phones("P zh"), model.tying.phones, CONFIG)
    with pytest.raises(InputError, match="--aligner"):
        next(trainer_of(list(sentences(3, np.random.default_rng(0)))).steps())


def test_each_phone_set_is_recognised():
    sets = {path.stem: PhoneSet.read(path) for path in (SHARE / "conf/phones").glob("*.txt")}
    for name, text in {
        "timit": "h# dh ax kcl k ae tcl h#",
        "arpabet": "sil DH AH0 K AE1 T sil",
        "ja": "sil k o N n i ch I sil",
    }.items():
        assert choose_phone_set(list(sets.values()), [from_phones(text)]).symbols == sets[name].symbols


@pytest.mark.parametrize(("text", "frames"), [("aa kcl k", 13), ("n kcl k", 9)])
def test_minimum_durations(text, frames):
    graph = build_graph(
        from_phones(text), PhoneSet.read(SHARE / "conf/phones/timit.txt"), replace(CONFIG, outer_frames=4)
    )
    graph, shortest = graph.hmm, []
    for state in range(len(graph.unit)):
        sources = [s for s in graph.source[graph.first[state] : graph.first[state + 1]] if s < state]
        shortest.append(1 if graph.initial[state] == 0 else 1 + min(shortest[s] for s in sources))
    assert min(np.array(shortest)[graph.final == 0]) == frames


def test_a_long_utterance_with_many_pronunciations_is_aligned_in_little_memory(model):
    corpus = list(sentences(30, np.random.default_rng(4)))
    ways = {tuple(way): 1.0 for way in itertools.permutations("QRT")}
    transcript = Lexicon(LEXICON.pronunciations | {"four": ways})(" ".join(text for text, *_ in corpus))
    graph = build_graph(transcript, model.tying.phones, CONFIG)
    features = model.features(np.concatenate([cepstra for _, _, cepstra, _ in corpus]), SPEAKER)
    scores, columns = model.scores(features, model.tying.of_states(graph), 0.1)
    memory = 10_000_000
    assert 2 * len(scores) * len(columns) > memory  # so the search has to prune
    path, _ = viterbi(graph.hmm, scores, columns, memory=memory)
    np.testing.assert_array_equal(path, viterbi(graph.hmm, scores, columns)[0])
    words = graph.utterance(path, len(features) * 0.005).words
    said = ["".join(phone.symbol for phone in word.phones) for word in words]
    # QTR runs into a word before it that ends in Q, or one after it that starts with R, with no audible edge.
    neighbours = zip(["", *said], said, [*said[1:], ""], words, strict=False)
    clear = [
        way
        for before, way, after, word in neighbours
        if word.surface == "four" and before[-1:] != "Q" and after[:1] != "R"
    ]
    assert set(clear) == {"QTR"}
