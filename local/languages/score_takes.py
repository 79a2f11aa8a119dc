#!/usr/bin/env python3
"""For each language, join clips of CORPORA's left-out speakers into a take with known cuts, and split it, in DIR.

The take `reader` is the Spanish corpus, with no mishaps, so that later stages can be compared with its own recipe's.
"""

import shutil
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import inritsu
from inritsu.arrays import Floats
from inritsu.commands.create import create_recipe
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import read_table
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio, write_audio
from inritsu.storage.files import write_lines
from inritsu_lab.costs import measure
from inritsu_lab.simulation.long_takes import LongTake, Mishaps, long_take
from inritsu_lab.training.phones import corpora
from inritsu_lab.training.phones.corpora import Spoken

READER = "reader"
TALK = 2  # clips that serve as unscripted talk


def trimmed(clip: Spoken) -> Floats:
    """Return a clip's samples from its first word to its last, as the aligner finds them in the clip alone."""
    samples = read_audio(Source(str(clip.path)))
    words = inritsu.label((samples, RATE), clip.text, lang=clip.language).to_dict()["words"]
    return samples[round(words[0]["start"] * RATE) : round(words[-1]["end"] * RATE)]


def joined(clips: Sequence[Spoken], mishaps: bool) -> tuple[LongTake, list[Spoken]]:
    """Join clips into a long take, and return the take and the clips of its script."""
    by_name = {clip.path.stem: clip for clip in clips}
    speech = dict(step.each(by_name, lambda name: trimmed(by_name[name])))
    talk, script = list(speech)[: TALK if mishaps else 0], list(speech)[TALK if mishaps else 0 :]
    rng, shares = np.random.default_rng(0), Mishaps() if mishaps else Mishaps(0, 0, 0, 0)
    take = long_take(rng, [speech[name] for name in script], [speech[name] for name in talk], shares)
    return take, [by_name[name] for name in script]


def split(take: LongTake, script: Sequence[Spoken], folder: Path) -> dict[str, float]:
    shutil.rmtree(folder / "recipe", ignore_errors=True)
    write_audio(folder / "take.wav", take.samples)
    write_lines(folder / "script.txt", (f"{clip.path.stem}\t{clip.text}" for clip in script))
    files = {"audio": folder / "take.wav", "text": folder / "script.txt"}
    settings = {"lang": script[0].language, "raw_rate": "0", "split": "true"}
    create_recipe(folder / "recipe", {**files, **settings}, ["--method=network"])
    cost = measure([[folder / "recipe/run.sh", "--stop-stage", 0]], folder / "run.log")
    lines = {clip.path.stem: line for line, clip in enumerate(script)}
    segments = {lines[name]: row.split() for name, row in read_table(folder / "recipe/out/segments").items()}
    cuts = {line: (float(start), float(end)) for line, (_, start, end) in segments.items()}
    for line, (start, end) in take.spans.items():
        if line not in cuts or not take.is_cut_rightly(line, *cuts[line]):
            print(f"{script[line].path.stem} is from {start:.2f} to {end:.2f} s, but its cut is {cuts.get(line)}")
    speakers, minutes = len({clip.speaker for clip in script}), round(len(take.samples) / RATE / 60, 1)
    return {"speakers": speakers, "minutes": minutes, **take.score(cuts), "cpu_seconds": round(cost.cpu_seconds)}


def chosen(left_out: Sequence[Spoken], language: str, most: int) -> list[Spoken]:
    """Return clips of one language in a random order, with each text only once."""
    clips = list({clip.text: clip for clip in left_out if clip.language == language}.values())
    return [clips[i] for i in np.random.default_rng(0).permutation(len(clips))[: most + TALK]]


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "dir", conf=False)
    parser.add_argument("--takes", nargs="+", required=True, help=f"language codes, or {READER}")
    parser.add_argument("--part", choices=["tune", "test"], default="test")
    parser.add_argument("--lines", type=int, default=25, help="the most in a language's take")
    args = parser.parse_args()
    reader, rows = list(corpora.spanish(args.corpora)), {}
    left_out = [clip for clip in corpora.others(args.corpora) if clip.part == args.part]
    left_out += reader if args.part == "test" else []  # Common Voice has few Spanish speakers to spare
    for name in args.takes:
        clips = reader if name == READER else chosen(left_out, name, args.lines)
        rows[name] = split(*joined(clips, mishaps=name != READER), args.dir.absolute() / name)
    header = ["take", *rows[args.takes[0]]]
    write_results(args.dir, rows, table(header, ([name, *row.values()] for name, row in rows.items())))


if __name__ == "__main__":
    step.run(main)
