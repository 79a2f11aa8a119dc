"""Telling a few bad utterances from a step that has failed."""

import os
import re
from collections import Counter
from collections.abc import Collection

from inritsu.errors import InputError
from inritsu.kaldi.tables import Table, read_optional_table
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings

_PARTICULARS = re.compile(r"""".*?"|/.*\.\w+|\S*[/\d]\S*""")  # quotations, paths and numbers


def require_most(succeeded: int, reasons: Collection[str], limit: float) -> None:
    """Stop if nothing is left, or if more than `limit` percent was left out, and name the commonest cause."""
    total = succeeded + len(reasons)
    if succeeded and 100 * len(reasons) <= limit * total:
        return
    if not reasons:
        raise InputError("no utterance is left; out/failed.tsv has the reasons")
    cause, count = Counter(map(_cause, reasons)).most_common(1)[0]
    example = next(reason for reason in reasons if _cause(reason) == cause)
    summary = f"{len(reasons)} of {total} utterances failed in this step" if succeeded else "no utterance is left"
    override = "\nTo go on with the rest, give run.sh --max-left-out 100" if succeeded else ""
    raise InputError(f"{summary}; out/failed.tsv lists them. The commonest cause ({count}): {example}{override}")


def max_left_out() -> float:
    """Return the percentage that run.sh's --max-left-out allows, for a program that run.sh has started."""
    return float(os.environ.get("INRITSU_MAX_LEFT_OUT", Settings.max_left_out))


def check_stage(workspace: Workspace, stage: int) -> None:
    """Stop if the import or the prosody model, whose programs do not check for themselves, left most out."""
    limit = float(workspace.settings.max_left_out)
    if stage == 0:
        # A list and a folder need not cover each other, nor a script and its recordings.
        unpaired, failed = (read_optional_table(workspace.data / name) for name in ("unpaired", "failed_import"))
        reasons = [reason for name, reason in failed.items() if name not in unpaired]
        if reasons and (kept := read_optional_table(workspace.data / "utt2spk")):
            require_most(len(kept), reasons, limit)
    if stage == 7 and (failed := read_optional_table(workspace.prosody / "failed")):
        require_most(len(Table(workspace.refined / "utterances", str).keys() - failed.keys()), failed.values(), limit)


def _cause(reason: str) -> str:
    """Return the reason without what is particular to one utterance, so that like reasons can be counted together.

    >>> _cause('/my corpus/a.wav is too short (0.02 s)') == _cause('/b.flac is too short (0.07 s)')
    True
    """
    return _PARTICULARS.sub("", reason)
