#!/usr/bin/env python3
"""Measure what a rerun costs, on the recordings under AUDIO with the list TEXT, whose lines are `id transcript`.

It gives the CPU time of a first run, of a rerun with nothing changed, with a clip added and with a line mended, and
checks that the result is that of a fresh run. With --other, the small first run is also made with another installation.
DIR gets the recipes and the results.
"""

import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.corpus import Recording, find_recordings
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.report.results import table, write_results
from inritsu.workspace.paths import Workspace
from inritsu_lab.costs import measure

THIS = Path(sys.executable).with_name("inritsu")
SMALL = 30  # clips


class Trial:
    """A recipe on a copy of some recordings."""

    def __init__(self, folder: Path, command: Path, recordings: Sequence[Recording], texts: dict[str, str]) -> None:
        self.folder, self.recipe, self._command = folder, folder / "recipe", command
        (folder / "audio").mkdir(parents=True)
        for recording in recordings:
            self.add(recording)
        write_table(folder / "text", texts)

    def add(self, recording: Recording) -> None:
        shutil.copy(recording.source.location, self.folder / "audio")

    def first_run(self, lang: str) -> float:
        shutil.rmtree(self.recipe, ignore_errors=True)
        corpus = ["--audio", self.folder / "audio", "--text", self.folder / "text", "--lang", lang]
        measure([[self._command, "init", self.recipe, *corpus]], self.folder / "log")
        return self.run()

    def run(self) -> float:
        return measure([[self.recipe / "run.sh", "--nj", 1]], self.folder / "log").cpu_seconds

    def outputs(self) -> dict[Path, bytes]:
        files = (path for path in Workspace(self.recipe).out.rglob("*") if ".written" not in path.parts)
        return {path: path.read_bytes() for path in files if path.is_file()}

    def cache_megabytes_per_hour(self) -> float:
        workspace = Workspace(self.recipe)
        size = sum(path.stat().st_blocks * 512 for path in workspace.cache.rglob("*"))
        return size / 1e6 / (sum(DataDir(workspace.data).duration.values()) / 3600)


def main() -> None:
    parser = step.arguments(__doc__, "audio", "text", "dir", conf=False)
    parser.add_argument("--lang", default="ja")
    parser.add_argument("--clips", type=int, default=300)
    parser.add_argument("--other", type=Path, metavar="COMMAND", help="the `inritsu` of another installation")
    args = parser.parse_args()
    if (folder := args.dir.absolute()).exists():
        raise InputError(f"{args.dir} exists; choose a new folder, or remove it")
    texts = read_table(args.text)
    recordings = [one for one in find_recordings(args.audio) if one.id in texts][: args.clips + 1]
    if len(recordings) <= max(args.clips, 2 * SMALL):
        raise InputError(f"{args.audio} has {len(recordings)} transcribed recordings; give more, or lower --clips")
    texts = {one.id: texts[one.id] for one in recordings}

    seconds = {}
    for name, command in {"this": THIS, **({"other": args.other} if args.other else {})}.items():
        small = Trial(folder / name, command, recordings[:SMALL], texts)
        small.first_run(args.lang)  # numba compiles once for each installation
        seconds[f"first run, {SMALL} clips, {name} installation"] = small.first_run(args.lang)
    same = Trial(folder / "same", THIS, recordings[: 2 * SMALL], texts)
    same.first_run(args.lang)
    seconds[f"nothing changed, {2 * SMALL} clips"] = same.run()

    wrong = texts | {recordings[0].id: texts[recordings[0].id] + texts[recordings[1].id]}
    large = Trial(folder / "large", THIS, recordings[:-1], wrong)
    seconds[f"first run, {args.clips} clips"] = first = large.first_run(args.lang)
    large.add(recordings[-1])
    reruns = {"one clip added": large.run()}
    write_table(large.folder / "text", texts)
    reruns["one line mended"] = large.run()
    rerun_outputs = large.outputs()
    large.first_run(args.lang)

    fresh, out = large.outputs(), Workspace(large.recipe).out
    changed = (path for path in fresh | rerun_outputs if fresh.get(path) != rerun_outputs.get(path))
    differing = sorted({path.relative_to(out).parts[0] for path in changed})
    facts = {
        "same as a fresh run": not differing,
        "differing in out/": ", ".join(differing) or "nothing",
        "MB of cache per hour": round(large.cache_megabytes_per_hour()),
    }
    rows = [
        [name, f"{cpu:.1f}", f"{cpu / first:.2f}" if name in reruns else ""] for name, cpu in (seconds | reruns).items()
    ]
    lines = [
        *table(["", "CPU seconds", "of the first run"], rows),
        "",
        *(f"{name}: {fact}" for name, fact in facts.items()),
    ]
    write_results(folder, {**seconds, **reruns, **facts}, lines)


if __name__ == "__main__":
    step.run(main)
