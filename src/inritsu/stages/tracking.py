"""What happens around the stages of a run: locking the recipe, choosing where to start, and stamping each stage.

Every run starts here, so whatever is slow to import waits until it is needed.
"""

import fcntl
import shlex
import sys
import time
from dataclasses import asdict
from pathlib import Path

from inritsu.errors import InputError
from inritsu.stages import failures
from inritsu.stages.stamps import INPUTS, Stamps, settings_of
from inritsu.storage.files import SHARE
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings, SettingsFile

_LOCK = 9  # the descriptor that run.sh holds open, so that the lock lasts exactly as long as the run
_LOCK_WAIT = 3  # seconds for the jobs of a run that was just killed to die


def lock(descriptor: int = _LOCK) -> None:
    for _ in range(10 * _LOCK_WAIT):
        try:
            return fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            time.sleep(0.1)
        except OSError as error:  # some network file systems have no locks
            _note(f"cannot lock the recipe ({error.strerror}), so start only one run at a time")
            return None
    raise InputError("another run.sh is at work in this recipe; wait for it to end, or stop it")


def start(workspace: Workspace, wanted: int, written: Settings) -> int:
    """Begin a run, and return the stage to start from. `written` has run.sh's settings before any option."""
    from inritsu.languages import get_language

    steps = workspace.root / "steps"
    if steps.is_symlink() and not steps.samefile(SHARE / "steps"):
        remedy = f"if their versions differ, run: inritsu relink {shlex.quote(str(Path.cwd()))}"
        _note(f"steps/ and path.sh lead to different installations of inritsu; {remedy}")
    if workspace.settings.lang:
        get_language(workspace.settings.lang).require_installed()
    lock()
    if workspace.script.exists():
        file = SettingsFile.read(workspace.settings_file)
        file.take_script(workspace.script, asdict(written))
        file.take_run(workspace.settings, ["max_left_out"])
        file.save()
    adopt_labels(workspace)
    if wanted > 0:
        lay_edits(workspace)
    stamps = Stamps(workspace)
    stamps.adopt_unstamped()
    if stale := stamps.first_stale(wanted):
        _note(f"{stale[1]}, so this run starts there")
    return stale[0] if stale else wanted


def begin_stage(workspace: Workspace, stage: int) -> None:
    if stage not in INPUTS:
        return
    if stage == 0 and _has_edits(workspace):
        from inritsu.corrections.overlay import lift_edits

        lift_edits(workspace)
    file = SettingsFile.read(workspace.settings_file)
    file.take_run(workspace.settings, settings_of(stage))
    file.save()
    Stamps(workspace).begin(stage)


def end_stage(workspace: Workspace, stage: int) -> None:
    if stage not in INPUTS:
        return
    failures.check_stage(workspace, stage)
    Stamps(workspace).finish(stage)
    if stage == 0:
        lay_edits(workspace)


def adopt_labels(workspace: Workspace) -> None:
    """Take new label files and corrected TextGrids into the log, while the ids still mean what the user saw."""
    if (workspace.out / "prosody.txt").exists():
        from inritsu.corrections.adoption import adopt_before_run

        for note in adopt_before_run(workspace):
            _note(note)


def lay_edits(workspace: Workspace) -> None:
    """Lay the edits from `inritsu review` over the import."""
    if not _has_edits(workspace):
        return
    from inritsu.corpus.unmatched import publish_unmatched, still_unmatched
    from inritsu.corrections.overlay import apply_edits
    from inritsu.workspace.records import LongRecordings, read_records

    for note in apply_edits(workspace):
        _note(note)
    if LongRecordings(workspace).paths:
        publish_unmatched(workspace.out, still_unmatched(workspace, read_records(workspace)))


def _has_edits(workspace: Workspace) -> bool:
    is_imported = all((workspace.data / table).exists() for table in ("text", "utt2spk", "wav.scp"))
    return is_imported and (workspace.corrections.is_dir() or (workspace.data / "corrected").exists())


def _note(note: str) -> None:
    print(f"note: {note}", file=sys.stderr)
