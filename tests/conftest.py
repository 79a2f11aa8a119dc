import os

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # before numpy loads: the workers share the cores
    os.environ.setdefault(variable, "1")
os.environ["INRITSU_ASR"] = "none"  # or every suspect transcript would wait for the default recogniser

from pathlib import Path  # noqa: E402

import pytest  # noqa: E402
from hypothesis import settings  # noqa: E402

settings.register_profile("quick", max_examples=40, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def corpora():
    """The folder with jsut/, timit/ and spanish/."""
    if not os.environ.get("INRITSU_CORPORA"):
        pytest.skip("needs real speech: set INRITSU_CORPORA to the folder that holds the corpora")
    return Path(os.environ["INRITSU_CORPORA"]).resolve()


@pytest.fixture(scope="session")
def head():
    """The default acoustic model, for Japanese."""
    from inritsu.align.neural.encoder.store import UnavailableError
    from inritsu.align.neural.shipped import best_model, fetch_encoder
    from inritsu.languages import get_language

    try:
        fetch_encoder("openai/whisper-base")
    except UnavailableError as error:
        pytest.skip(f"needs the pretrained encoder: {error}")
    return best_model(get_language("ja").phonology, "openai/whisper-base")


# Tests that run a recipe, start a browser, train a model or load a large one.
SLOW_FIXTURES = {"corpora", "head", "browser"}
SLOW_PATHS = (
    "recipes/",
    "editor/",
    "test_stored",
    "test_voice_stages",
    "test_prosody_stage",
    "test_single_speaker",
    "test_windows",
)


def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.removeprefix("tests/").startswith(SLOW_PATHS) or SLOW_FIXTURES & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
