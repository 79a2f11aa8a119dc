#!/usr/bin/env python3
"""Train a member of the text model on the table LABELLED, into DIR/jobs: job 1 the linear model, others a network."""

from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.tables import Table
from inritsu.storage.models import nested, save_model
from inritsu.utterance import Utterance
from inritsu_lab.training.text_training import TrainingConfig, train_linear


def main() -> None:
    parser = step.arguments(__doc__, "labelled", "dir", parallel=True)
    parser.add_argument("--last", type=int, required=True, help="number of the last sentence to train on")
    args = parser.parse_args()
    config = load_config(TrainingConfig, "accent_text.conf", args.conf)
    table = Table(args.labelled, Utterance.from_json)
    labels = [table[name] for name in table if int(name[-4:]) <= args.last]
    if args.job.number == 1:
        arrays = {"weights": train_linear(labels, config)}
    else:
        from inritsu_lab.training.text_network import train_network  # only this needs PyTorch

        vocabulary, network = train_network(labels, config, seed=args.job.number)
        arrays = {"vocabulary": vocabulary, **nested("network", network)}
    save_model(args.job.output(args.dir / "member.npz"), "member", 1, {}, arrays)


if __name__ == "__main__":
    step.run(main)
