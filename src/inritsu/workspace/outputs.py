"""Writing out/ without losing what the user changed or put there."""

import itertools
import json
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from inritsu.storage.files import TEMPORARY, digest_of_file, replacing, write_lines

# Ledgers of releases up to 0.3.0 have no names. For a folder with a file for each utterance, the names that such a
# release wrote follow from a list of ids and a suffix.
_LISTED = {
    "textgrid": ("durations.txt", ".TextGrid"),
    "mono": ("durations.txt", ".lab"),
    "full": ("durations.txt", ".lab"),
    "wavs": ("durations.txt", ".wav"),
    "clips": ("segments", ".wav"),
}


class Outputs:
    """Ledgers in out/.written hold the name and a digest of everything written. Any other file is the user's."""

    def __init__(self, folder: Path, writer: str) -> None:
        """Programs that run at the same time must give different names as `writer`."""
        self.folder, self._ledger = folder, folder / ".written" / writer
        self._ledger.parent.mkdir(parents=True, exist_ok=True)
        self._digests, self._names = set[str](), set[str]()
        for ledger in self._ledger.parent.iterdir():
            for line in ledger.read_text("ascii").splitlines():
                digest, _, name = line.partition(" ")
                self._digests.add(digest)
                self._names.add(name)

    @contextmanager
    def replacing(self, name: str) -> Iterator[Path]:
        """Yield a temporary name to write to. If the user has edited the old file, a copy stays under edited/."""
        path = self.folder / name
        with replacing(path) as temporary:
            yield temporary
            self._record(digest := digest_of_file(temporary), name)
            if not path.exists():
                return
            if (old := digest_of_file(path)) == digest:  # so that the file does not seem to have changed
                shutil.copystat(path, temporary)
            elif old not in self._digests:
                self._keep(name)

    def write_lines(self, name: str, lines: Iterable[str]) -> None:
        with self.replacing(name) as temporary:
            write_lines(temporary, lines)

    def remove(self, name: str) -> None:
        """Remove a file, unless the user has edited it."""
        with suppress(FileNotFoundError):
            if (path := self.folder / name).is_file() and self._is_unedited(path):
                path.unlink()

    def remove_stale(self, subfolder: str, stems: Collection[str]) -> None:
        """Remove what an earlier run wrote for utterances that are now gone. The user's copies of it stay."""
        unnamed = self._names_of_earlier_release(subfolder)
        for path in (self.folder / subfolder).glob("*"):
            if path.stem in stems or path.match(TEMPORARY):  # another job may be writing that one
                continue
            if json.dumps(name := f"{subfolder}/{path.name}") in self._names or path.name in unnamed:
                self.remove(name)

    def _names_of_earlier_release(self, subfolder: str) -> set[str]:
        listing, suffix = _LISTED.get(subfolder, ("", ""))
        if not (self.folder / listing).is_file():
            return set()
        lines = (self.folder / listing).read_text("utf-8", errors="replace").split("\n")
        return {line.partition(" ")[0] + suffix for line in lines}

    def edited(self, subfolder: str) -> list[Path]:
        """Return the files of a folder that are not as they were written."""
        paths = sorted((self.folder / subfolder).glob("[!.]*"))
        return [path for path in paths if path.is_file() and not self._is_unedited(path)]

    def release(self, path: Path) -> None:
        """Record that a file which the user has edited may be replaced, since the edit is now kept elsewhere."""
        self._record(digest_of_file(path), path.relative_to(self.folder).as_posix())

    def _record(self, digest: str, name: str) -> None:
        quoted = json.dumps(name)
        if digest not in self._digests or quoted not in self._names:
            self._digests.add(digest)
            self._names.add(quoted)
            with self._ledger.open("a", encoding="ascii") as ledger:
                ledger.write(f"\n{digest} {quoted}")

    def _is_unedited(self, path: Path) -> bool:
        return digest_of_file(path) in self._digests

    def _keep(self, name: str) -> None:
        folders = (self.folder / "edited" / str(number) for number in itertools.count(1))
        copy = next(folder / name for folder in folders if not (folder / name).exists())
        with replacing(copy) as temporary:
            shutil.copy2(self.folder / name, temporary)
        print(f"note: {self.folder / name} had been edited; your version is now {copy}")
