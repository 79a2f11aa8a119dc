#!/usr/bin/env python3
"""Label JSUT's test sentences under every condition that trains on labels, by cross-validation, into DIR/hypotheses.

The reference, in the folder REFERENCE (jsut-label), is laid over our own alignment and readings.
"""

from collections.abc import Iterator
from dataclasses import replace

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.tachibana.labeller import TachibanaLabeller, as_printed
from inritsu.folds import folds
from inritsu.formats import espnet
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.storage.files import write_lines
from inritsu.text.ja.matching import project
from inritsu.utterance import Utterance
from inritsu.workspace.utterances import speech_table
from inritsu_lab import jsut_label


def table_3(model: TachibanaLabeller, speech: Speech, correct: Utterance) -> Iterator[tuple[str, Utterance]]:
    found = {models: model.with_boundaries(speech, models) for models in ("A", "L", "AL")}
    for models, phrased in found.items():
        yield f"B{models}", phrased
        yield f"BN-T{models}", model.in_one_layer(speech, models)
        yield f"BC-T{models}", model.with_types(speech, correct, models)
        yield f"BAL-T{models}", model.with_types(speech, found["AL"], models)


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "reference", "dir", parallel=True)
    parser.add_argument("--folds", type=int, required=True)
    args = parser.parse_args()
    config = replace(load_config(AccentConfig, "accent.conf", args.conf), method="joint")
    table, reference = speech_table(args.data, args.ali), jsut_label.read_labels(args.reference)
    speech = dict(step.each((key for key in table if key in reference and jsut_label.is_test(key)), table.__getitem__))
    correct = {key: project(reference[key], one.utterance) for key, one in speech.items()}
    lines = []
    for labelled, test in folds(speech, args.folds)[args.job.number - 1 :: args.job.total]:
        training = [(speech[key], correct[key]) for key in labelled]
        paper = TachibanaLabeller.train(training, config)
        printed = TachibanaLabeller.train(training, as_printed(config))
        examples = [*training, *((speech[key], None) for key in test)]
        joint = labellers.with_words_of(labellers.train(examples, config), examples)
        for key in test:
            rows = dict(table_3(paper, speech[key], correct[key]))
            rows |= {f"printed-{name}": found for name, found in table_3(printed, speech[key], correct[key])}
            rows["as-printed"] = printed.label(speech[key])
            rows["joint"] = labellers.label(joint, speech[key])
            rows["unadapted"] = labellers.label(labellers.shipped(), speech[key])
            lines += [espnet.to_line(f"{row}/{key}", utterance) for row, utterance in rows.items()]
    write_lines(args.job.output(args.dir / "hypotheses"), lines)


if __name__ == "__main__":
    step.run(main)
