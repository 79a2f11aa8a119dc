"""The settings of a recipe's run.sh, as bash resolved them, in the file exp/settings.json."""

import hashlib
import json
import logging
import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields
from functools import lru_cache
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.files import write_lines

_VERSION = 1
_PATIENCE = 20  # seconds for `run.sh --help`


@dataclass(frozen=True)
class Settings:
    """The variables of run.sh. A relative path starts at the recipe, and an empty one is not given."""

    lang: str = ""
    audio: str = ""
    text: str = ""
    split: str = ""
    raw_rate: str = ""
    asr: str = "none"  # empty for the default recogniser
    lexicon: str = ""
    labels: str = ""
    segmented: str = ""
    aligner: str = ""
    test_ids: str = ""
    max_left_out: str = "50"  # percent
    speakers: str = ""  # auto, or the number of voices to tell apart
    voice: str = ""  # samples of voices to name, one path on each line

    @property
    def finds_speakers(self) -> bool:
        return bool(self.speakers or self.voice)

    @staticmethod
    def parse(words: Iterable[str]) -> "Settings":
        """Read settings from words such as `lang=ja`."""
        return Settings(**dict(word.split("=", 1) for word in words))


NAMES = tuple(one.name for one in fields(Settings))
PATHS = ("audio", "text", "lexicon", "labels", "segmented", "test_ids", "aligner")


@dataclass
class SettingsFile:
    """What run.sh has written in it, and what each stage last ran with, options of the command line included."""

    path: Path
    script: str = ""  # a digest of run.sh, and of the surroundings in which bash resolved it
    written: dict[str, str] = field(default_factory=dict)
    resolved: dict[str, str] = field(default_factory=dict)

    @staticmethod
    def read(path: Path) -> "SettingsFile":
        if not path.exists():
            return SettingsFile(path)
        try:
            stored = json.loads(path.read_bytes())
            if stored["version"] > _VERSION:
                raise InputError(f"{path} was written by a newer inritsu; upgrade to read it")
            return SettingsFile(path, stored["script"], dict(stored["written"]), dict(stored["resolved"]))
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{path} is damaged; remove it, and run.sh will write it again") from None

    def take_script(self, script: Path, written: Mapping[str, str]) -> None:
        """Take in what run.sh now says. A line that has changed overrules an option that an earlier run was given."""
        self.resolved |= {name: value for name, value in written.items() if value != self.written.get(name)}
        self.script, self.written = _digest(script), dict(written)

    def take_run(self, settings: Settings, names: Iterable[str]) -> None:
        """Record the values with which a stage is running. They stay in force until that stage runs again."""
        self.resolved |= {name: asdict(settings)[name] for name in names}

    def save(self) -> None:
        stored = {"version": _VERSION, "script": self.script, "written": self.written, "resolved": self.resolved}
        write_lines(self.path, [json.dumps(stored, indent=1)])

    def in_force(self, script: Path) -> Settings:
        """Return the settings of the last run, with any that have been changed in run.sh since."""
        if (digest := _digest(script)) != self.script and (written := _ask(script, digest)):
            self.take_script(script, written)
        return Settings(**self.resolved)


def _digest(script: Path) -> str:
    surroundings = os.fsencode(script.resolve()) + os.fsencode(os.environ.get("HOME", ""))
    return hashlib.sha256(script.read_bytes() + surroundings).hexdigest()[:16]


@lru_cache(maxsize=8)
def _ask(script: Path, _digest: str) -> dict[str, str]:
    """Have bash run `run.sh --help`, which stops before any stage in every release, and print the variables."""
    if b"steps/start.sh" not in script.read_bytes():  # then nothing would stop it
        return {}
    report = f'for name in {" ".join(NAMES)}; do printf "%s\\0" ${{!name+"$name=${{!name}}"}}; done >&3'
    command = ["bash", "-c", f"exec 3>&1 > /dev/null; trap '{report}' EXIT; . \"$0\" --help", str(script.absolute())]
    environment = {name: value for name, value in os.environ.items() if name not in NAMES}
    printed = b""
    try:
        if shutil.which("bash"):
            printed = subprocess.run(command, input=b"", capture_output=True, env=environment, timeout=_PATIENCE).stdout
    except subprocess.TimeoutExpired:
        pass
    written = dict(os.fsdecode(word).split("=", 1) for word in printed.split(b"\0") if b"=" in word)
    if not written.get("lang"):
        logging.getLogger("inritsu").warning(
            f"note: bash could not run `{script} --help`, so only the settings of the recipe's last run count"
        )
        return {}
    return asdict(Settings(**written))
