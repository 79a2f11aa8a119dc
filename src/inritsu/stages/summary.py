"""The end of a run: out/failed.tsv, and a few lines on what the run has given and what to do next."""

import json
import shlex
import time
from collections.abc import Iterator

from inritsu.findings import KINDS
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table, read_optional_table
from inritsu.storage.files import counted, write_tsv
from inritsu.workspace.paths import Workspace


def list_failures(workspace: Workspace) -> int:
    """Write every utterance that was left out into out/failed.tsv, with the first reason, and return their number."""
    names = DataDir(workspace.data).id if (workspace.data / "utt2spk").exists() else {}
    rows: dict[str, tuple[str, str, str]] = {}
    for stage, table in workspace.failures():
        for key, reason in read_optional_table(table).items():
            if name := key if stage == 0 else names.get(key):  # what stage 0 leaves out never gets a key
                rows.setdefault(name, (name, str(stage), reason))
    write_tsv(workspace.out / "failed.tsv", ("id", "stage", "reason"), sorted(rows.values()))
    return len(rows)


def summary(workspace: Workspace, last_stage: int | None) -> Iterator[str]:
    """List the failures, and yield the run's closing lines. `last_stage` is None if the run is ending in an error."""
    if left_out := list_failures(workspace):
        yield f"Left out {counted(left_out, 'utterance')}; the reasons are in {workspace.out.absolute() / 'failed.tsv'}"
    if last_stage is None:
        return
    if not left_out:
        yield "No utterance was left out."
    recipe, is_exported = workspace.root.absolute(), last_stage >= 6 and (workspace.export / "findings").exists()
    yield from yield_of_corpus(workspace) if is_exported else _unmatched_speech(workspace)
    seconds = time.time() - workspace.lock.stat().st_mtime
    yield f"Done in {_clock(seconds)}. The results are in {workspace.out.absolute()}"
    if last_stage < 6:
        yield f"Next, go on: {shlex.quote(str(recipe / 'run.sh'))} --stage {last_stage + 1}"
    elif last_stage == 8 and (workspace.out / "voice.htsvoice").exists():
        yield f"Next, hear the voice: inritsu say {shlex.quote(str(recipe))} TEXT out.wav"
    elif is_exported:
        yield f"Next, check the most doubtful labels: inritsu review {shlex.quote(str(recipe))}"


def yield_of_corpus(workspace: Workspace) -> Iterator[str]:
    """Say how much of the corpus is usable, and what has kept the rest from being so."""
    yield from _unmatched_speech(workspace)
    data, findings = DataDir(workspace.data), Table(workspace.export / "findings", json.loads).load()
    kinds = {key: [KINDS[kind] for kind, *_ in own] for key, own in findings.items() if key in data.duration}
    suspect = {key for key, own in kinds.items() if any(kind.suspect for kind in own)}
    faulty = sum(any(kind.topic == "audio" for kind in own) for own in kinds.values())
    if suspect or faulty:
        line = f"{len(suspect)} of the {len(kinds)} transcripts {'is' if len(suspect) == 1 else 'are'} suspect"
        yield line + (f", and {faulty} of the recordings damaged" if faulty else "") + "; see out/review.tsv"
    usable = [key for key, own in kinds.items() if not any(kind.spoils for kind in own)]
    minutes, total = (sum(data.duration[key] for key in keys) / 60 for keys in (usable, data.duration))
    yield f"Usable: {minutes:.1f} of {total:.1f} minutes, in {counted(len(usable), 'utterance')}."


def _unmatched_speech(workspace: Workspace) -> Iterator[str]:
    if not (path := workspace.out / "unmatched.tsv").exists():
        return
    try:
        rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()[1:]]
        seconds = sum(float(end) - float(start) for _, start, end, *_ in rows)
    except ValueError:  # the user has edited the table
        return
    if rows:
        yield f"{seconds:.0f} s of speech is in no clip; out/unmatched.tsv lists it"


def _clock(seconds: float) -> str:
    """Put a length of time into words.

    >>> _clock(4.2), _clock(200)
    ('4 s', '3 min 20 s')
    """
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"
