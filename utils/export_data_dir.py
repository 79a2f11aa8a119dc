#!/usr/bin/env python3
"""Copy DATA to the new folder DIR as Kaldi and ESPnet want it: no features, and each utterance in DIR/wav/ID.wav.

The recordings become mono and 16-bit. Utterances that were dropped, that stage 2 left out, or that a given list lacks,
are not copied. `inritsu export` also selects, trims and levels the clips, and sets a validation set aside.
"""

import os
import shutil
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.data_tools import plainly_spaced
from inritsu.kaldi.datadir import DataDir, write_speakers
from inritsu.kaldi.tables import Table, read_optional_table, read_table, write_table
from inritsu.record import DROPPED
from inritsu.signal.audio import read_audio, sampling_rate, write_audio


def by_key(data: DataDir, path: Path) -> dict[str, str]:
    """Read a list from out/, which has the user's ids, and return its lines by Kaldi's keys, which may differ."""
    lines = read_table(path)
    return {key: lines[name] for key, name in data.id.items() if name in lines}


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir", conf=False)
    parser.add_argument("--rate", type=int, metavar="HZ", help="by default, that of the first recording")
    parser.add_argument("--text", type=Path, help="a list to take for the transcripts, such as out/prosody.txt")
    parser.add_argument("--durations", type=Path, help="a list for DIR/durations, such as out/espnet_durations.txt")
    args = parser.parse_args()
    data, folder = DataDir(args.data), args.dir.resolve()
    if folder.exists():
        raise InputError(f"{args.dir} already exists; choose a new folder, or remove it")
    if args.rate is not None and not 8000 <= args.rate <= 192_000:
        raise InputError(f"--rate is {args.rate}, but must be in Hz, from 8000 to 192000")
    texts = by_key(data, args.text) if args.text else data.text
    tables = {"text": {key: plainly_spaced(text) for key, text in texts.items()}, "utt2id": data.id}
    tables |= {"durations": by_key(data, args.durations)} if args.durations else {}
    usable = Table(features, str) if (features := args.data / "feats.scp").exists() else data.speaker
    keys = sorted(set(usable).intersection(*tables.values()) - read_optional_table(args.data / DROPPED).keys())
    if not keys:
        raise InputError(f"no utterance of {args.data} is in the given lists; give those of the same recipe")
    rate, draft = (
        args.rate or sampling_rate(data.source(keys[0])),
        folder.with_name(f".{folder.name}.{os.getpid()}.tmp"),
    )

    def copy(key: str) -> str:
        write_audio(draft / "wav" / f"{data.id[key]}.wav", read_audio(data.source(key), rate), rate)
        return str(folder / "wav" / f"{data.id[key]}.wav")

    try:
        if not (copies := dict(step.each(keys, copy))):
            raise InputError(f"no recording could be read; correct {args.data / 'wav.scp'}")
        for name, table in (tables | {"wav.scp": copies}).items():
            write_table(draft / name, {key: table[key] for key in copies})
        write_speakers(draft, {key: data.speaker[key] for key in copies})
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    print(f"Wrote {len(copies)} of the {len(data.speaker)} utterances to {args.dir}, at {rate} Hz")


if __name__ == "__main__":
    step.run(main)
