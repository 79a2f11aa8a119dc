#!/usr/bin/env python3
"""List the nouns that the labels in DIR give another accent than the dictionary's, into OUT/heard_accents.txt.

Those that were learned are also written for Open JTalk (.csv) and VOICEVOX (.json). With several speakers, each one's
are in OUT/heard_accents/ too.
"""

from inritsu.accent.heard_words import HeardAccents, noun_uses
from inritsu.formats.corpus import as_id
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import LabelledTable
from inritsu.text.ja.word_lists import open_jtalk_csv, voicevox_json
from inritsu.workspace.models import Models
from inritsu.workspace.outputs import Outputs

NAME = "heard_accents"


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "dir", "out").parse_args()
    data, labelled, outputs = DataDir(args.data), LabelledTable(args.ali, args.dir), Outputs(args.out, "accents")
    models = Models.for_step(data, args.conf, accent=args.dir)
    speakers = list(data.by_speaker(labelled)) if len(data.speakers) > 1 else []
    heard = {speaker: HeardAccents() for speaker in ["", *speakers]}
    for key in data.in_id_order(labelled):
        uses = list(noun_uses(data.id[key], labelled[key]))
        heard[""].add(uses)
        if speakers:
            heard[data.speaker[key]].add(uses)

    for speaker, found in heard.items():
        stem = f"{NAME}/{as_id(speaker)}" if speaker else NAME
        labeller = models.labeller_of(speaker)
        learned = found.learned(labeller)
        outputs.write_lines(f"{stem}.txt", found.lines(labeller))
        outputs.write_lines(f"{stem}.csv", open_jtalk_csv(learned))
        outputs.write_lines(f"{stem}.json", [voicevox_json(learned)])
        if learned and not speaker:
            print(
                f"  accents that the dictionary lacks or has otherwise: {len(learned)}, listed in {args.out / stem}.txt"
            )
    outputs.remove_stale(NAME, [as_id(speaker) for speaker in speakers])


if __name__ == "__main__":
    step.run(main)
