"""Kaldi's ark/scp archives. This is the only module that touches kaldi-io.

kaldi-io gets open files and no keys, because it would run a name that starts or ends with `|`, and cannot encode keys
outside Latin-1. It also misreads compressed matrices, text and ranges, so this module reads them itself.
"""

import io
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from inritsu.errors import InputError
from inritsu.kaldi.tables import Table, write_table
from inritsu.storage.files import replacing

_environment = dict(os.environ)
with redirect_stderr(io.StringIO()):  # kaldi-io prints a banner, and edits PATH and KALDI_ROOT
    import kaldi_io
os.environ.clear()
os.environ.update(_environment)

Array = NDArray[Any]
_ENTRY = re.compile(r"(.+?)(?::(\d+))?(?:\[(?:(\d+):(\d+)|:)?(?:,(?:(\d+):(\d+)|:))?\])?")
_DAMAGE = (AssertionError, ValueError, IndexError, kaldi_io.UnknownMatrixHeader, kaldi_io.UnknownVectorHeader)


class _Sink(io.BytesIO):
    mode = "wb"  # kaldi-io checks this attribute


def read_array(file: IO[bytes]) -> Array:
    """Read the matrix or vector, binary or text, at the file's current position. The file must be seekable."""
    start, head = file.tell(), file.read(6)
    file.seek(start)
    try:
        if not head.startswith(b"\0B"):
            return _read_text(file)
        if head[2:4] == b"CM":
            return _read_compressed(file)
        if head[2:3] == b"\4":
            return np.array(kaldi_io.read_vec_int(file))
        return np.array(kaldi_io.read_vec_flt(file) if head[3:4] == b"V" else kaldi_io.read_mat(file))
    except _DAMAGE:
        raise InputError("the archive is cut short or damaged; run the stage that wrote it again") from None


def _read_text(file: IO[bytes]) -> Array:
    text = file.readline()
    if not text:
        raise ValueError
    if b"[" not in text:
        return np.array(text.split(), np.int32)
    is_vector = b"]" in text
    while b"]" not in text and (line := file.readline()):
        text += line
    rows = [row.split() for row in text[text.index(b"[") + 1 : text.index(b"]")].splitlines() if row.strip()]
    return np.array(rows, np.float32).ravel() if is_vector else np.array(rows, np.float32)


def _read_compressed(file: IO[bytes]) -> Array:
    """Read one of Kaldi's compressed matrices.

    CM has a byte for each value, between the quantiles of its column. CM2 has two bytes and CM3 one, over the range of
    the whole matrix.
    """
    kind = file.read(5)[2:].strip()
    file.read(len(kind) - 2)
    (low, span), (rows, columns) = np.frombuffer(file.read(8), "<f4"), np.frombuffer(file.read(8), "<i4").tolist()
    if kind != b"CM":
        cell = np.dtype("<u2" if kind == b"CM2" else "u1")
        values = np.frombuffer(file.read(rows * columns * cell.itemsize), cell).reshape(rows, columns)
        return (low + span / np.iinfo(cell).max * values).astype(np.float32)
    quantiles = low + span / 65535 * np.frombuffer(file.read(8 * columns), "<u2").reshape(columns, 4)
    codes = np.frombuffer(file.read(rows * columns), "u1").reshape(columns, rows)
    return np.array([np.interp(c, [0, 64, 192, 255], q) for c, q in zip(codes, quantiles, strict=True)], np.float32).T


def encode(array: Array, text: bool = False) -> bytes:
    """Return the bytes that follow a key and its space in an archive. Floats are stored in single precision."""
    is_float = array.dtype.kind == "f"
    if text:
        rows = [" ".join(f"{x:.9g}" if is_float else str(x) for x in row) for row in np.atleast_2d(array).tolist()]
        body = "".join(f"\n  {row}" for row in rows) if array.ndim == 2 else f" {rows[0]}"
        return f" [{body} ]\n".encode() if is_float else f"{rows[0]}\n".encode()
    sink = _Sink()
    write = (
        kaldi_io.write_vec_int if not is_float else kaldi_io.write_vec_flt if array.ndim == 1 else kaldi_io.write_mat
    )
    write(sink, array.astype(np.float32 if is_float else np.int32))
    return sink.getvalue()


def load_entry(entry: str, near: Path | None = None) -> Array:
    """Load the array at an scp entry: `a.ark:12`, perhaps with a range such as `[0:9]`, which includes its end."""
    if not (match := _ENTRY.fullmatch(entry.strip())) or entry.rstrip().endswith("|"):
        raise InputError(f'"{entry}" is not a file and an offset; commands in an scp file of arrays are never run')
    ark, (offset, *bounds) = Path(match[1]), match.groups()[1:]
    if near is not None:  # a recipe that was moved or copied reads its own archives
        ark = next((path for path in (near / ark.parent.name / ark.name, near / ark.name) if path.is_file()), ark)
    if not ark.is_file():
        raise InputError(f"{ark} is missing; run the stage that wrote it again")
    with ark.open("rb") as file:
        file.seek(int(offset or 0))
        array = read_array(file)
    cuts = [slice(int(a), int(b) + 1) if a else slice(None) for a, b in (bounds[:2], bounds[2:])]
    return array[tuple(cuts[: array.ndim])]


def read_scp(scp: Path) -> Table[Array]:
    """Return the arrays of an scp file by key. Each array is read when it is looked up."""
    return Table(scp, lambda entry: load_entry(entry, scp.parent))


@contextmanager
def archive_writer(scp: Path, ark: Path | None = None, text: bool = False) -> Iterator[Callable[[str, Array], None]]:
    """Write an archive and its index: by default NAME.ark for NAME.scp."""
    with encoded_writer(scp, ark) as write:
        yield lambda key, array: write(key, encode(array, text))


@contextmanager
def encoded_writer(scp: Path, ark: Path | None = None) -> Iterator[Callable[[str, bytes], None]]:
    """Write an archive and its index from arrays that `encode` has already turned into bytes."""
    ark = (ark or scp.with_suffix(".ark")).absolute()
    index: dict[str, str] = {}
    with replacing(ark) as temporary, temporary.open("wb") as file:

        def write(key: str, encoded: bytes) -> None:
            file.write(f"{key} ".encode())
            index[key] = f"{ark}:{file.tell()}"
            file.write(encoded)

        yield write
    write_table(scp, index)
