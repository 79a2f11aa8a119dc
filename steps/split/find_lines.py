#!/usr/bin/env python3
"""Look for each sentence of its script in each of DIR/recordings, into DIR/found."""

from functools import lru_cache

from inritsu.align.config import AlignConfig
from inritsu.align.long.scan import scan
from inritsu.align.long.search import Wanted, find_lines
from inritsu.align.neural.model import shipped
from inritsu.errors import InputError
from inritsu.formats.long_corpus import Reading
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, read_table, write_table
from inritsu.recipe.clips import Found
from inritsu.signal.audio import RATE, mono_blocks
from inritsu.signal.stream import open_stream
from inritsu.text.ja.frontend import Analyser


def main() -> None:
    args = step.arguments(__doc__, "dir", parallel=True).parse_args()
    config, analyse = load_config(AlignConfig, "align.conf", args.conf), Analyser.load(args.conf)
    reading_of, readings = read_table(args.dir / "recordings"), Table(args.dir / "readings", Reading.from_json)

    @lru_cache(maxsize=1)  # recordings that share a script mostly follow each other
    def script(key: str) -> tuple[Reading, dict[int, Wanted], list[tuple[int, str]]]:
        reading, wanted, unreadable = readings[key], {}, []
        for line, sentence in enumerate(reading.sentences):
            try:
                wanted[line] = Wanted(analyse(sentence.text), sentence.hint)
            except InputError as error:
                unreadable.append((line, str(error)))
        return reading, wanted, unreadable

    def work(recording: str) -> str:
        reading, wanted, unreadable = script(reading_of[recording])
        with open_stream(Source(reading.recordings[recording])) as stream:
            heard = scan(shipped(), mono_blocks(stream), int(stream.seconds * RATE))
        return Found(*find_lines(shipped(), heard, wanted, config), unreadable).to_json()

    found = step.each(args.job.share(reading_of), work, args.job.output(args.dir / "failed"), isolate=True)
    write_table(args.job.output(args.dir / "found"), dict(found))


if __name__ == "__main__":
    step.run(main)
