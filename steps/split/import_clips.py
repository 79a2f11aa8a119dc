#!/usr/bin/env python3
"""Make the data directory DATA from OUT/clips. List their times in OUT/segments, and the rest in OUT/unmatched.tsv."""

from inritsu.bookkeeping.failures import max_left_out
from inritsu.bookkeeping.outputs import Outputs
from inritsu.errors import InputError
from inritsu.formats.corpus import Recording, import_corpus
from inritsu.formats.transcripts import Line
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import read_table, write_table
from inritsu.languages import get_language
from inritsu.pipeline.clips import plan_clips
from inritsu.storage.files import printable, write_tsv


def main() -> None:
    parser = step.arguments(__doc__, "dir", "data", "out", conf=False)
    parser.add_argument("--lang", required=True)
    args = parser.parse_args()
    plan, out, folder = plan_clips(args.dir), Outputs(args.out, "segments"), args.out.absolute() / "clips"
    uncut = read_table(args.dir / "failed_clips")
    clips = {clip.sentence.id: clip for clip in plan.said if clip.sentence.id not in uncut}
    out.remove_stale("clips", clips)
    out.write_lines(
        "segments", (f"{name} {c.recording} {c.start:.2f} {c.end:.2f}" for name, c in sorted(clips.items()))
    )
    with out.replacing("unmatched.tsv") as path:
        rows = ((one.recording, f"{one.start:.2f}", f"{one.end:.2f}", one.heard, one.note) for one in plan.unmatched)
        write_tsv(path, ("recording", "start", "end", "heard", "note"), rows)

    failed = read_table(args.dir / "failed_listing") | read_table(args.dir / "failed") | uncut
    failed |= {one.id: f"{one.place}: {one.fault}" for one, *_ in plan.missing}
    if clips:
        sentences = [clip.sentence for clip in clips.values()]
        recordings = [Recording(x.id, x.speaker, Source(str(folder / f"{x.id}.wav")), (x.id,)) for x in sentences]
        print(import_corpus(recordings, [Line(x.place, x.id, x.text) for x in sentences], folder, args.data))
        failed |= read_table(args.data / "failed_import")
    write_table(args.data / "failed_import", failed)
    if not plan.clips:
        raise InputError(f"no recording could be searched. The first fault: {next(iter(failed.values()))}")

    others = sum(one.end - one.start for one in plan.unmatched)
    wanted = len(plan.said) + len(plan.missing)
    heard = f"{len(clips)} of the {wanted} sentences were heard"
    print(f"  {heard}; out/unmatched.tsv lists {others:.0f} s of other speech")
    if passed := [one for one, *_ in plan.clips if one.fault and one.optional]:
        first = f'"{printable(passed[0].text[:20])}" at {passed[0].place}'
        print(
            f"note: {len(passed)} titles, headings or directions were not read aloud, and are passed over, from {first}"
        )
    # A script that is only partly recorded is no fault, unless most of the speech is unaccounted for as well.
    most = max_left_out() / 100
    unheard = 1 - len(clips) / max(wanted, 1)
    if not clips or (unheard > most and others > sum(clip.end - clip.start for clip in clips.values())):
        name = get_language(args.lang).name
        question = f"only {heard}. Is this the script of these recordings, and are they spoken {name}?"
        question += f" The first fault: {plan.missing[0].sentence.fault}." if plan.missing else ""
        raise InputError(f"{question} To go on with those, add --max-left-out 100" if clips else question)


if __name__ == "__main__":
    step.run(main)
