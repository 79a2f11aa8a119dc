#!/usr/bin/env python3
"""Speak the utterances in each VOICE/test with VOICE/final.npz, and score them against their recordings, into DIR."""

import json
import time
from functools import lru_cache
from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.modelling.voice import VoiceExamples
from inritsu.signal.audio import write_audio
from inritsu.synth.alignment import natural_durations
from inritsu.synth.config import VoiceConfig
from inritsu.synth.generate import generate, predicted_durations
from inritsu.synth.scoring import mean_log_f0, score
from inritsu.synth.voice import Leaves, Voice
from inritsu.workspace.outputs import Outputs


def main() -> None:
    parser = step.arguments(__doc__, "data", "feats", "dir", parallel=True)
    parser.add_argument("voices", type=Path, nargs="+", metavar="VOICE")
    parser.add_argument("--out", type=Path, help="write the speech into OUT/synth")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(VoiceConfig, "voice.conf", args.conf)
    examples = VoiceExamples(args.feats)
    out = Outputs(args.out, f"synth.{args.job.number}") if args.out else None
    folder_of = {key: folder for folder in args.voices for key in examples.listed(folder / "test")}
    keys = sorted(args.job.share(folder_of), key=lambda key: folder_of[key])

    @lru_cache(maxsize=1)  # keys come voice by voice
    def load(folder: Path) -> tuple[Voice, dict[str, Leaves], float]:
        voice = Voice.load(folder / "final.npz")
        own = [key for key in keys if folder_of[key] == folder]
        leaves = voice.tying.leaves([examples.labels(key) for key in own])
        mean = mean_log_f0(examples[key] for key in examples.listed(folder / "train"))
        return voice, dict(zip(own, leaves, strict=True)), mean

    def work(key: str) -> str:
        voice, leaves, mean = load(folder_of[key])
        example = examples[key]
        natural = natural_durations(voice, leaves[key], example)
        if out:
            started = time.process_time()
            durations = natural if config.durations == "natural" else predicted_durations(voice, leaves[key])
            features = generate(voice, example.labels, leaves[key], durations, config.global_variance)
            samples, rate = voice.vocoder.decode(features), voice.vocoder.rate
            print(f"{key}: {len(samples) / rate:.2f} s of speech in {time.process_time() - started:.3f} s of CPU time")
            with out.replacing(f"synth/{data.id[key]}.wav") as path:
                write_audio(path, samples, rate)
        return json.dumps(score(voice, leaves[key], example, natural, mean))

    scores = step.each(keys, work, args.job.output(args.dir / "failed_synth"))
    write_table(args.job.output(args.dir / "scores"), dict(scores))


if __name__ == "__main__":
    step.run(main)
