#!/usr/bin/env python3
"""Make tables and plots of DIR/outcomes, in OUT/criteria."""

import json
import shutil

from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.tables import Table
from inritsu.modelling.criteria import Shared
from inritsu.modelling.voice import voice_folders
from inritsu.report.criteria import ModelOutcome, histograms, summarise, tables
from inritsu.report.criteria_plots import learning_curves, type_histograms
from inritsu.report.results import write_results
from inritsu.synth import hl
from inritsu.synth.comparison import LEAST_SENTENCES
from inritsu.synth.config import CriteriaConfig
from inritsu.workspace.outputs import Outputs

PLOTS = ("accent_type", "phrase_boundaries", "label_source")


def main() -> None:
    args = step.arguments(__doc__, "voices", "dir", "out").parse_args()
    config, shared = load_config(CriteriaConfig, "criteria.conf", args.conf), Shared(args.voices, args.dir)
    outcomes = [ModelOutcome(**row) for row in Table(args.dir / "outcomes", json.loads).values()]

    def own_score(key: str) -> dict[str, float]:
        utterance, example = shared.recording(key)
        return hl.score(utterance, example.features.log_f0, example, config.tiny_cents)

    natural = {
        speaker: {key: own_score(key) for key in {key for trial in trials for key in trial.test}}
        for speaker, trials in shared.trials(config).items()
    }
    for speaker in (speaker for speaker in voice_folders(args.voices) if speaker not in natural):
        print(
            f"note: {speaker} is not compared, which takes {LEAST_SENTENCES} sentences to train on and one to test on"
        )
    summary, types = summarise(outcomes, natural), histograms(map(shared.phrasings, shared.statistics))
    tested = {speaker: len(scores) for speaker, scores in natural.items()}
    how = f"cross-validated in {config.folds} folds" if config.folds else "held out"
    heading = ["# Labelling criteria", "", f"Test sentences: {sum(tested.values())}, {how}. Speakers: {len(tested)}."]
    write_results(
        args.dir, {"tested": tested, **summary.to_json(), "types": types}, [*heading, "", *tables(summary, types)]
    )

    out = Outputs(args.out, "criteria")
    plots = {name: learning_curves(summary, group) for name, group in zip(PLOTS, summary.groups, strict=True)}
    for name, plot in (plots | {"histograms": type_histograms(types)}).items():
        with out.replacing(f"criteria/{name}.png") as path:
            plot.savefig(path, format="png", dpi=110)
    for name in ("results.json", "results.md"):
        with out.replacing(f"criteria/{name}") as path:
            shutil.copyfile(args.dir / name, path)


if __name__ == "__main__":
    step.run(main)
