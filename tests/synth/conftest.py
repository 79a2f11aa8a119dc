import pytest
from voices import example_of, toy_speech, train_voice


@pytest.fixture(scope="session")
def trained():
    """A voice of the toy speaker, and its log likelihoods during training."""
    return train_voice([example_of(*toy_speech(seed)) for seed in range(24)])


@pytest.fixture(scope="session")
def voice(trained):
    return trained[0]


@pytest.fixture(scope="session")
def unseen():
    return [example_of(*toy_speech(seed)) for seed in range(100, 104)]
