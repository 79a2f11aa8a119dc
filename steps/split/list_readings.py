#!/usr/bin/env python3
"""Pair the long recordings in AUDIO with their scripts in TEXT, into DIR/readings and DIR/recordings."""

from inritsu.formats.corpus import find_recordings
from inritsu.formats.long_corpus import find_readings
from inritsu.kaldi import step
from inritsu.kaldi.tables import write_table
from inritsu.storage.files import printable


def main() -> None:
    args = step.arguments(__doc__, "audio", "text", "dir", conf=False).parse_args()
    readings, failed = find_readings(find_recordings(args.audio), args.text)
    keyed = {f"{number:06}": reading for number, reading in enumerate(readings, 1)}
    write_table(args.dir / "readings", {key: reading.to_json() for key, reading in keyed.items()})
    write_table(args.dir / "recordings", {name: key for key, reading in keyed.items() for name in reading.recordings})
    write_table(args.dir / "failed_listing", {name: printable(reason) for name, reason in failed.items()})


if __name__ == "__main__":
    step.run(main)
