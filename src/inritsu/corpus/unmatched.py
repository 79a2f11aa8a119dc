"""The speech in long recordings that is in no clip: its table from stage 0, out/unmatched.tsv, and its records."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from inritsu.corpus.clips import Unmatched, plan_clips
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, write_table
from inritsu.record import Record
from inritsu.storage.files import write_tsv
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import LongRecordings

_TABLE = "unmatched"
_MARGIN = 0.25  # seconds


def save_unmatched(folder: Path, unmatched: Iterable[Unmatched]) -> None:
    write_table(folder / _TABLE, {f"{number:07}": one.to_json() for number, one in enumerate(unmatched, 1)})


def still_unmatched(workspace: Workspace, records: Mapping[str, Record]) -> list[Unmatched]:
    """Return the speech that stage 0 put into no clip, less that which the user's own cuts now cover."""
    if not (paths := LongRecordings(workspace).paths):
        return []
    table = workspace.split / _TABLE  # which releases up to 0.3.0 did not write
    found = (
        Table(table, Unmatched.from_json).load().values() if table.exists() else plan_clips(workspace.split).unmatched
    )
    recut = [record.stretch for record in records.values() if record.is_recut]

    def is_covered(one: Unmatched) -> bool:
        return one.is_covered((cut.start, cut.end or 0) for cut in recut if cut.location == paths.get(one.recording))

    return [one for one in found if not is_covered(one)]


def with_margins(speech: Unmatched, others: Iterable[Unmatched], clips: Iterable[Source], path: str) -> Source:
    """Return the stretch for a clip of unmatched speech, with margins as the script's clips have.

    A margin ends where a clip begins, half-way to other speech, or with the recording, whose file is `path`.
    """
    from inritsu.signal.stream import open_stream  # slow to import

    start, end = max(speech.start - _MARGIN, 0.0), speech.end + _MARGIN
    with suppress(InputError), open_stream(Source(path)) as stream:  # the page says so if it is played
        end = min(end, math.floor(100 * stream.seconds) / 100)
    limits = [edge for clip in clips if clip.location == path for edge in (clip.start, clip.end or 0.0)]
    for other in (other for other in others if other.recording == speech.recording and other != speech):
        limits.append((other.end + speech.start if other.start < speech.start else speech.end + other.start) / 2)
    middle = (speech.start + speech.end) / 2
    start = max([start, *(min(limit, speech.start) for limit in limits if limit < middle)])
    end = min([end, *(max(limit, speech.end) for limit in limits if limit > middle)])
    return Source(path, round(start, 2), round(end, 2))


def publish_unmatched(out: Path, unmatched: Iterable[Unmatched]) -> None:
    rows = ((one.recording, f"{one.start:.2f}", f"{one.end:.2f}", one.heard, one.note.sentence()) for one in unmatched)
    with Outputs(out, "segments").replacing("unmatched.tsv") as path:
        write_tsv(path, ("recording", "start", "end", "heard", "note"), rows)
