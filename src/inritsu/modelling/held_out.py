"""Choose the utterances that stages 7 to 9 evaluate on, and so do not train on."""

import zlib
from collections.abc import Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir
from inritsu.storage.encodings import read_lines


def held_out(data: DataDir, keys: Sequence[str], test_ids: Path | None) -> list[str]:
    """Return the keys whose ids are in the file `test_ids`, or without it a fixed tenth of each speaker's keys."""
    if test_ids is None:
        groups = data.by_speaker(sorted(keys, key=lambda key: zlib.crc32(data.id[key].encode())))
        return sorted(key for group in groups.values() for key in group[: max(len(group) // 10, len(group) > 1)])
    names = {line.split()[0]: place for place, line in read_lines(test_ids)}
    known = set(data.id.values())
    for name in (name for name in names if name not in known):
        print(f'note: {names[name]}: there is no utterance "{name}" to test on')
    test = [key for key in keys if data.id[key] in names]
    if not 0 < len(test) < len(keys):
        raise InputError(
            f"{test_ids} names {len(test)} of the {len(keys)} utterances; list some of them, one id a line"
        )
    return test
