#!/usr/bin/env python3
"""Make a long take with known cuts from JSUT's data directory and from held-out speakers of COMMON_VOICE, and split it.

The take and its recipe go into DIR, with the results. Clips whose transcripts are suspect serve as unscripted talk.
"""

import re
import shutil

import numpy as np

import inritsu
from inritsu.align.check import SUSPECT
from inritsu.arrays import Floats
from inritsu.commands.create import create_recipe
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio, write_audio
from inritsu.storage.files import write_lines
from inritsu_lab.costs import measure
from inritsu_lab.simulation.long_takes import Mishaps, long_take
from inritsu_lab.simulation.recordings import other_voice

TALK = 12  # clips


def trimmed(data: DataDir, key: str) -> tuple[Floats, float]:
    """Return a clip's samples from its first mora to its last, and the fit of its transcript."""
    samples = read_audio(data.source(key))
    labels = inritsu.label((samples, RATE), data.text[key])
    morae = labels.to_dict()["morae"]
    return samples[round(morae[0]["start"] * RATE) : round(morae[-1]["end"] * RATE)], labels.fit


def main() -> None:
    parser = step.arguments(__doc__, "jsut", "common_voice", "dir", conf=False)
    parser.add_argument("--held-out", required=True, help="a pattern for the speakers that the model never heard")
    parser.add_argument("--octaves", type=float, default=0, help="move the voices by this much")
    parser.add_argument("--repeats", type=int, default=1, help="read the script so often, for a longer take")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    jsut, voices, folder = DataDir(args.jsut), DataDir(args.common_voice), args.dir.absolute()
    keys = [(jsut, key) for key in jsut.text]
    keys += [(voices, key) for key, speaker in voices.speaker.items() if re.fullmatch(args.held_out, speaker)]
    clips = {data.text[key]: trimmed(data, key) for data, key in keys}
    speech = {
        text: other_voice(samples, args.octaves, 2 ** (0.3 * args.octaves)) if args.octaves else samples
        for text, (samples, _) in clips.items()
    }
    talk = sorted(clips, key=lambda text: clips[text][1] >= SUSPECT)[:TALK]
    script = [text for text in clips if text not in talk] * args.repeats
    rng = np.random.default_rng(args.seed)
    take = long_take(rng, [speech[text] for text in script], [speech[text] for text in talk], Mishaps())

    shutil.rmtree(folder / "recipe", ignore_errors=True)
    write_audio(folder / "take.wav", take.samples)
    write_lines(folder / "script.txt", (f"{line:05} {text}" for line, text in enumerate(script)))
    settings = {"lang": "ja", "raw_rate": "0", "split": "true"}
    create_recipe(folder / "recipe", {"audio": folder / "take.wav", "text": folder / "script.txt", **settings})
    cost = measure([[folder / "recipe/run.sh", "--stop-stage", 0]], folder / "run.log")
    segments = {int(name): row.split() for name, row in read_table(folder / "recipe/out/segments").items()}
    cuts = {line: (float(start), float(end)) for line, (_, start, end) in segments.items()}
    for line, (start, end) in take.spans.items():
        if line not in cuts or not take.is_cut_rightly(line, *cuts[line]):
            print(f"line {line} is from {start:.2f} to {end:.2f} s, but its cut is {cuts.get(line)}")
    results = {"minutes": round(len(take.samples) / RATE / 60, 1), **take.score(cuts)}
    results |= {"cpu_seconds": round(cost.cpu_seconds), "megabytes": round(cost.megabytes)}
    write_results(folder, results, table(list(results), [list(results.values())]))


if __name__ == "__main__":
    step.run(main)
