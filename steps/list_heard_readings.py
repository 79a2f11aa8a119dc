#!/usr/bin/env python3
"""Count the words of ALI that were heard with another reading than the dictionary's, into OUT/heard_readings.txt."""

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.text.ja.heard import HeardReadings
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "out").parse_args()
    data, found = DataDir(args.data), HeardReadings()
    transcripts = Table(args.data / "analysis", Transcript.from_json)
    utterances = Table(args.ali / "utterances", Utterance.from_json)
    for key in data.in_id_order(key for key in utterances if key in transcripts):
        found.add(data.id[key], transcripts[key].likeliest(), utterances[key].words)
    Outputs(args.out, "readings").write_lines("heard_readings.txt", found.lines())
    if found:
        print(f"  readings unlike the dictionary's: {len(found)}, listed in {args.out / 'heard_readings.txt'}")


if __name__ == "__main__":
    step.run(main)
