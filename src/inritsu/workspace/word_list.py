"""The recipe's own list of readings or pronunciations, as the editor changes it."""

import re
from collections.abc import Collection
from pathlib import Path

from inritsu.errors import InputError
from inritsu.languages import Language
from inritsu.storage.encodings import read_text
from inritsu.storage.files import write_lines
from inritsu.workspace.pronunciations import WORD_LIST, takes_pronunciations

_USED = "word_list"


class WordList:
    def __init__(self, conf: Path, language: Language) -> None:
        self._conf, self._language = conf, language
        self.path = conf / language.readings.word_list if language.readings else None
        if takes_pronunciations(language):
            self.path = conf / WORD_LIST

    def lines(self) -> list[str]:
        """Return the entries of the list, without its comments."""
        return [line.strip() for line in self._all_lines() if line.strip() and not line.startswith("#")]

    def record_use(self, data: Path) -> None:
        """Keep the entries as stage 1 reads them, since the list may change again before the run ends."""
        write_lines(data / _USED, self.lines())

    def lines_used(self, data: Path) -> list[str]:
        return (data / _USED).read_text(encoding="utf-8").splitlines() if (data / _USED).exists() else self.lines()

    def changes_since(self, lines: Collection[str]) -> dict[str, frozenset[str]]:
        """Return the entries that differ from these lines, by the first part of their word, in lower case."""
        changes: dict[str, frozenset[str]] = {}
        for line in set(self.lines()) ^ set(lines):
            word = re.split(r"[\s,]", line)[0].casefold()
            changes[word] = changes.get(word, frozenset()) | {line}
        return changes

    def get(self, word: str) -> str | None:
        return next(filter(None, (self._reading_in(line, word) for line in self._all_lines())), None)

    def set(self, word: str, reading: str | None) -> None:
        """Replace a word's entry, add one, or with None remove it. A list that could not be read is put back."""
        if self.path is None:
            raise InputError("this language has no word list; mend the transcript instead")
        earlier = self._all_lines()
        own = [i for i, line in enumerate(earlier) if self._reading_in(line, word)]
        lines = [line for i, line in enumerate(earlier) if i not in own]
        if reading:
            lines.insert(own[0] if own else len(lines), " ".join(f"{word} {reading}".split()))
        write_lines(self.path, lines)
        try:
            if self._language.readings:
                self._language.front_end(self._conf, None)
        except InputError:
            write_lines(self.path, earlier)
            raise

    def _reading_in(self, line: str, word: str) -> str | None:
        """Return the line's reading if the line is an entry for this word."""
        if line.startswith("#"):
            return None
        if readings := self._language.readings:
            entry = readings.entry(line.strip())
            return entry[1] if entry and entry[0] == word else None
        listed, *phones = line.split() or [""]
        return " ".join(phones) if listed.casefold() == word.casefold() else None

    def _all_lines(self) -> list[str]:
        return read_text(self.path).splitlines() if self.path and self.path.exists() else []
