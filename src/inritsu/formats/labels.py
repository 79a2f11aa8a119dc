"""Trusted accent labels, in any of the forms that `--labels` takes."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats import espnet, hts, kana_labels, textgrid
from inritsu.formats.corpus import as_id, find_files
from inritsu.storage.encodings import read_lines
from inritsu.utterance import Utterance

_OWN_FILES = (".textgrid", ".lab")


class Labels(Mapping[str, Utterance]):
    """By id, from a list, a TextGrid, a full-context .lab file, or a folder of any of those.

    A bad label raises an error only when it is asked for. Later places overrule earlier ones, and in a folder
    newer files overrule older ones.
    """

    def __init__(self, *places: Path | None) -> None:
        self._sources: dict[str, Path | list[tuple[str, str]]] = {}
        for place in filter(None, places):
            paths = find_files(place, (*_OWN_FILES, ".txt")) if place.is_dir() else [place]
            for file in sorted(paths, key=lambda file: file.stat().st_mtime_ns):
                self._sources |= {as_id(file.stem): file} if file.suffix.lower() in _OWN_FILES else _read_list(file)

    def __getitem__(self, name: str) -> Utterance:
        if isinstance(source := self._sources[name], Path):
            return hts.read_full_contexts(source) if source.suffix.lower() == ".lab" else textgrid.read_accents(source)
        (place, text), *others = source
        for other_place, other_text in others:
            if other_text != text:
                raise InputError(f"{other_place}: a second label, unlike the one at {place}; keep one of them")
        try:
            if re.search("[ぁ-ヶ]", text):
                return kana_labels.from_kana(text)
            return espnet.from_tokens(text.replace("-", " ").split())
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    def tokens(self, name: str) -> list[str]:
        """The label in ESPnet's form: exactly as written, if it was written so."""
        source = self._sources[name]
        text = "" if isinstance(source, Path) else source[0][1]
        return text.split() if text and text.isascii() and "-" not in text else espnet.to_tokens(self[name])

    def __contains__(self, name: object) -> bool:
        return name in self._sources

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def __len__(self) -> int:
        return len(self._sources)


def _read_list(path: Path) -> dict[str, list[tuple[str, str]]]:
    lines: dict[str, list[tuple[str, str]]] = {}
    for place, line in read_lines(path):
        name, *words = re.sub(r"^([^\s:]+):(?=\^|[ァ-ヶ_]\S*$)", r"\1 ", line).split()
        text = unicodedata.normalize("NFKC", " ".join(words))
        lines.setdefault(name.removesuffix(":"), []).append((place, text))
    return lines
