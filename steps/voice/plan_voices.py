#!/usr/bin/env python3
"""Choose the speakers who get a voice, and each voice's training and test utterances, into DIR."""

import math
import sys
from pathlib import Path

from inritsu.formats.questions import read_questions
from inritsu.kaldi import step
from inritsu.kaldi.config import find_config, load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.modelling.held_out import held_out
from inritsu.modelling.voice import QUESTIONS, VoiceExamples, choose_training, write_plan, write_vocoder
from inritsu.synth.config import VoiceConfig
from inritsu.workspace.utterances import finished_utterances

ENOUGH_MINUTES = 10  # from 2.3 minutes, a voice was only partly intelligible


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "dir")
    parser.add_argument("--test-ids", type=Path)
    parser.add_argument("--checked", action="store_true", help="choose again, from the utterances that got features")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(VoiceConfig, "voice.conf", args.conf)
    read_questions(find_config(QUESTIONS, args.conf))  # a mistake there should not wait for the features
    keys = [key for key in finished_utterances(data.path, args.ali, args.labels) if key in data.speaker]
    test = set(held_out(data, keys, args.test_ids))
    failed = read_table(args.dir / "failed_features") if args.checked else {}
    usable = [key for key in (VoiceExamples(args.dir) if args.checked else keys) if key not in test]
    training = choose_training(data, usable, math.inf if args.checked else config.train_minutes, config.speaker)
    write_plan(args.dir, training, data.by_speaker(sorted(test)))
    for speaker, own in training.items() if args.checked else ():
        if (minutes := sum(data.duration[key] for key in own) / 60) < min(ENOUGH_MINUTES, config.train_minutes / 2):
            print(
                f"warning: the voice of {speaker} has only {minutes:.1f} minutes of speech to learn from, so it may be"
                f" hard to understand; record {ENOUGH_MINUTES} minutes or more",
                file=sys.stderr,
            )
    write_vocoder(args.dir, config.vocoder)
    reason = "its speaker has too little speech to train a voice on; add recordings"
    write_table(args.dir / "failed", {key: reason for key in keys if data.speaker[key] not in training} | failed)


if __name__ == "__main__":
    step.run(main)
