import numpy as np
from sklearn.ensemble import GradientBoostingRegressor

from inritsu.prosody.boosting import Boosted, BoostingConfig

CONFIG = BoostingConfig(rounds=200, rate=0.1, leaves=6, min_count=10, min_gain=4)


def test_least_squares_equals_scikit_learns():
    random = np.random.default_rng(0)
    answers = random.random((600, 7)) < 0.5
    targets = answers[:, 0] * answers[:, 1] - 2.0 * answers[:, 2] + random.normal(0, 0.3, 600)
    ours = Boosted.fit(answers, targets, BoostingConfig(25, 0.2, 5, 10, 0))
    theirs = GradientBoostingRegressor(
        n_estimators=25, learning_rate=0.2, max_leaf_nodes=5, min_samples_leaf=10, max_depth=None, random_state=0
    )
    np.testing.assert_allclose(ours.predict(answers), theirs.fit(answers, targets).predict(answers), atol=1e-6)


def test_log_odds_recover_known_probabilities():
    random = np.random.default_rng(0)
    answers = random.random((20_000, 4)) < 0.5
    truth = np.where(answers[:, 0] & answers[:, 1], 0.8, 0.1)
    model = Boosted.fit(answers, (random.random(len(truth)) < truth) * 1.0, CONFIG, logistic=True)
    np.testing.assert_allclose(1 / (1 + np.exp(-model.predict(answers))), truth, atol=0.03)


def test_training_stops_by_itself_on_noise():
    random = np.random.default_rng(0)
    answers = random.random((500, 10)) < 0.5
    model = Boosted.fit(answers, random.normal(size=500), CONFIG)
    assert len(model.roots) < 30
    assert model.predict(answers).std() < 0.15
