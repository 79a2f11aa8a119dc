import numpy as np
import pytest
from scipy.stats import pearsonr
from sklearn import metrics

from inritsu.prosody import scoring


def test_sums_over_sentences_give_the_pooled_measures():
    random = np.random.default_rng(0)
    natural = random.normal(3, 2, 100)
    predicted = 0.5 * natural + random.normal(size=100)
    sums = scoring.moments(natural[:30], predicted[:30])
    sums += scoring.moments(np.append(natural[30:], np.nan), np.append(predicted[30:], 99))
    assert scoring.rms_error(sums) == pytest.approx(metrics.root_mean_squared_error(natural, predicted))
    assert scoring.correlation(sums) == pytest.approx(pearsonr(natural, predicted)[0])
    assert scoring.variability(sums) == pytest.approx(predicted.std() / natural.std())


def test_detections_equal_scikit_learns():
    real, predicted = np.random.default_rng(0).random((2, 200)) < [[0.3], [0.5]]
    ours = (scoring.precision, scoring.recall, scoring.f_measure, scoring.accuracy)
    theirs = (metrics.precision_score, metrics.recall_score, metrics.f1_score, metrics.accuracy_score)
    sums = scoring.detections(real, predicted)
    assert [measure(sums) for measure in ours] == pytest.approx([measure(real, predicted) for measure in theirs])


def test_cross_validation_scores_each_item_once_and_never_trains_on_it():
    def compare(training, held):
        assert sorted([*training, *held]) == list(range(12))
        return {"system": {"item": held}}

    assert sorted(scoring.cross_validate(range(12), compare)["system"]["item"]) == list(range(12))
