#!/usr/bin/env python3
"""Keep track of the stages of run.sh, from the recipe's folder. The settings follow as words such as lang=ja.

track_stages.py start N ... written ...    lock the recipe, and print the stage to start from
track_stages.py lock                       only lock the recipe
track_stages.py next DONE N ...            one stage has ended and another begins; DONE may be -
track_stages.py end DONE LAST ...          the run is ending after stage LAST, or with LAST as - in an error
"""

import sys

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.stages import tracking
from inritsu.stages.stamps import Stamps
from inritsu.stages.summary import summary
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings


def end(workspace: Workspace, done: int | None, last: int | None) -> None:
    """However the run ends, out/failed.tsv says what is left out so far."""
    try:
        if done is not None and last is not None:
            tracking.end_stage(workspace, done)
    except InputError:
        print(*summary(workspace, None), sep="\n")
        raise
    if last is not None:
        for note in Stamps(workspace).outdated(range(6, 10)):
            print(note, file=sys.stderr)
    for line in summary(workspace, last):
        print(line)


def main() -> None:
    action, *words = sys.argv[1:]
    if action == "lock":
        tracking.lock()
    elif action == "start":
        given, written = words[1 : words.index("written")], words[words.index("written") + 1 :]
        print(tracking.start(Workspace.for_step(Settings.parse(given)), int(words[0]), Settings.parse(written)))
    else:
        done, following = (None if word == "-" else int(word) for word in words[:2])
        workspace = Workspace.for_step(Settings.parse(words[2:]))
        if action == "end":
            end(workspace, done, following)
            return
        if done is not None:
            tracking.end_stage(workspace, done)
        if following is not None:
            tracking.begin_stage(workspace, following)


if __name__ == "__main__":
    step.run(main)
