#!/usr/bin/env python3
"""Score MODEL and Open JTalk on sentences 4001-4500 of the table ANALYSIS against jsut-label (REFERENCE), into DIR."""

from inritsu.accent import labellers
from inritsu.accent.joint.text_model import TextModel
from inritsu.accent.scoring import score
from inritsu.formats import espnet
from inritsu.kaldi import step
from inritsu.kaldi.tables import Table
from inritsu.report.results import accent_table, table, write_results
from inritsu.storage.files import write_lines
from inritsu.utterance import Transcript, from_dictionary
from inritsu_lab import jsut_label
from inritsu_lab.evaluation.accent_errors import error_kinds


def main() -> None:
    args = step.arguments(__doc__, "analysis", "reference", "model", "dir").parse_args()
    transcripts, model = Table(args.analysis, Transcript.from_json), TextModel.load(args.model)
    labels = jsut_label.read_labels(args.reference)
    reference = {name: labels[name] for name in transcripts if 4000 < int(name[-4:]) <= 4500}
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


if __name__ == "__main__":
    step.run(main)
