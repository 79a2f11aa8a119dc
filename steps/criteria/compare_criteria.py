#!/usr/bin/env python3
"""Train an F0 model for each speaker, condition and training set, and score its contours, into DIR/outcomes."""

import json
from functools import cache
from itertools import groupby

from inritsu.errors import InputError
from inritsu.formats.questions import read_questions
from inritsu.kaldi import step
from inritsu.kaldi.config import find_config, load_config
from inritsu.kaldi.tables import write_table
from inritsu.recipe.criteria import Shared
from inritsu.recipe.voice import QUESTIONS
from inritsu.synth import hl
from inritsu.synth.comparison import CONDITIONS, FROM_TEXT, LEAST_SENTENCES, PitchModel
from inritsu.synth.config import CriteriaConfig, VoiceConfig


def main() -> None:
    args = step.arguments(__doc__, "voices", "dir", parallel=True).parse_args()
    config, trees = (
        load_config(CriteriaConfig, "criteria.conf", args.conf),
        load_config(VoiceConfig, "voice.conf", args.conf),
    )
    shared, questions = Shared(args.voices, args.dir), read_questions(find_config(QUESTIONS, args.conf))
    if not (trials := shared.trials(config)):
        raise InputError(f"no speaker has {LEAST_SENTENCES} sentences to train on and one to test on; add recordings")
    tasks = {
        f"{speaker}/{name}/{number:05}": (speaker, name, trial)
        for speaker, own in trials.items()
        for name in shared.conditions
        for number, trial in enumerate(own)
    }
    outcomes = {}
    for (speaker, name), group in groupby(args.job.share(tasks), key=lambda task: tasks[task][:2]):
        own = {task: tasks[task][2] for task in group}
        tested = sorted({key for trial in own.values() for key in trial.test})
        contexts = shared.contexts(
            name, sorted({key for t in own.values() for key in t.train} | set(tested)), questions
        )
        prompts = {name: contexts}
        if CONDITIONS[name].also_from_text:
            prompts[f"{name}-from-text"] = shared.contexts(FROM_TEXT, tested, questions)
        recording = cache(shared.recording)
        for task, trial in own.items():
            statistics = {key: shared.statistics[key] for key in trial.train}
            model = PitchModel.train(contexts, statistics, CONDITIONS[name].two_stage, trees)
            scores: dict[str, dict[str, object]] = {row: {} for row in prompts}
            for key in trial.test:
                utterance, example = recording(key)
                for row, prompt in prompts.items():
                    contour = model.contour(prompt[key], shared.durations[key])
                    scores[row][key] = hl.score(utterance, contour, example, config.tiny_cents)
            about = {"speaker": speaker, "condition": name, "level": trial.level, "subset": trial.subset}
            sizes = {"sentences": len(trial.train), "leaves": model.forest.size, "mixed": model.mixed}
            outcomes[task] = json.dumps(about | sizes | {"scores": scores})
    write_table(args.job.output(args.dir / "outcomes"), outcomes)


if __name__ == "__main__":
    step.run(main)
