"""The recipe's own list of readings, as the editor adds to it."""

from collections.abc import Collection
from pathlib import Path

from inritsu.errors import InputError
from inritsu.languages import Language
from inritsu.storage.encodings import read_text
from inritsu.storage.files import write_lines

_USED = "word_list"


class WordList:
    def __init__(self, conf: Path, language: Language) -> None:
        self._conf, self._language = conf, language
        self.path = self._conf / language.readings.word_list if language.readings else None

    def lines(self) -> list[str]:
        """Return the entries of the list, without its comments."""
        return [line.strip() for line in self._all_lines() if line.strip() and not line.startswith("#")]

    def record_use(self, data: Path) -> None:
        """Keep the entries as stage 1 reads them, since the list may change again before the run ends."""
        write_lines(data / _USED, self.lines())

    def lines_used(self, data: Path) -> list[str]:
        return (data / _USED).read_text(encoding="utf-8").splitlines() if (data / _USED).exists() else self.lines()

    def words_changed_since(self, lines: Collection[str]) -> frozenset[str]:
        """Return the words whose entries differ from these lines. Of a word with spaces, only the first part counts."""
        return frozenset(line.replace(",", " ").split()[0] for line in set(self.lines()) ^ set(lines))

    def add(self, word: str, reading: str) -> None:
        """Add an entry, unless the front end could then no longer read the list."""
        if self.path is None:
            raise InputError("this language has no word list; mend the transcript instead")
        earlier, entry = self._all_lines(), " ".join(f"{word} {reading}".split())
        if entry in self.lines():
            return
        write_lines(self.path, [*earlier, entry])
        try:
            self._language.front_end(self._conf, None)
        except InputError:
            write_lines(self.path, earlier)
            raise

    def remove(self, word: str, reading: str) -> None:
        if self.path:
            write_lines(self.path, [line for line in self._all_lines() if line.split() != f"{word} {reading}".split()])

    def _all_lines(self) -> list[str]:
        return read_text(self.path).splitlines() if self.path and self.path.exists() else []
