#!/usr/bin/env python3
"""Pass the recipe in the current folder to the runner. Its settings follow as words such as lang=ja.

run_stages.py --stages FIRST LAST    run these of stages 1 to 6, as `run_stages` in run.sh does
run_stages.py --part NAME            do one part of a stage, on the folders that --place names
run_stages.py --update               bring out/ up to date with the edits, with the settings in force and no training
"""

from pathlib import Path

from inritsu.kaldi import step
from inritsu.stages import runs, tracking
from inritsu.stages.jobs import LOCAL, Jobs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings


def main() -> None:
    parser = step.arguments(__doc__, conf=False)
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("--stages", type=int, nargs=2, metavar=("FIRST", "LAST"))
    what.add_argument("--part", metavar="NAME")
    what.add_argument("--update", action="store_true")
    parser.add_argument("--nj", type=int, default=1)
    parser.add_argument("--cmd", default=LOCAL)
    parser.add_argument("--after", type=int, metavar="N", help="a stage of run.sh's own that has just ended")
    parser.add_argument("--asked-for", type=int, default=0, metavar="N", help="the stage that run.sh's --stage named")
    parser.add_argument("--place", action="append", default=[], metavar="NAME=PATH", help="such as ali=exp/ali")
    parser.add_argument("settings", nargs="*", metavar="NAME=VALUE")
    args = parser.parse_args()

    jobs = Jobs(args.nj, args.cmd)
    workspace = Workspace.for_step(Settings.parse(args.settings), **dict(one.split("=", 1) for one in args.place))
    if args.update:
        runs.update(Workspace.open(Path()), jobs)
    elif args.part:
        runs.run_part(args.part, workspace, jobs)
    else:
        if args.after is not None:
            tracking.end_stage(workspace, args.after)
        runs.run(workspace, range(args.stages[0], args.stages[1] + 1), jobs, args.asked_for)


if __name__ == "__main__":
    step.run(main)
