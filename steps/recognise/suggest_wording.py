#!/usr/bin/env python3
"""Recognise the windows of DIR/suspects, and put each text that fits into DIR/suggestions."""

import zlib
from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.pipeline.pipeline import Pipeline
from inritsu.pipeline.recognition.plan import Results
from inritsu.pipeline.recognition.transcriber import Transcriber
from inritsu.recipe.decoded import samples_of


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir", parallel=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    data, source = DataDir(args.data), read_table(args.dir / "recogniser")["name"]
    transcriber = Transcriber(Pipeline.for_step(data, args.conf, args.lexicon).ready_for_text(), source)
    windows, results = read_table(args.dir / "suspects"), Results(args.dir)

    def work(window: str) -> dict[str, str]:
        keys = windows[window].split()
        samples = [samples_of(data, key) for key in keys]
        inputs = [source, data.language, [zlib.crc32(one.tobytes()) for one in samples]]
        return dict(zip(keys, results.once(inputs, lambda: transcriber.fitting(samples)), strict=True))

    done = step.each(args.job.share(windows), work, args.job.output(args.dir / "failed"), isolate=True)
    texts = {key: text for _, own in done for key, text in own.items() if text and text != data.text[key]}
    write_table(args.job.output(args.dir / "suggestions"), texts)


if __name__ == "__main__":
    step.run(main)
