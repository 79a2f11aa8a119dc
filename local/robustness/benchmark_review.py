#!/usr/bin/env python3
"""Measure `inritsu review` on a finished Japanese RECIPE, which is not changed.

It times opening a corpus of 50,000 utterances, made by repeating the recipe's, and labelling one again. Then, for each
phrase of a trusted label, it asks which accent type's implied F0 lies nearest to the recording's.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.accent.implied_pitch import implied_pitch
from inritsu.editor.session import Session
from inritsu.editor.views import Views
from inritsu.kaldi import step
from inritsu.measures.accent_confidence import LEAST_CONFIDENCE
from inritsu.review.index import Index, write_index
from inritsu.utterance import Utterance
from inritsu.workspace.paths import Workspace
from inritsu.workspace.tiers import finished
from inritsu.workspace.utterances import speech_table

UTTERANCES, PAGE = 50_000, 20


def opening(index: Index, recipe: Path) -> tuple[float, float]:
    """Return the wall-clock and the server's CPU seconds, from the command to the last answer for the first page."""
    own = [index.with_tiers(record) for record in index.records().values()]
    copies = (replace(record, id=f"u{n}", before_edits=None) for n, record in zip(range(UTTERANCES), cycle(own)))
    write_index(Workspace(recipe).index, index.facts, copies)
    (recipe / "run.sh").touch()
    start, fetch = time.monotonic(), build_opener(ProxyHandler({})).open
    command = [str(Path(sys.executable).with_name("inritsu")), "review", str(recipe), "--no-browser"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    assert server.stdout
    try:
        site, token = server.stdout.readline().strip().split("?")
        fetch(f"{site}?{token}").read()
        fetch(f"{site}api/progress?{token}").read()
        names = json.load(fetch(f"{site}api/find?show=all&speaker=&word=&{token}"))["ids"]
        fetch(f"{site}api/entries?{urlencode({'id': names[:PAGE]}, doseq=True)}&{token}").read()
        fetch(f"{site}api/summary?{token}").read()
        seconds = time.monotonic() - start
    finally:
        server.kill()
    usage = os.wait4(server.pid, 0)[2]
    return seconds, usage.ru_utime + usage.ru_stime


def relabelling(session: Session) -> Iterator[float]:
    """Yield the CPU seconds of labelling each utterance of a page again, once the models are loaded."""
    views = Views(session)
    views.warm_up()
    for name in sorted(session.records)[:PAGE]:
        record, start = session.record(name), time.process_time()
        views.labelled(record.edited(text=f"{record.text}。"))
        yield time.process_time() - start


def ranks(speech: Speech, label: Utterance) -> Iterator[tuple[int, int]]:
    """Yield, for each phrase of several morae, how many other accent types fit its F0 as well, out of how many."""
    for phrase in (phrase for phrase in label.phrases if phrase.length > 1):
        frames = slice(speech.spans[phrase.start, 0], speech.spans[phrase.stop - 1, 1])
        errors = []
        for nucleus in range(phrase.length):
            phrases = (one._replace(nucleus=nucleus) if one == phrase else one for one in label.phrases)
            error = implied_pitch(speech, label.with_phrases(phrases)) - speech.contour
            errors.append(np.sum(error[frames][speech.steady[frames]] ** 2))
        yield sum(1 for error in errors if error <= errors[phrase.nucleus]) - 1, phrase.length - 1


def main() -> None:
    recipe = step.arguments(__doc__, "recipe", conf=False).parse_args().recipe.resolve()
    session = Session(workspace := Workspace(recipe))
    with tempfile.TemporaryDirectory() as folder:
        clock, cpu = opening(session.index, Path(folder))
    print(f"opening {UTTERANCES:,} utterances: {clock:.2f} s on the clock, {cpu:.2f} s of the server's CPU")
    seconds = list(relabelling(session))
    print(f"labelling again: {np.median(seconds):.2f} CPU s in the median, {max(seconds):.2f} at most")

    index, speech = session.index, speech_table(workspace.data, workspace.refined)
    trusted = (index.with_tiers(one) for one in session.records.values() if one.measures.get(LEAST_CONFIDENCE) == 1)
    if found := [one for record in trusted for one in ranks(speech[record.key], finished(record))]:
        nearer, others = np.array(found).T
        print(f"of {len(found)} phrases, the own type is nearer than another: {1 - nearer.sum() / others.sum():.0%}")
        print(f"nearest of all: {np.mean(nearer == 0):.0%}; by chance {np.mean(1 / (others + 1)):.0%}")


if __name__ == "__main__":
    step.run(main)
