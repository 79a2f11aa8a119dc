from collections import Counter

import numpy as np
import pytest
from voices import QUESTIONS, TOY_CONFIG, example_of, no_codes, toy_speech

from inritsu.formats.kana_labels import from_kana
from inritsu.formats.questions import answer
from inritsu.synth import hl
from inritsu.synth.alignment import divide_evenly, gather
from inritsu.synth.comparison import CONDITIONS, ConditionLabels, Contexts, PitchModel, trials
from inritsu.synth.config import CriteriaConfig

KEYS = [f"s{i:03}" for i in range(503)]


@pytest.mark.parametrize(("count", "sizes"), [(450, [50, 100, 200, 400]), (54, [6, 12, 24, 48]), (8, [1, 2, 4, 8])])
def test_subsets_are_disjoint_and_together_the_largest(count, sizes):
    found = list(trials(KEYS[:count], KEYS[450:], CriteriaConfig(400, 0, 50)))
    assert Counter(len(trial.train) for trial in found) == dict(zip(sizes, [8, 4, 2, 1], strict=True))
    for level in range(4):
        assert sorted(key for trial in found if trial.level == level for key in trial.train) == found[-1].train
    assert set(found[-1].train) <= set(KEYS[:count])
    assert all(trial.test == KEYS[450:] for trial in found)


def test_folds_test_every_sentence_once_and_never_train_on_it():
    found = list(trials(KEYS[:55], KEYS[55:61], CriteriaConfig(400, 5, 50)))
    assert sorted(key for trial in found if trial.level == 3 for key in trial.test) == KEYS[:61]
    assert not any(set(trial.train) & set(trial.test) for trial in found)
    assert {len(trial.train) for trial in found} == {6, 12, 24, 48}


@pytest.mark.parametrize(("train", "test"), [(KEYS[:7], KEYS[7:9]), (KEYS[:20], []), ([], [])])
def test_too_few_sentences_give_no_trials(train, test):
    assert not list(trials(train, test, CriteriaConfig(400, 0, 50)))


def test_conditions_write_a_flat_phrase_their_own_way():
    utterance = from_kana("アイウ/エ'オ/アイ'ウ")
    written = {
        name: ConditionLabels.of(utterance, CONDITIONS[name], no_codes) for name in ("labelled", "type0", "no-accents")
    }
    assert [one.labels[1].split("/F:")[1][:4] for one in written.values()] == ["3_3#", "3_0#", "3_xx"]
    assert written["type0"].classes == [2, 0, 0, 0, 1, 1, 2, 2, 2, 2]
    seen, blind = (answer(QUESTIONS, written[name].labels) for name in ("labelled", "no-accents"))
    about_accents = np.array(["Accent" in question.name for question in QUESTIONS])
    assert np.array_equal(blind, seen & ~about_accents)


def test_two_stages_keep_types_0_and_1_apart_and_accents_remove_hl_errors():
    speech = {str(seed): toy_speech(seed) for seed in range(30)}
    examples = {key: example_of(*pair) for key, pair in speech.items()}
    statistics = {key: gather(examples[key], divide_evenly(examples[key]))["log_f0"] for key in list(speech)[:24]}
    mixed, errors = {}, Counter()
    for name in ("type0", "two-stage", "no-accents"):
        written = {
            key: ConditionLabels.of(utterance, CONDITIONS[name], no_codes) for key, (utterance, _) in speech.items()
        }
        answers = answer(QUESTIONS, [label for one in written.values() for label in one.labels])
        parts = iter(np.split(answers, np.cumsum([len(one.labels) for one in written.values()])))
        contexts = {key: Contexts(next(parts), np.array(one.classes)) for key, one in written.items()}
        model = PitchModel.train(contexts, statistics, CONDITIONS[name].two_stage, TOY_CONFIG)
        mixed[name] = model.mixed
        for key in list(speech)[24:]:
            contour = model.contour(contexts[key], divide_evenly(examples[key]).frames)
            scores = hl.score(speech[key][0], contour, examples[key], 50)
            errors[name] += sum(scores[kind] for kind in hl.KINDS)
    assert mixed["two-stage"] == 0 < mixed["type0"]
    assert errors["two-stage"] + 4 < errors["no-accents"]
