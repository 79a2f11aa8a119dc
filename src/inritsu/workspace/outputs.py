"""Writing out/ without losing what the user changed there."""

import hashlib
import itertools
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from inritsu.storage.files import TEMPORARY, replacing, write_lines

# For a folder with a file for each utterance: the list of ids that is replaced after its clean-up, and the suffix.
_LISTED = {
    "textgrid": ("durations.txt", ".TextGrid"),
    "mono": ("durations.txt", ".lab"),
    "full": ("durations.txt", ".lab"),
    "wavs": ("durations.txt", ".wav"),
    "clips": ("segments", ".wav"),
}


class Outputs:
    """A ledger in out/.written holds a digest of everything written. A file that is not in it is the user's."""

    def __init__(self, folder: Path, writer: str) -> None:
        """Programs that run at the same time must give different names as `writer`."""
        self.folder, self._ledger = folder, folder / ".written" / writer
        self._ledger.parent.mkdir(parents=True, exist_ok=True)
        self._known = {line for path in self._ledger.parent.iterdir() for line in path.read_text("ascii").split()}

    @contextmanager
    def replacing(self, name: str) -> Iterator[Path]:
        """A temporary name to write to. If the user has edited the old file, a copy stays under edited/."""
        path = self.folder / name
        with replacing(path) as temporary:
            yield temporary
            self.release(temporary)
            if path.exists() and not self._is_ours(path):
                self._keep(name)

    def write_lines(self, name: str, lines: Iterable[str]) -> None:
        with self.replacing(name) as temporary:
            write_lines(temporary, lines)

    def remove(self, name: str) -> None:
        """Unless the user has edited it."""
        if (path := self.folder / name).is_file() and self._is_ours(path):
            path.unlink()

    def remove_stale(self, subfolder: str, stems: Collection[str]) -> None:
        """Remove what an earlier run wrote there for utterances that are now gone.

        A copy has our content too, so where the last run listed its ids, only files with those names are ours.
        """
        earlier = self._earlier_ids(subfolder)
        for path in (self.folder / subfolder).glob("*"):
            if path.stem in stems or path.match(TEMPORARY):  # another job may be writing that one
                continue
            if earlier is not None and (path.stem not in earlier or path.suffix != _LISTED[subfolder][1]):
                continue
            with suppress(FileNotFoundError):
                if path.is_file() and self._is_ours(path):
                    path.unlink()

    def _earlier_ids(self, subfolder: str) -> set[str] | None:
        if subfolder not in _LISTED:
            return None
        if not (listing := self.folder / _LISTED[subfolder][0]).is_file():
            return set() if subfolder == "textgrid" else None
        return {line.partition(" ")[0] for line in listing.read_text("utf-8", errors="replace").split("\n")}

    def edited(self, subfolder: str) -> list[Path]:
        return [
            path
            for path in sorted((self.folder / subfolder).glob("[!.]*"))
            if path.is_file() and not self._is_ours(path)
        ]

    def release(self, path: Path) -> None:
        """Record that a file with this content may be replaced."""
        if (digest := _digest(path)) not in self._known:
            self._known.add(digest)
            with self._ledger.open("a", encoding="ascii") as ledger:
                ledger.write(f"\n{digest}")

    def _is_ours(self, path: Path) -> bool:
        return _digest(path) in self._known

    def _keep(self, name: str) -> None:
        folders = (self.folder / "edited" / str(number) for number in itertools.count(1))
        copy = next(folder / name for folder in folders if not (folder / name).exists())
        with replacing(copy) as temporary:
            shutil.copy2(self.folder / name, temporary)
        print(f"note: {self.folder / name} had been edited; your version is now {copy}")


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]
