"""An evaluation's results.json, and its readable twin results.md."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from inritsu.intervals import Figure
from inritsu.storage.files import write_lines


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    """Return the lines of a Markdown table, padded so that it also reads well on a terminal."""
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return ["| " + " | ".join(c.ljust(width) for c, width in zip(row, widths, strict=True)) + " |" for row in cells]


def accent_table(rows: Mapping[str, Mapping[str, Figure]]) -> list[str]:
    columns = {"nucleus_f": ".3f", "audible": ".1f", "mora": ".1f", "phrase": ".1f", "boundary_f": ".3f"}
    return table(
        ["", "nucleus F (95% interval)", "audible %", "mora %", "phrase %", "boundary F"],
        ([name, *(format(row[measure], spec) for measure, spec in columns.items())] for name, row in rows.items()),
    )


def write_results(folder: Path, results: Mapping[str, object], lines: Sequence[str]) -> None:
    """Write results.json and results.md, and print the latter."""
    write_lines(folder / "results.json", [json.dumps(_plain(results), indent=1, ensure_ascii=False)])
    write_lines(folder / "results.md", lines)
    print("", *lines, "", sep="\n")


def _plain(value: object) -> object:
    if isinstance(value, Figure):
        return value._asdict()
    return {key: _plain(item) for key, item in value.items()} if isinstance(value, Mapping) else value
