"""exp/cache: results that are kept from run to run, each under a digest of all that it came from.

Nothing here is the user's, and anything that is missing or damaged is made again, so the folder may be removed.
"""

import json
import zlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from inritsu.storage.files import digest, digest_of_file, file_state, replacing, write_lines

Parts = dict[str, bytes]


class Results:
    """A folder with a file for each piece of work that is done. Several jobs may add to it at once."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def put(self, name: str, parts: Mapping[str, bytes], products: Sequence[Path] = ()) -> None:
        """Keep a result. It counts only as long as the files in `products` stay as they are now."""
        header = {"sizes": {part: len(content) for part, content in parts.items()}, "products": _states(products)}
        body = b"".join([json.dumps(header).encode(), b"\n", *parts.values()])
        with replacing(self.folder / name) as temporary:
            temporary.write_bytes(zlib.crc32(body).to_bytes(4) + body)

    def get(self, name: str, products: Sequence[Path] | None = None) -> Parts | None:
        """Return a kept result, unless it is missing or damaged, or the given `products` have changed since."""
        try:
            content = (self.folder / name).read_bytes()
        except FileNotFoundError:
            return None
        if len(content) <= 4 or zlib.crc32(content[4:]) != int.from_bytes(content[:4]):
            return None
        line, _, body = content[4:].partition(b"\n")
        header, parts = json.loads(line), {}
        if products is not None and header["products"] != _states(products):
            return None
        for part, size in header["sizes"].items():
            parts[part], body = body[:size], body[size:]
        return parts

    def once(self, inputs: object, work: Callable[[], Any]) -> Any:
        """Do work whose result is JSON, unless it has been done for the same inputs."""
        if (parts := self.get(name := digest(inputs))) is None:
            self.put(name, parts := {"json": json.dumps(work()).encode()})
        return json.loads(parts["json"])

    def keep_only(self, names: Collection[str]) -> None:
        """Remove every other result, so that the cache does not grow with each change to the corpus."""
        for path in self.folder.iterdir() if self.folder.is_dir() else ():
            if path.name not in names and path.is_file():
                path.unlink()


def _states(paths: Iterable[Path]) -> str:
    return digest([file_state(path) for path in paths])


class FileDigests:
    """Digests of files' contents. A file is read again only once the file system says that it has been touched."""

    def __init__(self, path: Path) -> None:
        self._path, self._used = path, dict[str, str]()
        try:
            self._known: dict[str, str] = dict(json.loads(path.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            self._known = {}

    def __call__(self, path: Path | None) -> str:
        """Return the digest of a file, or "" if there is none that can be read."""
        if path is None:
            return ""
        try:
            status = path.stat()
            identity = f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
            if identity not in self._known:
                self._known[identity] = digest_of_file(path)
        except OSError:
            return ""
        self._used[identity] = self._known[identity]
        return self._used[identity]

    def save(self) -> None:
        """Remember the digests for the next run. Those of vanished files are forgotten once they are the most."""
        remembered = self._used if len(self._known) > 2 * len(self._used) + 1000 else self._known
        write_lines(self._path, [json.dumps(remembered)])
