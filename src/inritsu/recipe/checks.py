"""What stage 3 made of each transcript."""

from collections.abc import Mapping
from pathlib import Path

from inritsu.align.check import FitMeasures, TranscriptCheck
from inritsu.kaldi.tables import Table, read_table


def read_checks(ali: Path) -> Mapping[str, TranscriptCheck]:
    """There are none for a language with no shipped model, or in what release 0.1.0 aligned."""
    return Table(ali / "verdicts", TranscriptCheck.from_json) if (ali / "verdicts").exists() else {}


def read_model_name(ali: Path) -> str:
    """Of the acoustic model that aligned. Releases up to 0.2.0 did not say."""
    return read_table(ali / "model")["name"] if (ali / "model").exists() else ""


def read_fit_measures(ali: Path) -> Mapping[str, FitMeasures]:
    return Table(ali / "misfit", lambda line: FitMeasures(*map(float, line.split())))
