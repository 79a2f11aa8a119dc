#!/usr/bin/env python3
"""Make the data directory DATA from the clips of DIR, which are in OUT/clips, and list their times in OUT/segments."""

from pathlib import Path

from inritsu.corpus.clips import Plan, PlannedClip, plan_clips
from inritsu.corpus.importing import import_corpus
from inritsu.corpus.recognised import write_marks
from inritsu.errors import InputError
from inritsu.formats.corpus import Recording
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table, read_table, write_table
from inritsu.languages import Language, get_language
from inritsu.stages.failures import max_left_out
from inritsu.storage.files import printable, write_lines
from inritsu.workspace.outputs import Outputs


def require_script_heard(script: Plan, language: Language) -> None:
    """Stop if most of the script was not heard and most of the speech is unaccounted for. A part alone is no fault."""
    said, others = script.said, sum(one.end - one.start for one in script.unmatched)
    wanted = len(said) + len(script.missing)
    heard = f"{len(said)} of the {wanted} sentences were heard"
    print(f"  {heard}")
    if passed := [one for one, *_ in script.clips if one.fault and one.optional]:
        first = f'"{printable(passed[0].text[:20])}" at {passed[0].place}'
        print(f"note: {len(passed)} titles, headings or directions were not read aloud, such as {first}")
    unheard = 1 - len(said) / max(wanted, 1)
    if not said or (unheard > max_left_out() / 100 and others > sum(clip.end - clip.start for clip in said)):
        question = f"only {heard}. Is this the script of these recordings, and are they spoken {language.name}?"
        question += f" The first fault: {script.missing[0].sentence.fault}." if script.missing else ""
        raise InputError(f"{question} To go on with those, add --max-left-out 100" if said else question)


def main() -> None:
    parser = step.arguments(__doc__, "dir", "data", "out", conf=False)
    parser.add_argument("--lang", required=True)
    parser.add_argument("--unrecognised", type=Path, help="the table of recordings that recognition failed on")
    args = parser.parse_args()
    out, folder, language = Outputs(args.out, "segments"), args.out.absolute() / "clips", get_language(args.lang)
    cut = Table(args.dir / "clips", PlannedClip.from_json).load()
    clips = {name: clip for name, clip in cut.items() if not clip.sentence.fault}
    out.remove_stale("clips", clips)
    out.write_lines(
        "segments", (f"{name} {c.recording} {c.start:.2f} {c.end:.2f}" for name, c in sorted(clips.items()))
    )

    used = {clip.recording for clip in clips.values()}
    failed = {name: reason for name, reason in read_table(args.dir / "failed_listing").items() if name not in used}
    for table in filter(None, [args.dir / "unsaid", args.dir / "failed", args.dir / "failed_clips", args.unrecognised]):
        failed |= read_table(table)
    failed |= {one.id: f"{one.place}: {one.fault}" for one, *_ in cut.values() if one.fault}
    if clips:
        sentences = [clip.sentence for clip in clips.values()]
        recordings = [Recording(x.id, x.speaker, Source(str(folder / f"{x.id}.wav")), (x.id,)) for x in sentences]
        print(import_corpus(recordings, [TranscriptLine(x.place, x.id, x.text) for x in sentences], folder, args.data))
        write_marks(args.data, {name: clip.mark for name, clip in clips.items() if clip.mark})
        failed |= read_table(args.data / "failed_import")
    write_table(args.data / "failed_import", failed)
    write_lines(args.data / "unpaired", read_table(args.dir / "unpaired"))
    if (script := plan_clips(args.dir)).clips:
        require_script_heard(script, language)
    if not clips:
        raise InputError(f"there is no clip of spoken {language.name}. The first fault: {next(iter(failed.values()))}")


if __name__ == "__main__":
    step.run(main)
