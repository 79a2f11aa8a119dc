#!/usr/bin/env python3
"""For each long recording that DATA was cut from, write its sentences at their TIMES into OUT/subtitles."""

from collections import defaultdict
from pathlib import Path

from inritsu.formats.corpus import as_id
from inritsu.formats.text_only import plain_text, to_srt
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir, parse_segment
from inritsu.kaldi.tables import Table, read_table
from inritsu.utterance import Utterance
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "times", "out", conf=False).parse_args()
    data, utterances = DataDir(args.data), Table(args.times / "utterances", Utterance.from_json)
    cuts = read_table(args.out / "segments") if (args.out / "segments").exists() else {}
    cues = defaultdict(list)
    for key in data.in_id_order(utterances):
        source, utterance = data.source(key), utterances[key]
        if data.segments is not None:  # a Kaldi data directory's own cuts
            recording, start = as_id(Path(source.location).stem), source.start
        elif data.id[key] in cuts:
            recording, start, _ = parse_segment(cuts[data.id[key]])
        else:
            continue
        said = start + utterance.morae[0].start, start + utterance.morae[-1].end
        cues[recording].append((*said, plain_text(data.text[key], utterance)))
    out = Outputs(args.out, "subtitles")
    for recording, own in cues.items():
        out.write_lines(f"subtitles/{recording}.srt", to_srt(sorted(own)))
    out.remove_stale("subtitles", cues)


if __name__ == "__main__":
    step.run(main)
