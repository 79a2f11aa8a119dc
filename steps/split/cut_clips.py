#!/usr/bin/env python3
"""Copy each clip of DIR/plan into OUT/clips, at its recording's rate and depth, and list them in DIR/clips.

One that is longer than conf/clips.conf allows is first aligned, and divided at its best pauses.
"""

from contextlib import ExitStack
from functools import cached_property, lru_cache
from pathlib import Path

from inritsu.align.aligner import Clip
from inritsu.corpus.clip_lengths import ClipConfig, Part, as_clips, divided
from inritsu.corpus.clips import PlannedClip
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, write_table
from inritsu.signal.audio import RATE, excerpt, read_audio
from inritsu.signal.stream import Stream, open_stream
from inritsu.stages import installed
from inritsu.storage.files import digest_of_bytes
from inritsu.workspace.cache import Results
from inritsu.workspace.models import Models
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace


class Divider:
    """Divides the clips that are too long. Aligning them is slow, so each division is kept from run to run."""

    def __init__(self, models: Models, config: ClipConfig) -> None:
        self._models, self._config = models, config

    @cached_property
    def _shared(self) -> object:
        """All that a division depends on, besides the clip itself."""
        models = self._models
        return installed.digest_up_to(3), models.language.code, models.align_config, models.listener.name, self._config

    def __call__(self, clip: PlannedClip) -> list[PlannedClip]:
        text, longest, models = clip.sentence.text, self._config.longest_for(clip.scripted), self._models
        if round(clip.end - clip.start, 2) <= longest:
            return [clip]
        samples = read_audio(Source(clip.path, clip.start, clip.end), channel=clip.channel)
        heard = Clip(
            models.analyse(text), len(samples) / RATE, lambda: samples, lambda: models.features.cepstra(samples)
        )
        inputs = self._shared, longest, text, heard.transcript.to_json(), digest_of_bytes(samples.tobytes())
        parts = Results(Workspace().cache / "divisions").once(
            inputs, lambda: divided(text, models.listener.align(heard).utterance, longest, self._config.shortest)
        )
        return as_clips(clip, [Part(*part) for part in parts])


def main() -> None:
    parser = step.arguments(__doc__, "dir", "out", parallel=True)
    parser.add_argument("--lang", default="ja")
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    models = Models.for_import(args.lang, args.lexicon, args.conf)
    out, config = Outputs(args.out, f"clips.{args.job.number}"), models.config(ClipConfig, "clips.conf")
    plan = Table(args.dir / "plan", PlannedClip.from_json)
    planned = {clip.sentence.id: clip for clip in map(plan.__getitem__, args.job.share(plan))}
    divide = Divider(models, config)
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
            return [cut(clip) for clip in divide(planned[name])]

        done = step.each(planned, work, args.job.output(args.dir / "failed_clips"))
        clips = {clip.sentence.id: clip.to_json() for _, own in done for clip in own}
    write_table(args.job.output(args.dir / "clips"), clips)


if __name__ == "__main__":
    step.run(main)
