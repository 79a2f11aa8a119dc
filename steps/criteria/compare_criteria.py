#!/usr/bin/env python3
"""Train an F0 model for each speaker, condition and training set, and score its contours, into DIR/outcomes."""

import json
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats.questions import read_questions
from inritsu.kaldi import step
from inritsu.kaldi.config import find_config, load_config
from inritsu.kaldi.tables import write_table
from inritsu.modelling.criteria import Shared
from inritsu.modelling.voice import QUESTIONS
from inritsu.report.criteria import ModelOutcome
from inritsu.synth import hl
from inritsu.synth.comparison import CONDITIONS, FROM_TEXT, LEAST_SENTENCES, Contexts, PitchModel, TrainingSet
from inritsu.synth.config import CriteriaConfig, VoiceConfig


class ModelToTrain(NamedTuple):
    speaker: str
    condition: str
    trial: TrainingSet


def outcomes_of(tasks: Mapping[str, ModelToTrain], shared: Shared, conf: Path) -> Iterator[tuple[str, ModelOutcome]]:
    """Train and score each task's model. The tasks share a speaker and a condition, so questions are answered once."""
    tiny_cents = load_config(CriteriaConfig, "criteria.conf", conf).tiny_cents
    config = load_config(VoiceConfig, "voice.conf", conf)
    questions = read_questions(find_config(QUESTIONS, conf))
    speaker, name, _ = next(iter(tasks.values()))
    trained = {key for task in tasks.values() for key in task.trial.train}
    tested = {key for task in tasks.values() for key in task.trial.test}
    contexts = shared.contexts(name, sorted(trained | tested), questions)
    prompts = {name: contexts}  # the labels that the model speaks from, for each row of the results
    if CONDITIONS[name].also_from_text:
        prompts[f"{name}-from-text"] = shared.contexts(FROM_TEXT, sorted(tested), questions)
    recording = cache(shared.recording)

    def score(model: PitchModel, prompt: Mapping[str, Contexts], key: str) -> dict[str, float]:
        utterance, example = recording(key)
        return hl.score(utterance, model.contour(prompt[key], shared.durations[key]), example, tiny_cents)

    for task, (_, _, trial) in tasks.items():
        statistics = {key: shared.statistics[key] for key in trial.train}
        model = PitchModel.train(contexts, statistics, CONDITIONS[name].two_stage, config)
        scores = {row: {key: score(model, prompt, key) for key in trial.test} for row, prompt in prompts.items()}
        sizes = len(trial.train), model.forest.size, model.mixed
        yield task, ModelOutcome(speaker, name, trial.level, trial.subset, *sizes, scores)


def main() -> None:
    args = step.arguments(__doc__, "voices", "dir", parallel=True).parse_args()
    shared = Shared(args.voices, args.dir)
    if not (trials := shared.trials(load_config(CriteriaConfig, "criteria.conf", args.conf))):
        raise InputError(f"no speaker has {LEAST_SENTENCES} sentences to train on and one to test on; add recordings")
    tasks = {
        f"{speaker}/{condition}/{number:05}": ModelToTrain(speaker, condition, trial)
        for speaker, own in trials.items()
        for condition in shared.conditions
        for number, trial in enumerate(own)
    }
    rows = {}
    for _, names in groupby(args.job.share(tasks), key=lambda name: (tasks[name].speaker, tasks[name].condition)):
        for name, outcome in outcomes_of({name: tasks[name] for name in names}, shared, args.conf):
            rows[name] = json.dumps(outcome._asdict())
    write_table(args.job.output(args.dir / "outcomes"), rows)


if __name__ == "__main__":
    step.run(main)
