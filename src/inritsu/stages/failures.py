"""Telling a few bad utterances from a step that has failed."""

import os
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.tables import Table, read_table

# A list and a folder need not cover each other, nor a script and its recordings.
_UNPAIRED = re.compile("no (transcript|recording) for|was not heard in|no speech was recognised|its line was removed")
_PARTICULARS = re.compile(r"""".*?"|/.*\.\w+|\S*[/\d]\S*""")  # quotations, paths and numbers


def max_left_out() -> float:
    """The percentage that run.sh's --max-left-out allows."""
    return float(os.environ.get("INRITSU_MAX_LEFT_OUT", 50))


def require_most(succeeded: int, reasons: Collection[str]) -> None:
    """Stop if nothing is left, or if more was left out than run.sh's --max-left-out allows."""
    total, limit = succeeded + len(reasons), max_left_out()
    if succeeded and 100 * len(reasons) <= limit * total:
        return
    if not reasons:
        raise InputError("no utterance is left; out/failed.tsv has the reasons")
    cause, count = Counter(map(_cause, reasons)).most_common(1)[0]
    example = next(reason for reason in reasons if _cause(reason) == cause)
    summary = f"{len(reasons)} of {total} utterances failed in this step" if succeeded else "no utterance is left"
    override = "\nTo go on with the rest, give run.sh --max-left-out 100" if succeeded else ""
    raise InputError(f"{summary}; out/failed.tsv lists them. The commonest cause ({count}): {example}{override}")


def check_stage(stage: int) -> None:
    """For the steps that do not end in `require_rows`, from the recipe's folder."""
    if stage == 0 and (failed := Path("data/train/failed_import")).exists():
        reasons = [reason for reason in read_table(failed).values() if not _UNPAIRED.search(reason)]
        if reasons and (kept := failed.with_name("utt2spk")).exists():
            require_most(len(Table(kept, str)), reasons)
    if stage == 7 and (failed := Path("exp/prosody/failed")).exists() and (left_out := read_table(failed)):
        require_most(len(Table(Path("exp/refined/utterances"), str).keys() - left_out.keys()), left_out.values())


def _cause(reason: str) -> str:
    """The reason without what is particular to one utterance.

    >>> _cause('/my corpus/a.wav is too short (0.02 s)') == _cause('/b.flac is too short (0.07 s)')
    True
    """
    return _PARTICULARS.sub("", reason)
