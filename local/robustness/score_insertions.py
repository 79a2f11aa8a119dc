#!/usr/bin/env python3
"""Splice repeats, fillers, laughs and coughs between the words of DATA's recordings, and see which are found.

A repeat is cut from the recording itself. Fillers and laughs are Open JTalk's voice, and coughs are bursts of noise.
DIR gets the results.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
import pyopenjtalk
from numpy.random import Generator

from inritsu.align.aligner import Clip
from inritsu.arrays import Floats
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio, resample
from inritsu.text.edits import WordEdit, mended
from inritsu.utterance import EventKind, Utterance
from inritsu.workspace.loading import load
from inritsu.workspace.models import Models
from inritsu_lab.simulation.insertions import Spliced, as_loud, cough, false_start, spliced

FILLERS = ("えーと", "えっと", "あのー", "あの", "えー", "うーん")
HUMS = ("えー", "んー")  # for the other languages
LAUGHS = ("あはははは", "ふふふふ", "へへへ")
NEAR = 0.1  # seconds


class Trial(NamedTuple):
    name: str
    kind: EventKind
    take: Spliced
    text: str


@cache
def synthetic(text: str) -> Floats:
    samples, rate = pyopenjtalk.tts(text)
    loud = np.flatnonzero(np.abs(samples) > 0.03 * np.abs(samples).max())
    return resample(samples[loud[0] : loud[-1]].astype(np.float32), rate)


def aligned(models: Models, samples: Floats, text: str) -> Utterance:
    clip = Clip(models.analyse(text), len(samples) / RATE, lambda: samples, lambda: models.features.cepstra(samples))
    return models.aligner.align(clip).utterance


def trials(rng: Generator, speech: Floats, text: str, clean: Utterance, fillers: tuple[str, ...]) -> Iterator[Trial]:
    """Yield a repeat, a filler and a tagged sound, each spliced in at the start of a random phrase."""
    starts = [i for i, word in enumerate(clean.words) if not word.joins and word.spelling != ""]
    sounds: dict[str, tuple[EventKind, Floats | None]] = {
        "repeats": ("repeat", None),
        "fillers": ("filler", synthetic(str(rng.choice(fillers)))),
        "tagged laughs and coughs": ("tag", synthetic(str(rng.choice(LAUGHS))) if rng.random() < 0.5 else cough(rng)),
    }
    for name, (kind, sound) in sounds.items():
        word = int(rng.choice(starts))
        own = false_start(rng, speech, clean, word) if sound is None else as_loud(sound, speech, clean)
        written = mended(text, clean.words, [WordEdit(word, word, "[laugh]")]) if kind == "tag" else text
        yield Trial(name, kind, spliced(rng, speech, clean.words[word].morae[0].start, own), written)


def judge(trial: Trial, utterance: Utterance) -> dict[str, bool]:
    start, end = trial.take.start, trial.take.end
    near = [event for event in utterance.events if event.start < end + NEAR and start - NEAR < event.end]
    under = sum(max(min(mora.end, end) - max(mora.start, start), 0) for mora in utterance.morae)
    return {
        "found": bool(near),
        "as its kind": any(event.kind == trial.kind for event in near),
        "both ends within 100 ms": bool(near) and max(abs(near[0].start - start), abs(near[-1].end - end)) <= NEAR,
        "words keep off it": under <= NEAR,
        "a false one": len(near) < len(utterance.events),
    }


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir", conf=False)
    parser.add_argument("--held-out", required=True, help="a pattern for the speakers that the model never heard")
    parser.add_argument("--encoder", help="in place of the one in conf/align.conf")
    parser.add_argument("--every", type=int, default=1, help="take only every so many recordings")
    args = parser.parse_args()
    data = DataDir(args.data)
    models = load(data.language, encoder=args.encoder)
    models.fetch_encoder()
    keys = [key for key in data.text if re.fullmatch(args.held_out, data.speaker[key])][:: args.every]
    outcomes: defaultdict[str, list[dict[str, bool]]] = defaultdict(list)

    def measure(key: str) -> None:
        rng, speech, text = np.random.default_rng(keys.index(key)), read_audio(data.source(key)), data.text[key]
        clean = aligned(models, speech, text)
        outcomes["nothing"].append({"a false one": bool(clean.events)})
        for trial in trials(rng, speech, text, clean, FILLERS if models.language.code == "ja" else HUMS):
            outcomes[trial.name].append(judge(trial, aligned(models, trial.take.samples, trial.text)))

    count = len(list(step.each(keys, measure)))
    results = {
        name: {column: round(100 * float(np.mean([row[column] for row in rows])), 1) for column in rows[0]}
        for name, rows in outcomes.items()
    }
    columns = list(results["repeats"])
    rows = ([name, *(row.get(column, "") for column in columns)] for name, row in results.items())
    write_results(args.dir, results, table([f"% of {count} recordings, {models.aligner.name}", *columns], rows))


if __name__ == "__main__":
    step.run(main)
