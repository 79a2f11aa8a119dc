"""The speech, noises, music and rooms that the networks may learn from, and those that are set aside."""

import zlib
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from inritsu.arrays import Floats
from inritsu.formats.corpus import find_files
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import EXTENSIONS, read_audio
from inritsu_lab.training.phones import corpora as speech
from inritsu_lab.training.phones.corpora import Part

# Set aside for measuring: these kinds of noise, a quarter of the other noises, one piece and half of the rooms.
_UNHEARD = ("rooster", "sea_waves", "vibe_ace", "DomesticLivingRoom", "MaesHowe", "TerrysTypingRoom")


@lru_cache(maxsize=512)
def samples_of(path: Path) -> Floats:
    return read_audio(Source(str(path)))


def speakers(corpora: Path, part: Part) -> dict[str, list[Path]]:
    """Return the recordings of each known speaker of LibriSpeech and Common Voice in this part."""
    found = defaultdict(list)
    for spoken in (*speech.others(corpora), *speech.japanese(corpora)):
        if spoken.part == part and spoken.speaker != "unknown":
            found[spoken.speaker].append(spoken.path)
    return dict(found)


def measured_speakers(corpora: Path, part: Part) -> dict[str, list[Path]]:
    """Return the speakers to tune or to test on: those of `speakers`, and some who were recorded with more care."""
    tatoeba = [one.path for one in speech.tatoeba(corpora)]
    careful = {
        "tune": {
            "yomi": [path for path in tatoeba if path.parent.name == "yomi"],
            "baker": find_files(corpora / "baker" / "audio", EXTENSIONS),
        },
        "test": {
            "huizi99": [path for path in tatoeba if path.parent.name == "huizi99"],
            "jsut": [one.path for one in speech.jsut(corpora)],
            "spanish": [one.path for one in speech.spanish(corpora)],
        },
    }
    return careful[part] | speakers(corpora, part)


def timit(corpora: Path, part: Part) -> dict[str, list[Path]]:
    """Return three women and three men of TIMIT to tune on, or the other six to test on."""
    folders = sorted((corpora / "timit").glob("dr*"), key=lambda folder: folder.name[4:])
    return {folder.name: sorted(folder.glob("*.wav")) for folder in folders[part == "test" :: 2]}


def studio_words(corpora: Path) -> list[list[Path]]:
    """Return the isolated words of each speaker who was recorded in a quiet, dry room and may be learned from."""
    folders = [corpora / "words" / "female", corpora / "mandarin_words" / "words"]
    return [find_files(folder, EXTENSIONS) for folder in folders]


class Disturbances(NamedTuple):
    noises: list[Path]
    music: list[Path]
    rooms: list[Path]

    @staticmethod
    def of(corpora: Path, unheard: bool) -> "Disturbances":
        def files(pattern: str) -> list[Path]:
            return [path for path in sorted((corpora / "disturbances").glob(pattern)) if _is_unheard(path) == unheard]

        return Disturbances(files("noise/*.ogg"), files("music/*.ogg"), files("rooms/*.flac"))


def _is_unheard(path: Path) -> bool:
    is_drawn = path.parent.name == "noise" and zlib.crc32(path.stem.split("-")[1].encode()) % 4 == 0  # by its source
    return is_drawn or path.stem.startswith(_UNHEARD)
