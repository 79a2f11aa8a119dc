#!/usr/bin/env python3
"""Copy each clip of DIR/plan into OUT/clips, at its recording's rate and depth, and list them in DIR/clips.

One that is longer than conf/clips.conf allows is first aligned, and divided at its best pauses.
"""

from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path

from inritsu.align.aligner import Clip
from inritsu.corpus.clip_lengths import ClipConfig, as_clips, divided
from inritsu.corpus.clips import PlannedClip
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, write_table
from inritsu.signal.audio import RATE, excerpt, read_audio
from inritsu.signal.stream import Stream, open_stream
from inritsu.workspace.models import Models
from inritsu.workspace.outputs import Outputs


def fitted(clip: PlannedClip, models: Models, config: ClipConfig) -> list[PlannedClip]:
    text, longest = clip.sentence.text, config.longest_for(clip.scripted)
    if round(clip.end - clip.start, 2) <= longest:
        return [clip]
    samples = read_audio(Source(clip.path, clip.start, clip.end), channel=clip.channel)
    heard = Clip(models.analyse(text), len(samples) / RATE, lambda: samples, lambda: models.features.cepstra(samples))
    utterance = models.listener.align(heard).utterance
    return as_clips(clip, divided(text, utterance, longest, config.shortest))


def main() -> None:
    parser = step.arguments(__doc__, "dir", "out", parallel=True)
    parser.add_argument("--lang", default="ja")
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    models = Models.for_import(args.lang, args.lexicon, args.conf)
    out, config = Outputs(args.out, f"clips.{args.job.number}"), models.config(ClipConfig, "clips.conf")
    plan = Table(args.dir / "plan", PlannedClip.from_json)
    planned = {clip.sentence.id: clip for clip in map(plan.__getitem__, args.job.share(plan))}
    with ExitStack() as opened:

        @lru_cache(maxsize=1)
        def stream(path: str) -> Stream:
            opened.close()
            return opened.enter_context(open_stream(Source(path)))

        def cut(clip: PlannedClip) -> PlannedClip:
            if (seconds := round(clip.end - clip.start, 2)) < config.shortest:
                fault = f"it lasts {seconds} s, under --shortest in conf/clips.conf, and cannot join a neighbour"
                return clip._replace(sentence=clip.sentence._replace(fault=fault))
            heard = stream(clip.path) if clip.channel is None else stream(clip.path).channel(clip.channel)
            with out.replacing(f"clips/{clip.sentence.id}.wav") as path:
                path.write_bytes(excerpt(heard, clip.start, clip.end))
            return clip

        def work(name: str) -> list[PlannedClip]:
            return [cut(clip) for clip in fitted(planned[name], models, config)]

        done = step.each(planned, work, args.job.output(args.dir / "failed_clips"))
        clips = {clip.sentence.id: clip.to_json() for _, own in done for clip in own}
    write_table(args.job.output(args.dir / "clips"), clips)


if __name__ == "__main__":
    step.run(main)
