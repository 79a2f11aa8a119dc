#!/usr/bin/env python3
"""Count the wrong morae or words in samples of CORPORA, beside Whisper's alone. Its hypotheses are kept in CACHE."""

from inritsu.asr import store
from inritsu.asr.confidence import shipped_confidence
from inritsu.asr.edit_distance import edit_distance
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.pipeline.loading import load
from inritsu.signal.audio import read_audio
from inritsu.training import recognition


def main() -> None:
    parser = step.arguments(__doc__, "corpora", "cache", conf=False)
    parser.add_argument("sets", nargs="+", metavar="SET:MINUTES", help=", ".join(recognition.SETS))
    parser.add_argument("--asr", default=store.DEFAULT)
    parser.add_argument("--encoder")
    parser.add_argument("--take", action="store_true", help="join the clips into one recording")
    args = parser.parse_args()
    print("set\tunits\twrong alone\twrong\tclips\tright\ttrusted\ttrusted and right")
    for name, _, minutes in (one.partition(":") for one in args.sets):
        spoken = recognition.spoken_in(args.corpora, name, float(minutes))
        pipeline = load(spoken[0].language, encoder=args.encoder)
        pipeline.fetch_encoder()
        transcriber = recognition.CachingTranscriber(pipeline, args.asr, args.cache)
        clips = [recognition.listened(pipeline, read_audio(Source(str(one.path)))) for one in spoken]
        references = [
            recognition.reference_of(pipeline, one, args.corpora, clip) for one, clip in zip(spoken, clips, strict=True)
        ]
        whole = [unit for reference in references for unit in reference]
        outcomes: list[recognition.Outcome | None]
        if args.take:
            text, cut = recognition.as_sentences(
                transcriber, pipeline, recognition.as_take(clip.samples for clip in clips)
            )
            alone, outcomes = edit_distance(text, whole), list(cut)
            errors = recognition.errors_of_each([one.units for one in cut], whole)
        else:
            results = list(recognition.as_clips(transcriber, pipeline, clips))
            alone = sum(edit_distance(text, own) for (text, _), own in zip(results, references, strict=True))
            outcomes = [one for _, one in results]
            errors = [
                edit_distance(one.units if one else [], own) for one, own in zip(outcomes, references, strict=True)
            ]
        passes = [one and one.is_trusted(shipped_confidence()) for one in outcomes]
        trusted = [count for count, passed in zip(errors, passes, strict=True) if passed]
        rates = (f"{count} ({count / len(whole):.1%})" for count in (alone, sum(errors)))
        print(
            name, len(whole), *rates, len(errors), errors.count(0), len(trusted), trusted.count(0), sep="\t", flush=True
        )


if __name__ == "__main__":
    step.run(main)
