"""Trusted accent labels, in any of the forms that `--labels` takes."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats import espnet, hts, kana_labels, textgrid
from inritsu.formats.corpus import find_files
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import as_id
from inritsu.utterance import Utterance

_OWN_FILES = (".textgrid", ".lab")


class Labels(Mapping[str, Utterance]):
    """Trusted labels by id, read from a list, a TextGrid, a full-context .lab file, or a folder of such files.

    A bad label raises an error only when it is looked up. Later paths overrule earlier ones, and within a folder later
    files do, in the order of `label_files`.
    """

    def __init__(self, *places: Path | None) -> None:
        self._sources: dict[str, Path | list[tuple[str, str]]] = {}
        for place in filter(None, places):
            for file in label_files(place):
                self._sources |= {as_id(file.stem): file} if file.suffix.lower() in _OWN_FILES else _read_list(file)

    def __getitem__(self, name: str) -> Utterance:
        if isinstance(source := self._sources[name], Path):
            return hts.read_full_contexts(source) if source.suffix.lower() == ".lab" else textgrid.read_accents(source)
        text = self.line(name)
        try:
            return parse_label(text)
        except InputError as error:
            raise InputError(f"{source[0][0]}: {error}") from None

    def line(self, name: str) -> str:
        """Return a label as a line for `parse_label`. A line from a list is returned as written, even if faulty."""
        if isinstance(source := self._sources[name], Path):
            return _to_phones(self[name]) if source.suffix.lower() == ".lab" else kana_labels.to_symbols(self[name])
        (place, text), *others = source
        for other_place, other_text in others:
            if other_text != text:
                raise InputError(f"{other_place}: a second label, unlike the one at {place}; keep one of them")
        return text

    def tokens(self, name: str) -> list[str]:
        return label_tokens(self.line(name))

    def __contains__(self, name: object) -> bool:
        return name in self._sources

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)


def label_files(place: Path) -> list[Path]:
    """Return the label files at a path, in numerical order: labels.txt, labels (2).txt, labels (10).txt."""

    def numbered(path: Path) -> list[str]:
        return [re.sub(r"\d+", lambda number: number[0].zfill(20), part) for part in path.with_suffix("").parts]

    return sorted(find_files(place, (*_OWN_FILES, ".txt")), key=numbered) if place.is_dir() else [place]


def parse_label(line: str) -> Utterance:
    """Parse one line of a list of labels, without its id."""
    if re.search("[ぁ-ヶ]", line):
        return kana_labels.from_kana(line)
    return espnet.from_tokens(line.replace("-", " ").split())


def label_tokens(line: str) -> list[str]:
    """Return a label's tokens in ESPnet's form. A line that is already in that form is not altered."""
    return line.split() if line.isascii() and "-" not in line else espnet.to_tokens(parse_label(line))


def _to_phones(label: Utterance) -> str:
    """Write a label in jsut-label's dialect, which unlike ESPnet's keeps devoicing and every question's rise."""
    tokens = []
    for phrase in label.phrases:
        tokens.append("^" if not phrase.start else "_" if phrase.after_pause else "#")
        for position, mora in enumerate(label.morae[phrase.start : phrase.stop], 1):
            tokens += [phone.symbol for phone in mora.phones]
            if position == phrase.nucleus:
                tokens.append("]")
        if phrase.question:
            tokens.append("?")
    return "-".join([*tokens, "$"])


def _read_list(path: Path) -> dict[str, list[tuple[str, str]]]:
    lines: dict[str, list[tuple[str, str]]] = {}
    for place, line in read_lines(path):
        if line.startswith("# "):
            continue
        name, *words = re.sub(r"^([^\s:]+):(?=\^|[ァ-ヶ_]\S*$)", r"\1 ", line).split()
        text = unicodedata.normalize("NFKC", " ".join(words))
        lines.setdefault(name.removesuffix(":"), []).append((place, text))
    return lines
