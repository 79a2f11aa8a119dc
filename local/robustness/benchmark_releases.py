#!/usr/bin/env python3
"""Time stages 0-6 on one Japanese corpus, with this inritsu and with the command OTHER of another installation.

DIR gets a recipe for each, and the results.
"""

import sys
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.report.results import write_results
from inritsu_lab.costs import cost_table, measure


def main() -> None:
    parser = step.arguments(__doc__, "other", "audio", "text", "dir", conf=False)
    parser.add_argument("--nj", type=int, default=1)
    args = parser.parse_args()
    if args.dir.exists():
        raise InputError(f"{args.dir} exists; choose a new folder, or remove it")
    args.dir.mkdir(parents=True)
    costs = {}
    for name, command in (("other", args.other), ("this", Path(sys.executable).with_name("inritsu"))):
        recipe = args.dir.absolute() / name
        init = [command, "init", recipe, "--audio", args.audio, "--text", args.text, "--lang", "ja"]
        costs[name] = measure([init, [recipe / "run.sh", "--nj", args.nj]], recipe.with_suffix(".log"))
    write_results(args.dir, {name: cost._asdict() for name, cost in costs.items()}, cost_table(costs))


if __name__ == "__main__":
    step.run(main)
