#!/usr/bin/env python3
"""Write the statistics that the conditions share, from the monophones in VOICES, and each one's labels, into DIR."""

from functools import lru_cache
from pathlib import Path

from inritsu.arrays import Floats, Ints
from inritsu.errors import InputError
from inritsu.formats.labels import Labels
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.modelling.criteria import labellings_row, phrasings_row
from inritsu.modelling.held_out import held_out
from inritsu.modelling.voice import VoiceExamples, voice_folders
from inritsu.synth.alignment import align, gather, natural_durations
from inritsu.synth.comparison import CONDITIONS, ConditionLabels, phrasings
from inritsu.synth.example import pack, phones_of
from inritsu.synth.streams import PITCH
from inritsu.synth.voice import Voice
from inritsu.text.ja.matching import project
from inritsu.text.ja.openjtalk import grammar_codes
from inritsu.workspace.utterances import finished_utterances


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "voices", "dir", parallel=True, conf=False)
    parser.add_argument("--reference", type=Path, help="trusted labels, for the recipe's own to be compared with")
    parser.add_argument("--test-ids", type=Path, help="checked against those that stage 8 held out")
    args = parser.parse_args()
    data, examples, reference = DataDir(args.data), VoiceExamples(args.voices), Labels(args.reference)
    labelled, folders = finished_utterances(data.path, args.ali, args.labels), voice_folders(args.voices)
    keys = [key for key in examples if data.speaker.get(key) in folders]
    if args.test_ids:
        tested = {key for folder in folders.values() for key in read_table(folder / "test")}
        wanted = set(held_out(data, list(labelled), args.test_ids))
        if any((key in wanted) != (key in tested) for key in keys):
            raise InputError(f"stage 8 held out other utterances than {args.test_ids}; run again from stage 8")

    @lru_cache(maxsize=1)  # keys come speaker by speaker
    def monophones(speaker: str) -> Voice:
        return Voice.load(folders[speaker] / "mono.npz")

    def work(key: str) -> tuple[Floats, Ints, str, str]:
        example = examples[key]
        if key not in labelled or phones_of(example.labels) != [p.symbol for _, p in labelled[key].segments()]:
            raise InputError("it has been aligned again since the voice was trained; run again from stage 8")
        if args.reference and data.id[key] not in reference:
            raise InputError(f"{args.reference} has no label for it; add one")
        own, voice = labelled[key], monophones(data.speaker[key])
        phrased = phrasings(own, project(reference[data.id[key]], own) if args.reference else None)
        labellings = {
            name: ConditionLabels.of(phrased[condition.phrasing], condition, grammar_codes)
            for name, condition in CONDITIONS.items()
            if condition.phrasing in phrased
        }
        (leaves,) = voice.tying.leaves([example.labels])
        statistics = pack({PITCH.name: gather(example, align(voice, leaves, example))[PITCH.name]})
        durations = natural_durations(voice, leaves, example).ravel()
        return statistics, durations, labellings_row(labellings), phrasings_row(phrased)

    labellings, phrased = {}, {}
    with (
        archive_writer(args.job.output(args.dir / "stats.scp")) as write_statistics,
        archive_writer(args.job.output(args.dir / "durations.scp")) as write_durations,
    ):
        for key, row in step.each(args.job.share(keys), work, args.job.output(args.dir / "failed")):
            statistics, durations, labellings[key], phrased[key] = row
            write_statistics(key, statistics)
            write_durations(key, durations)
    write_table(args.job.output(args.dir / "labellings"), labellings)
    write_table(args.job.output(args.dir / "phrasings"), phrased)


if __name__ == "__main__":
    step.run(main)
