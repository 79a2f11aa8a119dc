#!/usr/bin/env python3
"""Pack the members in DIR into OUT/text_model.npz, and train the paper's linguistic models on LABELLED beside it."""

from inritsu.accent.joint.text_model import TextModel
from inritsu.accent.tachibana.ngram import AccentNgram
from inritsu.accent.tachibana.pos_tree import PosTree
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.tables import Table
from inritsu.storage.models import load_model, part
from inritsu.utterance import Utterance
from inritsu_lab import jsut_label
from inritsu_lab.training.text_training import TrainingConfig, with_one_vocabulary


def main() -> None:
    parser = step.arguments(__doc__, "labelled", "dir", "out")
    parser.add_argument("--members", type=int, required=True)
    parser.add_argument("--hold-out", action="store_true", help="leave out the sentences for tuning and for reporting")
    args = parser.parse_args()
    config = load_config(TrainingConfig, "accent_text.conf", args.conf)
    table = Table(args.labelled, Utterance.from_json)
    paths = (step.Job(number, args.members).output(args.dir / "member.npz") for number in range(1, args.members + 1))
    linear, *others = (load_model(path, "member", 1)[1] for path in paths)
    vocabulary, networks = with_one_vocabulary([(arrays["vocabulary"], part("network", arrays)) for arrays in others])
    mix = config.linear_weight, config.network_weight
    TextModel(linear["weights"], vocabulary, networks, mix).save(args.out / "text_model.npz")
    labels = [table[name] for name in table if not args.hold_out or jsut_label.part_of_text(name) == "training"]
    AccentNgram.train(labels).save(args.out / "ngram.npz")
    PosTree.train(labels).save(args.out / "boundary_tree.npz")


if __name__ == "__main__":
    step.run(main)
