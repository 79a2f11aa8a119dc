#!/usr/bin/env python3
"""Keep the stamps in exp/stamps for run.sh, from the recipe's folder.

track_stages.py start N [name=value]...          lock the recipe, and print the stage to start from
track_stages.py next DONE N [name=value]...      one stage has ended and another begins; either may be -
"""

import fcntl
import sys

from inritsu.bookkeeping import stamps
from inritsu.errors import InputError
from inritsu.kaldi import step

LOCK = 9  # the descriptor that run.sh holds open, so that the lock lasts exactly as long as the run


def main() -> None:
    action, *words = sys.argv[1:]
    settings = dict(word.split("=", 1) for word in words if "=" in word)
    if action == "start":
        try:
            fcntl.flock(LOCK, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another run.sh is at work in this recipe; wait for it to end, or stop it") from None
        except OSError as error:  # some network file systems have no locks
            print(f"note: cannot lock the recipe ({error.strerror}), so start only one run at a time", file=sys.stderr)
        stale = stamps.first_stale(int(words[0]), settings)
        if stale:
            print(f"note: {stale[1]}, so this run starts there", file=sys.stderr)
        print(stale[0] if stale else words[0])
        return
    done, following = (int(word) if word != "-" and int(word) <= stamps.LAST_STAMPED else None for word in words[:2])
    if done is not None:
        stamps.finish(done)
    if following is not None:
        stamps.begin(following, settings)


if __name__ == "__main__":
    step.run(main)
