#!/usr/bin/env python3
"""Choose the speakers who get a voice, and what each trains and is tested on, into DIR."""

import shutil
from pathlib import Path

from inritsu.formats.questions import read_questions
from inritsu.kaldi import step
from inritsu.kaldi.config import find_config, load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.files import write_lines
from inritsu.kaldi.tables import write_table
from inritsu.recipe.speech import finished
from inritsu.recipe.split import held_out
from inritsu.recipe.voice import QUESTIONS, choose_training, voice_folder, write_vocoder
from inritsu.synth.config import VoiceConfig


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "dir")
    parser.add_argument("--test-ids", type=Path)
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(VoiceConfig, "voice.conf", args.conf)
    read_questions(find_config(QUESTIONS, args.conf))  # a mistake there should not wait for the features
    keys = [key for key in finished(data, args.ali, args.labels) if key in data.speaker]
    test = held_out(data, keys, args.test_ids)
    training, tests = choose_training(data, keys, test, config.train_minutes, config.speaker), data.by_speaker(test)
    shutil.rmtree(args.dir / "voices", ignore_errors=True)
    for speaker, train in training.items():
        write_lines(voice_folder(args.dir, speaker) / "train", train)
        write_lines(voice_folder(args.dir, speaker) / "test", tests.get(speaker, []))
    write_vocoder(args.dir, config.vocoder)
    write_lines(args.dir / "speakers", training)
    reason = "its speaker has too little speech to train a voice on; add recordings"
    write_table(args.dir / "failed_plan", {key: reason for key in keys if data.speaker[key] not in training})


if __name__ == "__main__":
    step.run(main)
