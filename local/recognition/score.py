#!/usr/bin/env python3
"""Count the wrong morae or words in samples of CORPORA, beside Whisper's alone. Its hypotheses are kept in CACHE."""

from collections.abc import Sequence

from inritsu.asr import store
from inritsu.asr.confidence import shipped_confidence
from inritsu.asr.edit_distance import edit_distance
from inritsu.kaldi import step
from inritsu_lab.training.recognition import sets
from inritsu_lab.training.recognition.trials import Outcome, Trials


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "cache", conf=False)
    parser.add_argument("sets", nargs="+", metavar="SET:MINUTES", help=", ".join(sets.SETS))
    parser.add_argument("--asr", default=store.DEFAULT)
    parser.add_argument("--encoder")
    parser.add_argument("--take", action="store_true", help="join the clips into one recording")
    parser.add_argument("--prompt", default="", help="for us, as conf/names.txt would give it")
    args = parser.parse_args()
    print("set\tunits\twrong alone\twrong\tclips\tright\ttrusted\ttrusted and right")
    for name, _, minutes in (one.partition(":") for one in args.sets):
        models, clips = sets.sample(args.corpora, name, float(minutes), args.encoder)
        trials, whole = Trials(models, args.asr, args.cache), [unit for clip in clips for unit in clip.reference]
        trials.prompt = args.prompt
        outcomes: Sequence[Outcome | None]
        if args.take:
            take = sets.as_take(clip.samples for clip in clips)
            alone, outcomes = edit_distance(trials.alone(take), whole), (cut := trials.as_take(take))
            errors = sets.errors_of_each([one.units for one in cut], whole)
        else:
            alone = sum(edit_distance(trials.alone(clip.samples), clip.reference) for clip in clips)
            outcomes = [trials.as_clip(clip.samples) for clip in clips]
            texts = (one.units if one else [] for one in outcomes)
            errors = [edit_distance(text, clip.reference) for text, clip in zip(texts, clips, strict=True)]
        passes = [one and one.is_trusted(shipped_confidence()) for one in outcomes]
        trusted = [count for count, passed in zip(errors, passes, strict=True) if passed]
        rates = (f"{count} ({count / len(whole):.1%})" for count in (alone, sum(errors)))
        print(
            name, len(whole), *rates, len(errors), errors.count(0), len(trusted), trusted.count(0), sep="\t", flush=True
        )


if __name__ == "__main__":
    step.run(main)
