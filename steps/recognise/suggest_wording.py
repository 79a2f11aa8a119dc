#!/usr/bin/env python3
"""Recognise the utterances of DIR/suspects, and put each text that fits into DIR/suggestions."""

import zlib
from pathlib import Path

from inritsu.corpus.recognition.plan import Results
from inritsu.corpus.recognition.transcriber import Transcriber
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.recipe.decoded import samples_of
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir", parallel=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    data, source = DataDir(args.data), read_table(args.dir / "recogniser")["name"]
    transcriber = Transcriber(Models.for_step(data, args.conf, args.lexicon).ready_for_text(), source)
    suspects, results = read_table(args.dir / "suspects"), Results(args.dir)

    def work(key: str) -> str:
        samples = samples_of(data, key)
        inputs = [source, transcriber.prompt, data.language, zlib.crc32(samples.tobytes())]
        return results.once(inputs, lambda: transcriber.fitting(samples))

    done = step.each(args.job.share(suspects), work, args.job.output(args.dir / "failed"), isolate=True)
    texts = {key: text for key, text in done if text and text != data.text[key]}
    write_table(args.job.output(args.dir / "suggestions"), texts)


if __name__ == "__main__":
    step.run(main)
