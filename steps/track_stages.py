#!/usr/bin/env python3
"""Keep the stamps in exp/stamps for run.sh, from the recipe's folder.

track_stages.py start N [name=value]...          lock the recipe, and print the stage to start from
track_stages.py lock                             only lock it
track_stages.py next DONE N [name=value]...      one stage has ended and another begins; either may be -
track_stages.py end [name=value]...              say what the run has left out of date
"""

import fcntl
import shlex
import sys
import time
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.languages import get_language
from inritsu.stages import failures, stamps
from inritsu.storage.files import SHARE

LOCK = 9  # the descriptor that run.sh holds open, so that the lock lasts exactly as long as the run
LOCK_WAIT = 3  # seconds for the jobs of a run that was just killed to die


def lock() -> None:
    for _ in range(10 * LOCK_WAIT):
        try:
            return fcntl.flock(LOCK, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.1)
        except OSError as error:  # some network file systems have no locks
            print(f"note: cannot lock the recipe ({error.strerror}), so start only one run at a time", file=sys.stderr)
            return None
    raise InputError("another run.sh is at work in this recipe; wait for it to end, or stop it")


def correct_data(undo: bool) -> None:
    """Give data/train the edits from `inritsu review`, or take them out of it."""
    if not (Path("corrections").is_dir() or Path("data/train/corrected").exists()):
        return
    from inritsu.corrections.applying import apply_edits, undo_edits  # slow to import

    if not all(Path("data/train", table).exists() for table in ("text", "utt2spk", "wav.scp")):
        return
    if undo:
        undo_edits(Path())
        return
    for note in apply_edits(Path()):
        print(f"note: {note}", file=sys.stderr)


def start(wanted: int, settings: dict[str, str]) -> int:
    if Path("steps").is_symlink() and not Path("steps").samefile(SHARE / "steps"):
        remedy = f"if their versions differ, run: inritsu relink {shlex.quote(str(Path.cwd()))}"
        print(f"note: steps/ and path.sh lead to different installations of inritsu; {remedy}", file=sys.stderr)
    if settings["lang"]:
        get_language(settings["lang"]).require_installed()
    lock()
    if settings["lang"] and get_language(settings["lang"]).has_accents:
        from inritsu.corrections.adoption import adopt_before_run  # slow to import

        for note in adopt_before_run(Path()):
            print(f"note: {note}", file=sys.stderr)
    if wanted > 0:
        correct_data(undo=False)
    stamps.adopt_unstamped(settings)
    if stale := stamps.first_stale(wanted, settings):
        print(f"note: {stale[1]}, so this run starts there", file=sys.stderr)
    return stale[0] if stale else wanted


def main() -> None:
    action, *words = sys.argv[1:]
    settings = dict(word.split("=", 1) for word in words if "=" in word)
    if action == "start":
        print(start(int(words[0]), settings))
    elif action == "lock":
        lock()
    elif action == "end":
        for note in stamps.outdated(range(6, 10), settings, shlex.quote(str(Path.cwd() / "run.sh"))):
            print(note, file=sys.stderr)
    else:
        done, following = (int(word) if word != "-" and int(word) in stamps.INPUTS else None for word in words[:2])
        if done is not None:
            failures.check_stage(done)
            stamps.finish(done)
        if 0 in (done, following):
            correct_data(undo=following == 0)
        if following is not None:
            stamps.begin(following, settings)


if __name__ == "__main__":
    step.run(main)
