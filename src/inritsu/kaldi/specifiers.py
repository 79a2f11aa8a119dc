"""Tables named as on Kaldi's command lines: `ark:a.ark`, `scp:a.scp`, `ark,t:-`, `ark,scp:a.ark,a.scp` and pipes."""

import io
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.archive import Array, archive_writer, encode, load_entry, read_array
from inritsu.storage.files import replacing


def _parse(specifier: str) -> tuple[set[str], str]:
    options, _, name = specifier.partition(":")
    if not (name.strip() and {"ark", "scp"} & set(options.split(","))):
        raise InputError(f'"{specifier}" does not name a table; write it as ark:FILE, scp:FILE or ark,t:-')
    return set(options.split(",")), name.strip()


def _shell(command: str, given: bytes | None = None) -> bytes:
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], input=given, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise InputError(f'the command "{command}" failed with status {done.returncode}')
    return done.stdout


def read_specified(specifier: str) -> Iterator[tuple[str, Array]]:
    options, name = _parse(specifier)
    piped = sys.stdin.buffer.read() if name == "-" else _shell(name[:-1]) if name.endswith("|") else None
    with Path(name).open("rb") if piped is None else io.BytesIO(piped) as file:
        while True:
            key = b""
            while (byte := file.read(1)) and not (key and byte.isspace()):
                key += byte.strip()
            if not key:
                return
            try:
                yield key.decode(), load_entry(file.readline().decode()) if "scp" in options else read_array(file)
            except (InputError, UnicodeDecodeError) as error:
                raise InputError(f"{specifier}: {key.decode(errors='replace')}: {error}") from None


def write_specified(specifier: str, items: Iterable[tuple[str, Array]]) -> None:
    options, name = _parse(specifier)
    if "scp" in options:
        ark, comma, scp = name.partition(",")
        if not (comma and "ark" in options):
            raise InputError(f'"{specifier}" needs an archive too; write it as ark,scp:a.ark,a.scp')
        with archive_writer(Path(scp), Path(ark), "t" in options) as write:
            for key, array in items:
                write(key, array)
        return
    records = (f"{key} ".encode() + encode(array, "t" in options) for key, array in items)
    if name == "-":
        sys.stdout.buffer.writelines(records)
    elif name.startswith("|"):
        sys.stdout.buffer.write(_shell(name[1:], b"".join(records)))
    else:
        with replacing(Path(name)) as temporary, temporary.open("wb") as file:
            file.writelines(records)
