"""The corpora of the shipped acoustic model, and which of their speakers it may learn from."""

import csv
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from inritsu.align.neural.encoder.store import EncoderSpec
from inritsu_lab.jsut_label import is_test

Part = Literal["train", "tune", "test"]  # to learn from, to choose settings and calibrate on, and to report on

ENCODER = EncoderSpec(
    "openai/whisper-base", "20fd5ee923f0c9b0c284daa400e834db0dd31a65b5a19ef4b76f8f8578304cdc", layers=(4, 6)
)
UNSEEN_LANGUAGES = ("et", "id")
# Our codes for the languages that Common Voice names differently.
_CODES = {"ga-IE": "ga", "pa-IN": "pa", "sv-SE": "sv", "zh-CN": "zh", "zh-TW": "zh", "zh-HK": "yue", "pt": "pt-br"}


class Spoken(NamedTuple):
    language: str
    speaker: str
    path: Path
    text: str

    @property
    def part(self) -> Part:
        return part_of(self.language, self.speaker)


def part_of(language: str, speaker: str) -> Part:
    if language in UNSEEN_LANGUAGES:
        return "test"
    if language == "ja":  # hold out only speakers whom the small network never heard either
        held_out = re.fullmatch(r"speaker[012]([13579])", speaker)
        return "train" if not held_out else "test" if held_out[1] in "37" else "tune"
    share = zlib.crc32(speaker.encode()) % 100
    return "test" if share < 10 else "tune" if share < 20 else "train"


def common_voice(folder: Path, language: str) -> Iterator[Spoken]:
    with (folder / "validated.tsv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            yield Spoken(language, row["client_id"] or "unknown", folder / "clips" / row["path"], row["sentence"])


def languages(corpora: Path) -> Iterator[Spoken]:
    for folder in sorted((corpora / "languages").iterdir()):
        yield from common_voice(folder, _CODES.get(folder.name, folder.name))


def librispeech(corpora: Path) -> Iterator[Spoken]:
    return _by_speaker(corpora / "librispeech", "en")


def japanese(corpora: Path) -> Iterator[Spoken]:
    return common_voice(corpora / "common_voice", "ja")


def others(corpora: Path) -> list[Spoken]:
    return [*librispeech(corpora), *languages(corpora)]


# The corpora below are only for measuring, whatever `part` says.


def jsut(corpora: Path) -> Iterator[Spoken]:
    folder = corpora / "jsut" / "jsut_ver1.1" / "basic5000"
    for line in _lines(folder / "transcript_utf8.txt"):
        name, text = line.split(":", 1)
        if is_test(name) and (path := folder / "wav" / f"{name}.wav").exists():
            yield Spoken("ja", "jsut", path, text)


def tatoeba(corpora: Path) -> Iterator[Spoken]:
    return _by_speaker(corpora / "tatoeba", "ja")


def spanish(corpora: Path) -> Iterator[Spoken]:
    for line in _lines(corpora / "spanish" / "record_log.txt"):
        name, text = line.split("|", 1)
        if (path := corpora / "spanish" / "wav" / Path(name).name).exists():
            yield Spoken("es", "reader", path, text)


def _by_speaker(folder: Path, language: str) -> Iterator[Spoken]:
    paths = {path.stem: path for path in (folder / "audio").glob("*/*")}
    for line in _lines(folder / "text"):
        name, text = line.split(" ", 1)
        yield Spoken(language, paths[name].parent.name, paths[name], text)


def _lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").splitlines()
