#!/usr/bin/env python3
"""Divide each clip of DIR/clips in which the speaker changes, unless its script or its folder in AUDIO names one."""

from pathlib import Path

from inritsu.align.aligner import Clip
from inritsu.corpus.clip_lengths import ClipConfig, as_clips, divided_at
from inritsu.corpus.clips import PlannedClip
from inritsu.corpus.voices import Request, listen, placeholder_speaker, voices_among
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, write_table
from inritsu.signal.audio import RATE, excerpt, read_audio
from inritsu.signal.stream import open_stream
from inritsu.speakers.turns import changes
from inritsu.storage.files import counted
from inritsu.threads import one_blas_thread
from inritsu.workspace.models import Models
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace


def main() -> None:
    parser = step.arguments(__doc__, "audio", "dir", "out")
    parser.add_argument("--lang", default="ja")
    parser.add_argument("--lexicon", type=Path)
    parser.add_argument("--speakers", default="auto", metavar="auto|N")
    args = parser.parse_args()
    models, out = Models.for_import(args.lang, args.lexicon, args.conf), Outputs(args.out, "turns")
    clips, placeholder = Table(args.dir / "clips", PlannedClip.from_json).load(), placeholder_speaker(args.audio)
    unnamed = [name for name, (sentence, *_) in clips.items() if sentence.speaker == placeholder and not sentence.fault]
    sources = {name: Source(str(args.out / "clips" / f"{name}.wav")) for name in unnamed}
    with one_blas_thread():
        if not (heard := listen(sources, Workspace().cache / "voices", forget_others=False)):
            return
        voices = voices_among(heard.values(), Request.parse(args.speakers, "").count)
    turns = {name: times for name, one in heard.items() if (times := changes(one, voices))}

    def divide(name: str) -> list[PlannedClip]:
        whole, samples = clips[name], read_audio(sources[name])
        text, shortest = whole.sentence.text, models.config(ClipConfig, "clips.conf").shortest
        clip = Clip(
            models.analyse(text), len(samples) / RATE, lambda: samples, lambda: models.features.cepstra(samples)
        )
        parts = divided_at(text, models.listener.align(clip).utterance, turns[name], shortest)
        own = as_clips(whole, parts)
        if len(parts) == 1 or any(one.sentence.id in clips for one in own):
            return []
        with open_stream(sources[name]) as stream:
            for one, part in zip(own, parts, strict=True):
                with out.replacing(f"clips/{one.sentence.id}.wav") as path:
                    path.write_bytes(excerpt(stream, part.start, part.end))
        return own

    if divided := {name: own for name, own in step.each(turns, divide) if own}:
        kept = [one for name, clip in clips.items() for one in divided.get(name, [clip])]
        write_table(args.dir / "clips", {clip.sentence.id: clip.to_json() for clip in kept})
        print(f"  {counted(len(divided), 'clip')} divided where the speaker changes")


if __name__ == "__main__":
    step.run(main)
