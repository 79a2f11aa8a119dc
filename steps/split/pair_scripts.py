#!/usr/bin/env python3
"""Pair the long recordings in AUDIO with their scripts, into DIR/readings and DIR/recordings."""

from pathlib import Path

from inritsu.corpus.long_corpus import find_passes
from inritsu.formats.corpus import find_recordings, note_on_ids
from inritsu.kaldi import step
from inritsu.kaldi.tables import write_table
from inritsu.storage.files import printable


def main() -> None:
    parser = step.arguments(__doc__, "audio", "dir", conf=False)
    parser.add_argument("--text", type=Path, help="the scripts, if there are any")
    args = parser.parse_args()
    recordings = find_recordings(args.audio)
    if note := note_on_ids(recordings):
        print(f"note: {note}")
    passes, failed = find_passes(recordings, args.text) if args.text else ([], {})
    keyed = {f"{number:06}": script_pass for number, script_pass in enumerate(passes, 1)}
    write_table(args.dir / "readings", {key: script_pass.to_json() for key, script_pass in keyed.items()})
    write_table(
        args.dir / "recordings", {name: key for key, script_pass in keyed.items() for name in script_pass.recordings}
    )
    write_table(args.dir / "failed_listing", {name: printable(reason) for name, reason in failed.items()})


if __name__ == "__main__":
    step.run(main)
