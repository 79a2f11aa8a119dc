"""Learning a speaker's words, from a made-up F0 that follows known accents."""

from dataclasses import replace

import numpy as np
import pytest
from made_up_speech import spoken
from support import label

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.accent.heard_words import HeardAccents, noun_uses
from inritsu.accent.joint.phonotactics import Phonotactics
from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.joint.vocabulary import ScoredLattice
from inritsu.accent.lattice import Lattice
from inritsu.accent.scoring import falls
from inritsu.kaldi.config import load_config
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.marks import KanaReading
from inritsu.text.ja.word_lists import read_word_list
from inritsu.utterance import from_dictionary

CONFIG = load_config(AccentConfig, "accent.conf")
analyse = replace(Analyser.load(), word_list={"鶫鵺": KanaReading("ナミノヤ")})
FRAMES = ("{}が、来た。", "{}を、見た。", "{}に、会った。", "{}と、話す。", "{}も、いる。", "{}は、寝た。")


def said(word, accents):
    """The word in a sentence for each of these accent types."""
    for frame, accent in zip(FRAMES, accents, strict=False):
        utterance = labellers.predict(analyse(frame.format(word)))
        yield utterance.with_phrases([utterance.phrases[0]._replace(nucleus=accent), *utterance.phrases[1:]])


def learned(utterances, with_labels=False):
    return labellers.with_words_of(
        labellers.shipped(), [(spoken(one), one if with_labels else None) for one in utterances]
    )


def predicted(labeller, text):
    return falls(labellers.predict(analyse(text), speaker=labeller))


@pytest.mark.parametrize("accent", [0, 1, 2, 4])
def test_a_name_is_learned_with_no_labels_and_stored(accent, tmp_path):
    learned(said("鶫鵺", [accent] * 3)).save(tmp_path / "m")
    stored = type(labellers.shipped()).load(tmp_path / "m")
    assert predicted(stored, "鶫鵺から") == ([accent] if accent else [])
    assert predicted(stored, "鶫鵺駅に") == [4]


@pytest.mark.parametrize(("accents", "expected"), [([0], [1]), ([0, 0, 0], []), ([1, 0, 1, 0, 1], [1])])
def test_a_known_word_changes_only_on_repeated_and_consistent_evidence(accents, expected):
    assert predicted(learned(said("猫", accents), with_labels=True), "猫が") == expected


def test_a_compound_says_nothing_of_its_first_word():
    compounds = [labellers.predict(analyse(frame.format("鶫鵺駅"))) for frame in FRAMES]
    ratios = learned(compounds, with_labels=True).vocabulary.log_ratios["鶫鵺", "ナミノヤ"]
    np.testing.assert_allclose(ratios, 0, atol=1e-6)


def test_other_occurrences_settle_one_that_cannot_be_heard_but_none_supports_itself():
    *clear, last = said("鶫鵺", [2] * 4)
    level = replace(spoken(last), f0=np.full(len(spoken(last).f0), 200.0))
    shipped = labellers.shipped()
    half_deaf = labellers.untrained(replace(CONFIG, audio_weight=0.1))
    pooled = replace(half_deaf, vocabulary=learned(clear).vocabulary)
    assert [one.label(level).phrases[0].nucleus for one in (half_deaf, pooled)] == [0, 2]
    only = spoken(clear[0])
    assert not learned(clear[:1]).vocabulary.scores(shipped.listen(only), 0.1).any()


def test_an_occurrences_ratios_are_those_of_searching_again_with_each_type():
    lattice, rng = Lattice.of(from_dictionary(analyse("赤い鶫鵺さんの本").words)), np.random.default_rng(0)
    prior = TextPrior.of(lattice, rng.normal(size=len(lattice))).loosened(0.1)
    scores = prior + rng.normal(size=len(lattice))
    occurrence = next(ScoredLattice(lattice, prior, prior, scores, 1.0).occurrences())
    for odds, log_ratio in zip(occurrence.odds.T, occurrence.log_ratios, strict=True):
        change = np.zeros(len(lattice))
        change[occurrence.candidates] = np.log(odds)
        assert lattice.posteriors(scores + change)[1] - lattice.posteriors(scores)[1] == pytest.approx(log_ratio)
        np.testing.assert_allclose(*(lattice.log_sum_over_accents(one) for one in (prior + change, prior)), atol=1e-9)


def test_a_given_accent_is_a_strong_prior_that_clear_audio_still_overrules():
    def heard(text, nats_for_type_2):
        lattice = Lattice.over(from_dictionary(analyse(text).words), [(0, 6)])
        prior = TextPrior.of(lattice, np.where(lattice.nucleus == 4, 10.0, 0)).loosened(0.1)
        return int(np.argmax(prior + nats_for_type_2 * (lattice.nucleus == 2)))

    assert [heard(text, 6) for text in ("神様から", "{神様|カミサマ'}から")] == [2, 4]
    assert heard("{神様|カミサマ'}から", 10) == 2


def test_the_list_has_counts_and_can_be_pasted(tmp_path):
    labels = [*said("鶫鵺", [2, 2, 2, 0]), *said("猫", [1, 0, 1, 0, 1]), *said("犬", [2, 2])]
    found, labeller = HeardAccents(), learned(labels, with_labels=True)
    for number, one in enumerate(labels):
        found.add(noun_uses(f"u{number}", one))
    lines = list(found.lines(labeller))
    assert lines[3:] == [
        "鶫鵺 ナミ'ノヤ  # 3 of 4, not in the dictionary; as in u0",
        "# 猫 ネコ 0  # 2 of 5, not ネ'コ; as in u5",
    ]
    (tmp_path / "list").write_text("\n".join(lines), encoding="utf-8")
    assert read_word_list(tmp_path / "list") == found.learned(labeller) == {"鶫鵺": ("ナミノヤ", 2)}


def test_phonotactics_recover_the_frequencies_of_their_labels():
    types = ["^ n a [ n a n a $"] * 100 + ["^ n a ] n a n a $"] * 60 + ["^ n a [ n a ] n a $"] * 40
    labels = list(map(label, types))
    fitted = Phonotactics.fit(labels).log_probabilities(Lattice.over(labels[0], [(0, 3)]))
    np.testing.assert_allclose(np.exp(fitted), [0.5, 0.3, 0.2], atol=0.01)
