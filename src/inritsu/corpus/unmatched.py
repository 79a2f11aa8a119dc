"""The speech in long recordings that is in no clip: its table from stage 0, out/unmatched.tsv, and its records."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from inritsu.corpus.clips import Unmatched, plan_clips
from inritsu.kaldi.tables import Table, write_table
from inritsu.record import Record
from inritsu.storage.files import write_tsv
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import LongRecordings

_TABLE = "unmatched"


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


def publish_unmatched(out: Path, unmatched: Iterable[Unmatched]) -> None:
    rows = ((one.recording, f"{one.start:.2f}", f"{one.end:.2f}", one.heard, one.note.sentence()) for one in unmatched)
    with Outputs(out, "segments").replacing("unmatched.tsv") as path:
        write_tsv(path, ("recording", "start", "end", "heard", "note"), rows)
