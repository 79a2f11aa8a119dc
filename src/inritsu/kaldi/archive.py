"""Kaldi's ark/scp archives. The only module that touches kaldi-io.

kaldi-io is handed open files and no keys: given a name it would run one that starts or ends with `|`, and it
cannot encode keys outside Latin-1.
"""

import io
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inritsu.errors import InputError
from inritsu.kaldi.files import replacing
from inritsu.kaldi.tables import Table, write_table

_environment = dict(os.environ)
with redirect_stderr(io.StringIO()):  # it prints a banner, and edits PATH and KALDI_ROOT
    import kaldi_io
os.environ.clear()
os.environ.update(_environment)


def read_scp(scp: Path) -> Table[NDArray[Any]]:
    """Matrices, float vectors or integer vectors by key, each read when asked for."""

    def load(entry: str) -> NDArray[Any]:
        name, _, offset = entry.strip().rpartition(":")
        ark = Path(name)
        if not ark.is_file():  # the recipe may have been moved
            ark = scp.parent / ark.parent.name / ark.name
        try:
            with ark.open("rb") as file:
                file.seek(int(offset))
                kind = file.read(4)[2:]
                file.seek(int(offset))
                if kind.startswith(b"\4"):
                    return np.array(kaldi_io.read_vec_int(file))
                return np.array(kaldi_io.read_vec_flt(file) if kind.endswith(b"V") else kaldi_io.read_mat(file))
        except (OSError, AssertionError, ValueError, kaldi_io.UnknownMatrixHeader):
            raise InputError(f"{name} is missing or damaged; run the stage that wrote it again") from None

    return Table(scp, load)


@contextmanager
def archive_writer(scp: Path) -> Iterator[Callable[[str, NDArray[Any]], None]]:
    """Write NAME.ark and its index NAME.scp. Floats are stored in single precision."""
    ark = scp.with_suffix(".ark").absolute()
    index: dict[str, str] = {}
    with replacing(ark) as temporary, temporary.open("wb") as file:

        def write(key: str, array: NDArray[Any]) -> None:
            file.write(f"{key} ".encode())
            index[key] = f"{ark}:{file.tell()}"
            if array.dtype.kind != "f":
                kaldi_io.write_vec_int(file, array.astype(np.int32))
            elif array.ndim == 1:
                kaldi_io.write_vec_flt(file, array.astype(np.float32))
            else:
                kaldi_io.write_mat(file, array.astype(np.float32))

        yield write
    write_table(scp, index)
