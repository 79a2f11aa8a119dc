"""The two kinds of work that a stage consists of: steps, for one record at a time, and tasks, for many at once."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from inritsu.record import Record, Tier
from inritsu.stages.digests import Digests
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import StoredTier


class Work(ABC):
    """What steps and tasks share. Making one is cheap: it loads nothing until there is something to do."""

    name: str  # of its logs and its folder in the cache
    place: str  # the folder of the workspace that it writes into; "out" if it writes for the user
    needs: tuple[StoredTier[Any], ...] = ()  # a record that lacks one of these was left out before, and is passed over
    on_cluster = True  # its jobs go through run.sh's --cmd; otherwise it is light enough to be done on the spot

    def __init__(self, models: Models, records: Records | None = None) -> None:
        """`records` is the corpus of a recipe. A step that labels one recording in memory has none."""
        self.models, self._records = models, records
        self.job = 1  # the number of the job that this process is doing

    @property
    def records(self) -> Records:
        assert self._records is not None
        return self._records

    @property
    def is_in_memory(self) -> bool:
        return self._records is None

    @property
    def workspace(self) -> Workspace:
        return self.records.workspace

    @property
    def applies(self) -> bool:
        """Whether this language and these settings call for the work at all."""
        return True

    def load(self) -> None:  # noqa: B027
        """Load what all jobs need, so that they share it and a fault in it is not blamed on an utterance."""


class Step(Work):
    """A step takes a record and gives it back with more tiers. Its result is kept until something it reads changes."""

    reads: tuple[Tier[Any], ...] = ()  # besides `needs`. A step is shown no other tier, so none can be forgotten
    gives: tuple[StoredTier[Any], ...]
    failed: StoredTier[str] | None = None  # where the reason goes if it raises InputError; None if that does no harm
    isolate = False  # it calls native code that may crash
    stops_run = True  # if it leaves out more than run.sh's --max-left-out allows
    records_per_job = 8  # at least, since starting a job takes about as long as that many

    def wants(self, record: Record) -> bool:
        return True

    def inputs(self, digests: Digests) -> object:
        """Return what every record's result depends on: the settings, and the digests of models."""
        return ()

    def inputs_of(self, record: Record, digests: Digests) -> object:
        """Return what one record's result depends on, besides `inputs` and the tiers that the step reads."""
        return ()

    def products(self, record: Record) -> Sequence[Path]:
        """Return the files that the step writes for a record. If one is changed or removed, it runs again."""
        return ()

    @abstractmethod
    def __call__(self, record: Record) -> Record: ...


class Task(Work):
    """A task works on a group of records at once, to train a model or to write a list."""

    on_cluster = False
    trains = False  # it changes the recipe's models, so an update leaves it out
    threads = 1

    def groups(self) -> Mapping[str, Sequence[str]]:
        """Return the keys of each group by its name. Unless a task works speaker by speaker, there is one group."""
        return {"": self.records.having(*self.needs)}

    def inputs(self, group: str, keys: Sequence[str], digests: Digests) -> object:
        """Return all that the result for a group depends on, or None if the task is to be done in every run."""
        return None

    def products(self, group: str) -> Sequence[Path]:
        """Return the files that the task writes for a group. If one is changed or removed, it runs again."""
        return ()

    @abstractmethod
    def __call__(self, group: str, keys: Sequence[str]) -> None: ...
