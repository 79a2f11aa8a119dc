#!/usr/bin/env python3
"""Find the stretches of speech in each of DIR/wanted, into DIR/speech."""

import json

from inritsu.asr import vad
from inritsu.corpus.recognition.plan import Wanted
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, write_table
from inritsu.signal.audio import duration, mono_blocks
from inritsu.signal.stream import open_stream
from inritsu.workspace.cache import Results


def speech_in(wanted: Wanted) -> list[vad.Span]:
    if not wanted.split:
        duration(Source(wanted.path))  # which refuses a long recording, before hours are spent on it
    with open_stream(Source(wanted.path)) as stream:
        probabilities, last = vad.speech_probabilities(mono_blocks(stream)), int(100 * stream.seconds) / 100
    pause = vad.BETWEEN_CLIPS if wanted.split else vad.WITHIN_CLIP
    return [
        one for start, end in wanted.regions for one in vad.stretches(probabilities, pause, (start, min(end, last)))
    ]


def main() -> None:
    args = step.arguments(__doc__, "dir", parallel=True, conf=False).parse_args()
    table, results = Table(args.dir / "wanted", Wanted.from_json), Results(args.dir / "done")

    def work(name: str) -> str:
        return json.dumps(results.once(table[name], lambda: speech_in(table[name])))

    found = step.each(args.job.share(table), work, args.job.output(args.dir / "failed_speech"), isolate=True)
    write_table(args.job.output(args.dir / "speech"), dict(found))


if __name__ == "__main__":
    step.run(main)
