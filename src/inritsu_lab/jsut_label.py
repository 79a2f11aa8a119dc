"""jsut-label, by Koriyama and Takamichi: the text, readings and accents of JSUT's BASIC5000."""

from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.labels import Labels
from inritsu.formats.segmentation import read_segmentation
from inritsu.storage.encodings import read_lines
from inritsu.utterance import Phone


def is_test(name: str) -> bool:
    """Return whether this is a test sentence, which no shipped model was trained on."""
    return name.startswith("BASIC5000_") and name <= "BASIC5000_0100"


def is_held_out(name: str) -> bool:
    """Return whether this is a test sentence that was not used for choosing settings either."""
    return is_test(name) and name > "BASIC5000_0060"


def part_of_text(name: str) -> str:
    """Return what a sentence is for when the text model is measured: "training", "tuning" or "reporting"."""
    number = int(name[-4:])
    return "reporting" if number > 4000 else "training" if number % 8 else "tuning"


def read_labels(folder: Path) -> Labels:
    if not (path := folder / "e2e_symbol" / "phoneme.yaml").is_file():
        raise InputError(f"{path} is missing; {folder} must be a copy of jsut-label")
    return Labels(path)


def read_times(folder: Path, name: str, duration: float) -> list[Phone]:
    """Read a recording's phones. Their times come from the aligner Julius, and nobody has checked them."""
    return read_segmentation(folder / "labels" / "basic5000" / f"{name}.lab", duration)


def read_texts(folder: Path) -> dict[str, str]:
    """Read what was said in each recording, by id. That is not always the recording's prompt."""
    texts, name = {}, ""
    for _, line in read_lines(folder / "text_kana" / "basic5000.yaml"):
        field, _, value = line.partition(":")
        if not value:
            name = field
        elif field == "text_level2":
            texts[name] = value.strip()
    return texts
