#!/usr/bin/env python3
"""Score the recipe's labels, the cross-validated ones and Open JTalk's against jsut-label, into DIR.

The settings were chosen on BASIC5000 0001-0060, so 0061-0100 are scored apart if the corpus has them. For other
scorers, each condition's labels are written to DIR/NAME.txt, and the references to DIR/reference.txt and held_out.txt.
"""

from collections import defaultdict

from inritsu.accent import labellers
from inritsu.accent.scoring import count, score
from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.formats.labels import Labels
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.report.results import accent_table, table, write_results
from inritsu.storage.files import write_lines
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Utterance, from_dictionary
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.utterances import finished_utterances, speech_table
from inritsu_lab import jsut_label
from inritsu_lab.evaluation.accent_errors import confidence_quality, error_kinds
from inritsu_lab.simulation.ablations import ablated_labels

PAPER = {
    "BA": 0.657, "BL": 0.781, "BAL": 0.862, "BN-TA": 62.4, "BN-TL": 85.5, "BN-TAL": 69.7,
    "BC-TA": 84.5, "BC-TL": 89.7, "BC-TAL": 94.6, "BAL-TA": 84.1, "BAL-TL": 87.8, "BAL-TAL": 92.7,
}  # fmt: skip
TITLES = {
    "open-jtalk": "Open JTalk, from text",
    "as-printed": "Tachibana et al. as printed, with labels",
    "BAL-TAL": "Tachibana et al. with our settings, with labels",
    "text": "inritsu, from text",
    "unadapted": "inritsu, from audio, each file alone",
    "recipe": "inritsu, from audio, no labels",
    "joint": "inritsu, from audio, with labels",
}


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "reference", "dir").parse_args()
    data, labelled, analyse = (
        DataDir(args.data),
        finished_utterances(args.data, args.ali, args.labels),
        Analyser.load(args.conf),
    )
    labels = jsut_label.read_labels(args.reference)
    reference = {key: labels[key] for key in data.text if key in labels and jsut_label.is_test(key)}
    if not reference:
        raise InputError("nothing to score: only BASIC5000 0001-0100 are left out of the shipped models' training")
    found: dict[str, dict[str, Utterance]] = defaultdict(dict)
    for name, utterance in Labels(args.dir / "hypotheses").items():
        found[name.partition("/")[0]][name.partition("/")[2]] = utterance
    for key, transcript in step.each(reference, lambda key: analyse(data.text[key])):
        found["open-jtalk"][key], found["text"][key] = from_dictionary(transcript.words), labellers.predict(transcript)
    ours = found["recipe"] = {key: labelled[key] for key in reference if key in labelled}

    held_out = {key: label for key, label in reference.items() if jsut_label.is_held_out(key)}
    held_out_rows = {name: score(held_out, found[name]) for name in TITLES} if held_out else {}
    if len(held_out) < len(reference):  # the other tables are of the development sentences, if there are any
        reference = {key: label for key, label in reference.items() if key not in held_out}
        ours = {key: label for key, label in ours.items() if key in reference}
    for name, utterances in (found | {"reference": reference, "held_out": held_out}).items():
        write_lines(args.dir / f"{name}.txt", (espnet.to_line(key, utterances[key]) for key in sorted(utterances)))

    rows = {name: score(reference, utterances) for name, utterances in found.items()}
    speech = dict(step.each(ours, speech_table(data.path, args.ali).__getitem__))
    ablated = ablated_labels(
        Models(Workspace.for_step(conf=args.conf, data=args.data, accent=args.labels)).labeller_of, speech
    )
    ablations = {name: score(reference, utterances) for name, utterances in ablated.items()}
    counts = {
        name: [count(reference[key], found[name].get(key)) for key in reference] for name in ("open-jtalk", "recipe")
    }
    misread = {name: sum(c.morae - c.right_readings for c in each) for name, each in counts.items()}
    rises = [(reference[key].phrases[-1].question, ours[key].phrases[-1].question) for key in ours]
    questions = {
        "reference": sum(a for a, _ in rises),
        "marked": sum(b for _, b in rises),
        "both": sum(map(all, rises)),
    }
    errors, confidence = error_kinds(reference, ours), confidence_quality(reference, ours)

    def cell(row: str, measure: str) -> str:
        return f"{rows[row][measure]:.3f}" if measure == "boundary_f" else f"{rows[row][measure]:.1f}"

    paper_rows = [["Open JTalk alone", "", cell("open-jtalk", "mora"), ""]]
    for name, figure in PAPER.items():
        measure = "mora" if "-T" in name else "boundary_f"
        paper_rows.insert(-1, [name, str(figure), cell(f"printed-{name}", measure), cell(name, measure)])
    lines = [
        f"Table 3 of Tachibana et al., cross-validated on {len(reference)} sentences: boundary F, then mora accuracy.",
        "",
        *table(["", "paper", "as printed (95% interval)", "with our settings"], paper_rows),
        "",
        *accent_table({title: rows[name] for name, title in TITLES.items()}),
        "",
        *accent_table({TITLES["recipe"]: rows["recipe"], **ablations}),
        "",
        f"Pauses: {rows['recipe']['pause_recall']:.0f}% found, {rows['recipe']['pause_precision']:.0f}% of ours right.",
        f"Misread morae: {misread['recipe']} from audio, {misread['open-jtalk']} in Open JTalk's first choice.",
        "Final rises: {reference} in the reference, {marked} marked, {both} in both.".format(**questions),
        *confidence.describe("phrases"),
        "",
        *table(["error, with no labels", "reference phrases"], errors.items()),
    ]
    results: dict[str, object] = {
        "rows": rows,
        "ablations": ablations,
        "paper": PAPER,
        "misread": misread,
        "questions": questions,
        "errors": errors,
    }
    if held_out:
        lines += [
            "",
            f"Apart: the {len(held_out)} sentences of 0061-0100, on which no setting was chosen.",
            "",
            *accent_table({title: held_out_rows[name] for name, title in TITLES.items()}),
        ]
        results["held_out"] = {"sentences": len(held_out), "rows": held_out_rows}
    write_results(args.dir, {"sentences": len(reference), **results, "confidence": confidence._asdict()}, lines)


if __name__ == "__main__":
    step.run(main)
