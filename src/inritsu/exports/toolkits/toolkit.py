"""What `inritsu export` knows of a toolkit, and what it gives one to lay out."""

import json
import math
import re
import shlex
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.exports.writers import Export
from inritsu.formats.toolkits import ExportConfig
from inritsu.languages import Language
from inritsu.storage.files import write_lines

TRAIN, VALIDATION = SETS = ("train", "validation")


class ExportedClip(NamedTuple):
    """An utterance whose audio has been written."""

    id: str
    speaker: str
    file: str  # from the top of the export
    seconds: float
    labels: Mapping[str, Any]  # as `Toolkit.labels` gave them

    @property
    def file_name(self) -> str:
        return self.file.rpartition("/")[2]


@dataclass(frozen=True)
class Dataset:
    folder: Path  # where the export will be once it is whole
    rate: int
    sets: Mapping[str, list[ExportedClip]]  # TRAIN and VALIDATION, each in the order of its ids
    digest: str  # of all its audio and labels

    @property
    def name(self) -> str:
        """The voice's name: the folder's, with nothing that a shell or a toolkit could misread."""
        return re.sub(r"[^\w-]+", "_", self.folder.name).strip("_-") or "voice"

    @property
    def clips(self) -> list[ExportedClip]:
        return [clip for clips in self.sets.values() for clip in clips]

    @cached_property
    def speakers(self) -> list[str]:
        return sorted({clip.speaker for clip in self.clips})


class Toolkit(ABC):
    title: str
    rate: int | None = None  # the one that it trains at; None if it takes the recordings' own
    has_fixed_rate = False  # its pretrained models need that rate
    shortest, longest = 0.0, math.inf  # seconds; it skips any other clip
    has_absolute_paths = False

    def __init__(self, language: Language, config: ExportConfig) -> None:
        """Raise an error if the toolkit cannot train this language."""
        self.language, self.config = language, config

    def audio_folder(self, set_name: str) -> str:
        return "wavs"

    def require_symbols(self, one: Export) -> None:  # noqa: B027
        """Raise an error if the toolkit has no symbols for something that was said in the utterance."""

    def labels(self, one: Export) -> Mapping[str, Any]:
        """Return all that `write` needs to know of one trimmed utterance."""
        return {"text": one.aloud}

    @abstractmethod
    def write(self, dataset: Dataset, draft: Path) -> None:
        """Write the lists and tables into the folder `draft`, which has the audio."""

    @abstractmethod
    def next_steps(self, dataset: Dataset, folder: str) -> list[str]:
        """Return what to do next: sentences, and indented commands. `folder` is the export, as a word of the shell."""


def write_json(path: Path, value: object) -> None:
    write_lines(path, [json.dumps(value, ensure_ascii=False, indent=2)])


def command(*parts: str) -> list[str]:
    """Return the indented lines of one shell command, with a part on each.

    >>> print(*command("train", "--fast"), sep="\\n")
      train \\
        --fast
    """
    return ("  " + " \\\n    ".join(filter(None, parts))).split("\n")


def chained(commands: Sequence[str]) -> list[str]:
    """Return the indented lines of commands of which each runs only if the one before has ended well."""
    return [f"  {line} &&" for line in commands[:-1]] + [f"  {commands[-1]}"]


def python_command(statements: Sequence[str], folder: str) -> list[str]:
    """Return the indented line of a command that runs Python's statements, with the folder as sys.argv[1]."""
    return command(f"python -c {shlex.quote('; '.join(statements))}", folder)
