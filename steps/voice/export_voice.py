#!/usr/bin/env python3
"""Write the main speaker's voice to OUT/voice.htsvoice, any others to OUT/voices, and their scores into DIR."""

import json

from inritsu.intervals import figure
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.modelling.voice import voice_folders
from inritsu.report.results import write_results
from inritsu.report.voice import pooled, voice_table
from inritsu.synth.config import VoiceConfig
from inritsu.synth.htsvoice import to_htsvoice
from inritsu.synth.voice import Voice
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "dir", "out").parse_args()
    data, config = DataDir(args.data), load_config(VoiceConfig, "voice.conf", args.conf)
    out = Outputs(args.out, "voice")
    scores = Table(args.dir / "scores", json.loads)
    folders = voice_folders(args.dir)
    main_speaker, *others = folders
    leaves = {}
    for speaker, folder in folders.items():
        voice = Voice.load(folder / "final.npz")
        leaves[speaker] = {name: forest.size for name, forest in voice.tying.forests.items()}
        with out.replacing("voice.htsvoice" if speaker == main_speaker else f"voices/{speaker}.htsvoice") as path:
            path.write_bytes(to_htsvoice(voice, config.global_variance))
    out.remove_stale("voices", others)
    out.remove_stale("synth", {data.id[key] for key in scores})
    if others:
        print(f"note: {args.out / 'voice.htsvoice'} is {main_speaker}; the other speakers are in {args.out / 'voices'}")

    tested = [[scores[key] for key in keys] for keys in data.by_speaker(scores).values()]
    figures = {name: figure(values) for name, values in pooled(tested).items()} if tested else {}
    lines = voice_table({f"{len(scores)} held-out sentences": figures}) if tested else ["No utterance was held out."]
    write_results(args.dir, {"sentences": len(scores), "scores": figures, "leaves": leaves}, lines)


if __name__ == "__main__":
    step.run(main)
