"""`predict` and `label` give from several threads what they give from one, and leave the process as it was."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import soundfile
from support import ROOT, read_ids, run

import inritsu

STORED = ROOT / "tests/stored/0.2.0/corpus"
# Rare words go to Sudachi, homographs to Open JTalk's own Sudachi, and English to kanalizer. No two are alike, since
# what has been analysed once comes from a cache.
TEXTS = [f"{n}番の方は何を嗤ったのか、Threadripper{'s' * (n % 3)}の風が罅割れた。" for n in range(48)]

FIRST_CALLS = """
import sys
from concurrent.futures import ThreadPoolExecutor
import inritsu

stdout = sys.stdout
with ThreadPoolExecutor(4) as pool:
    found = list(pool.map(lambda text: inritsu.predict(text).prosody, sys.argv[1:]))
assert sys.stdout is stdout
print(*found, sep="\\n")
"""


@pytest.fixture
def frequent_switches():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


def test_predict_from_four_threads_of_a_new_process():
    """New, so that the threads also race to import the modules and to load the models."""
    found = run(sys.executable, "-c", FIRST_CALLS, *TEXTS).stdout.splitlines()
    assert found == [inritsu.predict(text).prosody for text in TEXTS]


@pytest.mark.usefixtures("frequent_switches")
def test_label_from_four_threads():
    texts, stdout = read_ids(STORED / "list.txt"), sys.stdout

    def labelled(name):
        labels = inritsu.label(soundfile.read(STORED / f"wav/{name}.flac"), texts[name])
        return labels.prosody, labels.full

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(labelled, [*texts, *texts]))
    assert sys.stdout is stdout
    assert found == 2 * [labelled(name) for name in texts]
