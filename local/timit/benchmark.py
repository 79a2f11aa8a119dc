#!/usr/bin/env python3
"""Time stages 0-4 from a flat start against viter on the same corpus and cores, or on more and more audio.

DATA is the data directory of a recipe with phone transcripts, such as egs/timit's after stage 0. The corpus is copied
into DIR, which also gets the results. viter comes from PyPI: `pip install viter`.
"""

import shutil
from pathlib import Path

from inritsu.commands.create import create_recipe
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.report.results import write_results
from inritsu.signal.audio import read_audio, write_audio
from inritsu.storage.files import write_lines
from inritsu_lab.costs import Cost, cost_table, measure


def lay_out(data: DataDir, folder: Path, copies: int) -> Path:
    """Write a folder for each speaker, with a .txt of phones beside each .wav. Copies are links with other names."""
    for key, text in data.text.items():
        first = folder / data.speaker[key] / f"{data.id[key]}.wav"
        write_audio(first, read_audio(data.source(key)))
        for path in [first, *(first.with_stem(f"{first.stem}_{copy}") for copy in range(1, copies))]:
            write_lines(path.with_suffix(".txt"), [text])
            if path != first:
                path.hardlink_to(first)
    return folder


def ours(corpus: Path, recipe: Path) -> Cost:
    create_recipe(recipe, {"audio": corpus, "text": corpus, "lang": "phones", "raw_rate": "0"})
    return measure([[recipe / "run.sh", "--stop-stage", 4]], recipe.with_suffix(".log"))


def theirs(viter: str, corpus: Path, folder: Path, *options: str) -> Cost:
    model, common = folder.with_suffix(".viter"), ["--cpu", "--no-position-dependent"]
    train = [viter, "train", corpus, *common, *options, "-o", model]
    return measure([train, [viter, "align", corpus, model, *common, "-o", folder, "--ctm"]], folder.with_suffix(".log"))


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir", conf=False)
    parser.add_argument("--viter", default="viter", help="its program")
    parser.add_argument("--hours", type=float, nargs="+", help="instead of viter, repeat the corpus to these lengths")
    args = parser.parse_args()
    data, folder = DataDir(args.data), args.dir.absolute()
    if not args.hours and not shutil.which(args.viter):
        raise InputError(f"cannot run {args.viter}; `pip install viter`, and give its path with --viter")
    if folder.exists():
        raise InputError(f"{folder} exists; choose a new folder, or remove it")
    corpus, hours = lay_out(data, folder / "corpus", 1), sum(data.duration.values()) / 3600
    ours(corpus, folder / "warm-up")  # numba compiles once after installation, which is no cost of a corpus
    if args.hours:
        counts = [max(1, round(wanted / hours)) for wanted in args.hours]
        costs = {
            f"{n * hours:.1f} hours": ours(lay_out(data, folder / f"corpus{n}", n), folder / f"run{n}") for n in counts
        }
    else:
        costs = {
            "viter": theirs(args.viter, corpus, folder / "viter"),
            "viter --no-tri": theirs(args.viter, corpus, folder / "viter-no-tri", "--no-tri"),
            "inritsu, stages 0-4": ours(corpus, folder / "inritsu"),
        }
    write_results(folder, {name: cost._asdict() for name, cost in costs.items()}, cost_table(costs))


if __name__ == "__main__":
    step.run(main)
