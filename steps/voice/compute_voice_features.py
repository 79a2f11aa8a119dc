#!/usr/bin/env python3
"""Compute mel-cepstra, log F0 and aperiodicity into DIR/feats.scp, and timed full contexts into DIR/labels."""

from inritsu.formats import hts
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer, read_scp
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.modelling.voice import labels_row, voice_folders
from inritsu.signal.audio import read_audio
from inritsu.synth.config import VoiceConfig
from inritsu.synth.example import VoiceExample
from inritsu.text.ja.openjtalk import grammar_codes
from inritsu.workspace.utterances import finished_utterances

import numpy as np


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "dir", parallel=True).parse_args()
    data, vocoder = DataDir(args.data), load_config(VoiceConfig, "voice.conf", args.conf).vocoder
    labelled, f0 = finished_utterances(data.path, args.ali, args.labels), read_scp(args.data / "f0.scp")

    def work(key: str) -> VoiceExample:
        utterance = labelled[key]
        features = vocoder.encode(read_audio(data.source(key), vocoder.rate), f0[key])
        ends = np.array([phone.end for _, phone in utterance.segments()])
        example = VoiceExample(hts.full_contexts(utterance, grammar_codes), ends, features, vocoder.shift)
        example.check()
        return example

    lists = (folder / name for folder in voice_folders(args.dir).values() for name in ("train", "test"))
    keys, rows = args.job.share(key for path in lists for key in read_table(path)), {}
    with archive_writer(args.job.output(args.dir / "feats.scp")) as write:
        for key, example in step.each(keys, work, args.job.output(args.dir / "failed_features"), isolate=True):
            write(key, example.features.to_matrix())
            rows[key] = labels_row(example)
    write_table(args.job.output(args.dir / "labels"), rows)


if __name__ == "__main__":
    step.run(main)
