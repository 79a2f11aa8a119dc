#!/usr/bin/env python3
"""Train the accent labeller of all speakers into DIR/model.npz, or with --job that of each into DIR/speakers/.

A labeller learns a voice from a sample of its utterances, and the accents of its words from all of them.
"""

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.corrections.trusted import read_trusted
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import SpeechTable, labeller_path
from inritsu.text.ja.matching import project
from inritsu.utterance import Utterance

LABELLED_MINUTES = 60


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "dir")
    parser.add_argument("--job", type=step.Job.parse, metavar="I/N", help="do share I of N of the speakers")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(AccentConfig, "accent.conf", args.conf)
    speech = SpeechTable(data, args.ali)
    labels = {key: trusted for key, trusted in read_trusted(args.dir).items() if trusted.is_whole}

    def example(key: str) -> tuple[Speech, Utterance | None]:
        one = speech[key]
        return one, project(labels[key].label, one.utterance) if key in labels else None

    def examples(keys: list[str]) -> list[tuple[Speech, Utterance | None]]:
        labelled = {key: data.duration[key] for key in keys if key in labels}
        others = {key: data.duration[key] for key in keys if key not in labelled}
        chosen = step.sample(labelled, 60 * LABELLED_MINUTES) + step.sample(others, 60 * config.train_minutes)
        return [found for _, found in step.each(chosen, example)]  # labelling will list those that fail

    def with_words(labeller: labellers.Labeller, keys: list[str]) -> labellers.Labeller:
        return labellers.with_words_of(labeller, (found for _, found in step.each(keys, example)))

    if args.job is None:
        if not (found := examples(list(speech))):
            raise InputError("no utterance can be learned from; the log of this step has the reasons")
        labeller = labellers.train(found, config)
        (labeller if len(data.speakers) > 1 else with_words(labeller, list(speech))).save(args.dir / "model.npz")
        return
    pooled, speakers = labellers.load(args.dir / "model.npz", config), data.by_speaker(speech)
    for speaker in args.job.share(speakers):
        found = examples(speakers[speaker])
        labeller = labellers.train(found, config, pooled) if found else pooled
        with_words(labeller, speakers[speaker]).save(labeller_path(args.dir, data, speaker))


if __name__ == "__main__":
    step.run(main)
