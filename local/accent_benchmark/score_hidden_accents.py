#!/usr/bin/env python3
"""Count how many of the phrases that the text model is sure of are also in the labels in LABELS, into DIR.

Make LABELS with --deviation=0.99, which still gives the text a little weight. The same labeller then labels again with
no weight on the text, and without each of its parts in turn.
"""

from dataclasses import replace

from inritsu.accent.joint.labeller import JointLabeller
from inritsu.accent.labellers import Labeller
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.report.results import table, write_results
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.utterances import finished_utterances, speech_table
from inritsu_lab.evaluation.accent_benchmark import share_heard, sure_phrases
from inritsu_lab.simulation.ablations import ablated_labels


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "dir")
    parser.add_argument("--no-ablations", action="store_true", help="as for the labels of an earlier release")
    args = parser.parse_args()
    data, labels = DataDir(args.data), dict(finished_utterances(args.data, args.ali, args.labels))
    speech = dict(step.each(labels, speech_table(data.path, args.ali).__getitem__))
    sure = {key: sure_phrases(one.utterance) for key, one in speech.items()}
    found = {"the recipe's labels": labels}
    if not args.no_ablations:
        models = Models(Workspace.for_step(conf=args.conf, data=args.data, accent=args.labels))

        def blind(speaker: str) -> Labeller:
            labeller = models.labeller_of(speaker)
            return replace(labeller, deviation=1.0) if isinstance(labeller, JointLabeller) else labeller

        scored = {key: one for key, one in speech.items() if sure[key]}
        found["with no say for the text"] = {key: blind(one.speaker).label(one) for key, one in scored.items()}
        found |= ablated_labels(blind, scored)
    rows = {name: share_heard(sure, utterances) for name, utterances in found.items()}
    phrases = sum(map(len, sure.values()))
    lines = table([f"{phrases} phrases", "% heard (95% interval)"], ([name, f"{rows[name]:.1f}"] for name in rows))
    write_results(args.dir, {"phrases": phrases, "rows": rows}, lines)


if __name__ == "__main__":
    step.run(main)
