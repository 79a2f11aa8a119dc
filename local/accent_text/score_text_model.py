#!/usr/bin/env python3
"""Score MODEL and Open JTalk on sentences 4001-4500 of DATA against jsut-label (REFERENCE), into DIR.

DIR/contests.tsv tells how MODEL decided each phrase of the sentences for tuning. egs/accent_benchmark imitates those.
"""

from inritsu.accent import labellers
from inritsu.accent.joint.text_adaptation import lattice_of
from inritsu.accent.joint.text_model import TextModel
from inritsu.accent.scoring import score
from inritsu.formats import espnet
from inritsu.kaldi import step
from inritsu.kaldi.tables import Table
from inritsu.report.results import accent_table, table, write_results
from inritsu.storage.files import write_lines
from inritsu.utterance import Transcript, Utterance, from_dictionary
from inritsu_lab import jsut_label
from inritsu_lab.evaluation.accent_errors import error_kinds
from inritsu_lab.evaluation.wrong_priors import contests, write_contests


def main() -> None:
    args = step.arguments(__doc__, "data", "reference", "model", "dir").parse_args()
    transcripts, model = Table(args.data / "analysis", Transcript.from_json), TextModel.load(args.model)
    labels = jsut_label.read_labels(args.reference)
    reference = {name: labels[name] for name in transcripts if jsut_label.part_of_text(name) == "reporting"}
    ours = {name: labellers.predict(transcripts[name], model) for name in reference}
    theirs = {name: from_dictionary(transcripts[name].words) for name in reference}
    for file, utterances in (("reference", reference), ("text", ours), ("open-jtalk", theirs)):
        write_lines(args.dir / f"{file}.txt", (espnet.to_line(*item) for item in utterances.items()))
    rows, errors = (
        {"Open JTalk": score(reference, theirs), "inritsu": score(reference, ours)},
        error_kinds(reference, ours),
    )
    lines = [*accent_table(rows), "", *table(["error", "reference phrases"], errors.items())]
    write_results(args.dir, {"sentences": len(reference), "rows": rows, "errors": errors}, lines)

    labelled = Table(args.data / "labelled", Utterance.from_json)
    lattices = (lattice_of(labelled[name]) for name in labelled if jsut_label.part_of_text(name) == "tuning")
    write_contests(args.dir / "contests.tsv", (one for own in lattices for one in contests(own, model.scores(own))))


if __name__ == "__main__":
    step.run(main)
