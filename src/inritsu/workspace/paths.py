"""Where a recipe keeps everything. No other module spells a path of a recipe."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.storage.files import as_id
from inritsu.workspace.settings import Settings, SettingsFile


class _RecipePath:
    """A path in a recipe. A step program may be given another in its place."""

    def __init__(self, usual: str) -> None:
        self._usual = usual

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, workspace: Workspace, owner: type) -> Path:
        return workspace.root / workspace.moved.get(self._name, self._usual)


@dataclass(frozen=True)
class Workspace:
    """A recipe's folder, with the settings of its run.sh."""

    root: Path = field(default_factory=Path)
    settings: Settings = field(default_factory=Settings)
    moved: Mapping[str, str] = field(default_factory=dict)  # by the name of a place below

    # What the user keeps.
    script = _RecipePath("run.sh")
    conf = _RecipePath("conf")
    labels = _RecipePath("labels")
    corrections = _RecipePath("corrections")
    recognised = _RecipePath("recognised")
    # What the stages write.
    imported = _RecipePath("data/import")  # the tables as stage 0 made them, once there are edits to lay over them
    data = _RecipePath("data/train")
    split = _RecipePath("exp/split")
    aligner = _RecipePath("exp/aligner")
    ali = _RecipePath("exp/ali")
    wording = _RecipePath("exp/wording")
    refined = _RecipePath("exp/refined")
    accent = _RecipePath("exp/accent")
    export = _RecipePath("exp/export")
    prosody = _RecipePath("exp/prosody")
    voice = _RecipePath("exp/voice")
    criteria = _RecipePath("exp/criteria")
    out = _RecipePath("out")
    # What is remembered from run to run.
    cache = _RecipePath("exp/cache")
    stamps = _RecipePath("exp/stamps")
    lock = _RecipePath("exp/.lock")  # touched when a run begins
    settings_file = _RecipePath("exp/settings.json")
    history = _RecipePath("exp/corrections/history.jsonl")
    review = _RecipePath("exp/review")
    held_out = _RecipePath("exp/held_out.json")  # the validation sets that `inritsu export` has drawn

    @staticmethod
    def open(recipe: Path) -> Workspace:
        """Open a recipe from outside a run, with the settings that are in force for it."""
        bare = Workspace(recipe)
        bare.require_script()
        return Workspace(recipe, SettingsFile.read(bare.settings_file).in_force(bare.script))

    @staticmethod
    def for_step(settings: Settings | None = None, **places: Path | str) -> Workspace:
        """Return the workspace of the current folder, with the places that a step program was given."""
        return Workspace(Path(), settings or Settings(), {name: str(path) for name, path in places.items()})

    def require_script(self) -> None:
        if not self.script.is_file():
            raise InputError(f"{self.root} is not a recipe; give the folder that holds run.sh")

    def setting_path(self, name: str) -> Path | None:
        """Return the file or folder that a setting such as `lexicon` names, or None if it is not given."""
        value = getattr(self.settings, name)
        return self.root / value if value else None

    @property
    def aligner_model(self) -> Path:
        return self.aligner / self.moved.get("aligner_model", "model.npz")

    def f0_range(self, speaker: str) -> Path:
        return self.data / "f0_ranges" / as_id(speaker)

    def adaptation(self, speaker: str) -> Path:
        return self.ali / "speakers" / f"{as_id(speaker)}.npz"

    @property
    def refiner(self) -> Path:
        return self.refined / "refiner.npz"

    def labeller(self, speaker: str = "") -> Path:
        """Return the file of one speaker's accent labeller, or with no speaker that of the whole corpus."""
        return self.accent / "speakers" / f"{speaker}.npz" if speaker else self.accent / "model.npz"

    def voice_labeller(self, speaker: str) -> Path:
        """Return the file of the `labeller` as it is before it is given its words."""
        return self.accent / "voices" / f"{as_id(speaker)}.npz" if speaker else self.accent / "voice.npz"

    @property
    def speaker_profiles(self) -> Path:
        return self.export / "speakers"

    @property
    def index(self) -> Path:
        return self.review / "index.db"

    @property
    def cuts(self) -> Path:
        """The table of the stretch of a long recording that each clip was cut from."""
        return self.out / "segments"

    def clip(self, name: str) -> Path:
        return self.out / "clips" / f"{name}.wav"

    def failures(self) -> list[Failures]:
        """Return the tables of utterances that were left out, with their reasons, in the order of the stages."""
        tables = {
            0: [self.data / "failed_import"],
            1: [self.data / "dropped", self.data / "failed_text"],
            2: [self.data / "failed_mfcc", self.data / "failed_f0"],
            3: [self.ali / "rejected", self.ali / "failed"],
            4: [self.refined / "failed"],
            5: [self.accent / "failed", self.accent / "failed_utterances"],
            6: [self.export / "failed_measures", self.export / "failed"],
            7: [self.prosody / "failed", self.prosody / "failed_resynthesis"],
            8: [self.voice / "failed", self.voice / "failed_synth"],
            9: [self.criteria / "failed"],
        }
        return [Failures(stage, path) for stage, paths in tables.items() for path in paths]


class Failures(NamedTuple):
    stage: int
    table: Path
