#!/usr/bin/env python3
"""Train the default speaker model, used for a speaker who has no model of their own, into DIR/speaker_model.npz.

RECIPE has run to stage 4. Each recording is normalised by itself, as one that comes alone will be.
"""

import re

from inritsu.accent.config import AccentConfig
from inritsu.accent.joint.speaker_adaptation import Sample, SelfTraining
from inritsu.accent.joint.speaker_model import SpeakerModel
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.workspace.utterances import speech_table

SECONDS = 300  # the most speech that is used of each speaker
NO_SPEAKER = "unknown"  # Common Voice's clips that name no speaker, whose F0 was tracked in the wrong range


def main() -> None:
    parser = step.arguments(__doc__, "recipe", "dir")
    parser.add_argument("--held-out", type=re.compile, required=True, help="speakers not to train on")
    args = parser.parse_args()
    data, config = DataDir(args.recipe / "data" / "train"), load_config(AccentConfig, "accent.conf", args.conf)
    speech, keys = speech_table(data.path, args.recipe / "exp" / "refined"), []
    for speaker, own in data.by_speaker(speech).items():
        if speaker != NO_SPEAKER and not args.held_out.fullmatch(speaker):
            keys += step.sample({key: data.duration[key] for key in own}, SECONDS)
    sample = Sample.of([(one, None) for _, one in step.each(keys, speech.__getitem__)])
    training = SelfTraining(sample, config, one_by_one=True)
    SpeakerModel.mean(training.trained(training.untrained).models).save(args.dir / "speaker_model.npz")


if __name__ == "__main__":
    step.run(main)
