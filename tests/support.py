"""What tests of whole recipes and programs share."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
import soxr
from hypothesis import strategies as st

from inritsu.exports.json_record import to_dict
from inritsu.formats import espnet
from inritsu.kaldi.archive import archive_writer
from inritsu.languages import get_language
from inritsu.record import Record
from inritsu.utterance import Phone, Utterance, Word
from inritsu.workspace.tiers import PHRASE_TIERS, REFINED, with_phrases_of

ROOT = Path(__file__).resolve().parents[1]
BIN = Path(sys.executable).parent


def run(*command, ok=True, env=None, **options):
    """Run a program as a user would, and check how it ended. No user should ever see a traceback."""
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"} | (env or {})
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=environment, **options)
    assert (done.returncode == 0) == ok, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done


def synthesized(text):
    """Open JTalk's voice saying the text, at 16 kHz."""
    import pyopenjtalk

    samples, rate = pyopenjtalk.tts(text)
    return soxr.resample(samples / 65536, rate, 16000).astype("float32")


def copy_recipe(name, folder):
    """A copy of egs/NAME to run in, without what earlier runs left there."""
    recipe = folder / name
    leave = shutil.ignore_patterns("steps", "utils", "local", "corpus", "data", "exp", "out")
    shutil.copytree(ROOT / "egs" / name, recipe, ignore=leave)
    for link in ("steps", "utils", "local"):
        (recipe / link).symlink_to(ROOT / link)
    return recipe


def read_tsv(path):
    header, *rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_ids(path):
    """The lines of a list such as out/prosody.txt, by id."""
    return dict(line.split(" ", 1) for line in path.read_text(encoding="utf-8").splitlines())


def label(tokens):
    """An utterance from ESPnet's tokens, with every phone lasting 50 ms and every silence 200."""
    utterance, time, morae = espnet.from_tokens(tokens.split()), 0.0, []
    for i, mora in enumerate(utterance.morae):
        time += 0.2 * (i in utterance.pauses)
        phones = [
            Phone(p.symbol, round(time + 0.05 * k, 3), round(time + 0.05 * (k + 1), 3))
            for k, p in enumerate(mora.phones)
        ]
        morae.append(mora._replace(phones=tuple(phones)))
        time = phones[-1].end
    words = (Word("語", tuple(morae[p.start : p.stop])) for p in utterance.phrases)
    return Utterance(tuple(words), utterance.phrases, round(time + 0.2, 3))


def as_json(utterance, text="text"):
    """What labels.jsonl would say of a Japanese utterance."""
    return json.loads(json.dumps(to_dict(Record("a", "s", text).with_tier(REFINED, utterance), get_language("ja"))))


@contextmanager
def label_writer(folder):
    """A function that writes an utterance's phrases into the archives of stage 5."""
    with ExitStack() as stack:
        writers = {tier: stack.enter_context(archive_writer(folder / tier.file)) for tier in PHRASE_TIERS}

        def write(key, utterance):
            record = with_phrases_of(Record(key), utterance)
            for tier, writer in writers.items():
                writer(key, record[tier])

        yield write


@st.composite
def token_strings(draw):
    """Any well-formed line of out/prosody.txt, less its id."""
    morae = st.sampled_from(["a", "k i", "sh u", "t e", "ry o", "N", "cl", "w a"])
    tokens = []
    for i, phrase in enumerate(draw(st.lists(st.lists(morae, min_size=1, max_size=6), min_size=1, max_size=5))):
        nucleus = draw(st.integers(0, len(phrase) - 1))
        tokens.append(draw(st.sampled_from("#_")) if i else "^")
        for position, mora in enumerate(phrase, 1):
            tokens += [mora, *(["]"] if position == nucleus else ["["] if position == 1 < len(phrase) else [])]
    return " ".join([*tokens, draw(st.sampled_from("$?"))])


def reference_scorer(corpora, name):
    """The outside scorer that figures are checked against, where it lies beside the corpora."""
    path = corpora.parent / "tools" / name
    if not path.exists():
        pytest.skip(f"needs the reference scorer {name}")
    return lambda *files: json.loads(run(sys.executable, path, *files).stdout)
