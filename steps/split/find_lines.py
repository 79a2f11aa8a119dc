#!/usr/bin/env python3
"""Look for each sentence of its script in each of DIR/recordings, into DIR/found."""

from functools import lru_cache
from pathlib import Path

from inritsu.align.aligners import require_shipped_aligner
from inritsu.align.long.channels import ChannelConfig, merge_channels
from inritsu.align.long.scan import scan
from inritsu.align.long.search import SoughtLine, find_lines
from inritsu.corpus.clips import Found
from inritsu.corpus.long_corpus import ScriptPass
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, read_table, write_table
from inritsu.signal.audio import RATE, mono_blocks
from inritsu.signal.stream import open_stream
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "dir", parallel=True)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    models = Models.for_import(args.lang, args.lexicon, args.conf).ready_for_text()
    config, model = models.align_config, require_shipped_aligner(models.language, models.align_config).model
    channels = models.config(ChannelConfig, "channels.conf").channels
    pass_of, passes = read_table(args.dir / "recordings"), Table(args.dir / "readings", ScriptPass.from_json)

    @lru_cache(maxsize=1)  # recordings that share a script mostly follow each other
    def script(key: str) -> tuple[ScriptPass, dict[int, SoughtLine], list[tuple[int, str]]]:
        script_pass, wanted, unreadable = passes[key], {}, []
        for line, sentence in enumerate(script_pass.sentences):
            try:
                wanted[line] = SoughtLine(models.analyse(sentence.text), sentence.hint)
            except InputError as error:
                unreadable.append((line, str(error)))
        return script_pass, wanted, unreadable

    def work(recording: str) -> str:
        script_pass, wanted, unreadable = script(pass_of[recording])
        with open_stream(Source(script_pass.recordings[recording])) as stream:
            apart = channels == "speakers" and stream.channels > 1
            findings, levels = [], []
            for one in map(stream.channel, range(stream.channels)) if apart else [stream]:
                heard = scan(model, mono_blocks(one), int(stream.seconds * RATE))
                findings.append(find_lines(model, heard, wanted, config))
                levels.append(heard.decibels)
        found = merge_channels(findings, levels) if apart else findings[0]
        return Found(*found, unreadable, mixed=stream.channels > 1 and not apart).to_json()

    found = step.each(args.job.share(pass_of), work, args.job.output(args.dir / "failed"), isolate=True)
    write_table(args.job.output(args.dir / "found"), dict(found))


if __name__ == "__main__":
    step.run(main)
