"""What stage 3 made of each transcript."""

from collections.abc import Mapping
from pathlib import Path

from inritsu.align.verdict import Verdict
from inritsu.kaldi.tables import Table


def read_verdicts(ali: Path) -> Mapping[str, Verdict]:
    """There are none for other languages than Japanese, or in what release 0.1.0 aligned."""
    return Table(ali / "verdicts", Verdict.from_json) if (ali / "verdicts").exists() else {}
