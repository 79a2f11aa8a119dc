#!/usr/bin/env python3
"""Copy each sentence that DIR has found into OUT/clips, at its recording's rate and depth."""

from contextlib import ExitStack
from functools import lru_cache

from inritsu.bookkeeping.outputs import Outputs
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import read_table
from inritsu.pipeline.clips import plan_clips
from inritsu.signal.audio import excerpt
from inritsu.signal.stream import Stream, open_stream


def main() -> None:
    args = step.arguments(__doc__, "dir", "out", parallel=True, conf=False).parse_args()
    out, own = Outputs(args.out, f"clips.{args.job.number}"), set(args.job.share(read_table(args.dir / "recordings")))
    said = sorted(plan_clips(args.dir).said, key=lambda clip: (clip.recording, clip.start))
    clips = {clip.sentence.id: clip for clip in said if clip.recording in own}
    with ExitStack() as opened:

        @lru_cache(maxsize=1)
        def stream(path: str) -> Stream:
            opened.close()
            return opened.enter_context(open_stream(Source(path)))

        def cut(name: str) -> None:
            clip, whole = clips[name], stream(clips[name].path)
            wave = excerpt(whole if clip.channel is None else whole.channel(clip.channel), clip.start, clip.end)
            with out.replacing(f"clips/{name}.wav") as path:
                path.write_bytes(wave)

        for _ in step.each(clips, cut, args.job.output(args.dir / "failed_clips")):
            pass


if __name__ == "__main__":
    step.run(main)
