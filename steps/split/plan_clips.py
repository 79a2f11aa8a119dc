#!/usr/bin/env python3
"""List the clips of AUDIO in DIR/plan, the lines with none in DIR/unsaid, and other speech in OUT/unmatched.tsv."""

from pathlib import Path

from inritsu.corpus.clip_lengths import ClipConfig, with_short_joined
from inritsu.corpus.clips import plan_clips
from inritsu.corpus.recognised import Recognised
from inritsu.corpus.recognition.coverage import NO_SPEECH, with_recognised_clips
from inritsu.corpus.unmatched import publish_unmatched, save_unmatched
from inritsu.formats.corpus import find_recordings
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.tables import write_table
from inritsu.storage.files import write_lines


def main() -> None:
    parser = step.arguments(__doc__, "audio", "dir", "out")
    parser.add_argument("--recognised", type=Path, help="the folder of recognised text, to make clips of that too")
    args = parser.parse_args()
    plan, config = plan_clips(args.dir), load_config(ClipConfig, "clips.conf", args.conf)
    unsaid = {}
    if args.recognised:
        recordings = find_recordings(args.audio)
        plan = with_recognised_clips(plan, recordings, Recognised(args.recognised))
        used = {clip.recording for clip in plan.clips}
        unsaid = {one.id: f"{one.source.location}: {NO_SPEECH}" for one in recordings if one.id not in used}
    write_table(args.dir / "unsaid", unsaid | {x.id: f"{x.place}: {x.fault}" for x, *_ in plan.missing})
    unheard = [clip.sentence.id for clip in plan.missing if clip.is_absent]
    write_lines(args.dir / "unpaired", sorted({*unsaid, *unheard}))
    clips = enumerate(with_short_joined(plan, config), 1)
    write_table(args.dir / "plan", {f"{number:07}": clip.to_json() for number, clip in clips})
    save_unmatched(args.dir, plan.unmatched)
    publish_unmatched(args.out, plan.unmatched)


if __name__ == "__main__":
    step.run(main)
