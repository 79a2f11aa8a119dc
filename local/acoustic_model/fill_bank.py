#!/usr/bin/env python3
"""Make examples from what RECIPES have aligned, and put them through the encoder, into DIR."""

import zlib
from collections.abc import Iterator
from pathlib import Path

from inritsu.align.neural.encoder import store
from inritsu.align.neural.encoder.run import Encoder
from inritsu.kaldi import step
from inritsu_lab.training.phones import bank
from inritsu_lab.training.phones.clips import AlignedClip
from inritsu_lab.training.phones.corpora import ENCODER, part_of
from inritsu_lab.training.phones.examples import Examples
from inritsu_lab.training.phones.teachers import aligned_clips, states_of

LAG = 0.004  # seconds by which Rendel's boundaries are late in home recordings, whose rooms ring; measured on TIMIT's
UNKNOWN_GROUP = 120  # this many clips of unknown speakers count as one speaker
OWN_FRONT_END, TIMES = ("es", "zh"), 6  # these languages have few clips, so each clip is repeated TIMES times


def grouped(clips: list[AlignedClip], by_language: bool) -> Iterator[AlignedClip]:
    """Pool the speakers who have only a clip or two, since an example joins clips of one "speaker"."""
    for number, clip in enumerate(clips):
        language, dot, _ = clip.speaker.partition(".")
        if by_language:
            yield from [clip._replace(speaker=f"{language}.all")] * (TIMES if language in OWN_FRONT_END else 1)
        elif dot:
            yield clip
        else:
            # Unknown speakers are named "clips", after their folder.
            group = number // UNKNOWN_GROUP if clip.speaker == "clips" else ""
            yield clip._replace(speaker=f"ja.{clip.speaker}{group}")


def main() -> None:
    parser = step.arguments(__doc__, "dir", conf=False)
    parser.add_argument("recipes", type=Path, nargs="+")
    parser.add_argument("--inventory", choices=["ja", "ipa"], required=True)
    parser.add_argument("--hours", type=float, required=True)
    parser.add_argument("--kept", type=float, default=0.95, help="the share of the utterances to learn from")
    parser.add_argument("--mixed", action="store_true", help="many languages, which Rendel's aligner knew only pooled")
    args = parser.parse_args()
    states, japanese = states_of(args.inventory), args.inventory == "ja"

    def may_learn(speaker: str) -> bool:  # the other recipes hold training speakers only
        return not japanese or part_of("ja", speaker) == "train"

    lag = LAG if args.mixed else 0
    clips = [clip for recipe in args.recipes for clip in aligned_clips(recipe, states, may_learn, args.kept, lag)]
    examples = Examples(
        list(grouped(clips, args.mixed)), states, zlib.crc32(args.dir.name.encode()), splicing=0, crowds=True
    )
    encoder = Encoder(store.fetch(ENCODER.name, ENCODER))
    header = {"inventory": args.inventory, "trusted": not args.mixed}
    bank.fill(args.dir, examples, encoder, args.hours, lambda speaker: speaker.partition(".")[0], **header)


if __name__ == "__main__":
    step.run(main)
