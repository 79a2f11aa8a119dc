#!/usr/bin/env python3
"""Train a member of the text model on the tables JSUT and ROHAN, into DIR/jobs.

Job 1 trains the linear model, and the others a network each. Only the even jobs learn from ROHAN, whose conventions
mislead the linear model. Networks that have learned from different text err in different places.
"""

from dataclasses import replace

from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.tables import Table
from inritsu.storage.models import nested, save_model
from inritsu.utterance import Utterance
from inritsu_lab import jsut_label
from inritsu_lab.training.text_training import Lesson, TrainingConfig, train_linear


def main() -> None:
    parser = step.arguments(__doc__, "jsut", "rohan", "dir", parallel=True)
    parser.add_argument("--hold-out", action="store_true", help="leave out the sentences for tuning and for reporting")
    args = parser.parse_args()
    config = load_config(TrainingConfig, "accent_text.conf", args.conf)
    jsut, rohan = (Table(path, Utterance.from_json) for path in (args.jsut, args.rohan))
    names = [name for name in jsut if not args.hold_out or jsut_label.part_of_text(name) == "training"]
    lessons = [Lesson.of(jsut[name], config) for name in names]
    if args.job.number % 2 == 0:
        lessons += [Lesson.of_falls(rohan[name], config) for name in rohan]
        config = replace(config, epochs=config.rohan_epochs)
    if args.job.number == 1:
        arrays = {"weights": train_linear(lessons, config)}
    else:
        from inritsu_lab.training.text_network import train_network  # only this needs PyTorch

        vocabulary, network = train_network(lessons, config, seed=1 + args.job.number // 2)
        arrays = {"vocabulary": vocabulary, **nested("network", network)}
    save_model(args.job.output(args.dir / "member.npz"), "member", 1, {}, arrays)


if __name__ == "__main__":
    step.run(main)
