#!/usr/bin/env python3
"""Score the pause models on the text and real pauses of jsut-label, in REFERENCE, into OUT/prosody_model/pauses.

Every fifth sentence is tested, and the rest learned from. The network for F0 is grown on the recordings in DIR/train.
"""

from inritsu.folds import folds
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.modelling.prosody import ProsodyCorpus, japanese_config, publish
from inritsu.prosody.ishikawa.components import NetworkModel
from inritsu.prosody.ishikawa.evaluation import compare_pauses, compare_windows
from inritsu.prosody.ishikawa.local import LocalModel
from inritsu.prosody.ishikawa.model import measure
from inritsu.prosody.ishikawa.phrases import Phrases
from inritsu.report.prosody import RESULTS
from inritsu.report.prosody_tables import PAUSES, Tables
from inritsu.report.results import write_results
from inritsu.text.ja.frontend import Analyser, TextConfig
from inritsu.text.ja.matching import respell
from inritsu.workspace.outputs import Outputs
from inritsu_lab import jsut_label


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "reference", "dir", "out").parse_args()
    config, corpus = japanese_config(args.conf), ProsodyCorpus(DataDir(args.data), args.ali, args.labels)
    recorded = corpus.read(read_table(args.dir / "train"))
    grown_for_f0 = NetworkModel.train(measure(LocalModel.fit(recorded), recorded), config).network

    labels, texts = jsut_label.read_labels(args.reference), jsut_label.read_texts(args.reference)
    analyse = Analyser(TextConfig(analyses=1, max_reading_cost=0), {})  # the labels give the readings
    names = [name for name in texts if name in labels and not jsut_label.is_test(name)]
    read = step.each(names, lambda name: Phrases.of(respell(analyse(texts[name]), labels[name])))
    punctuated = folds([phrases for _, phrases in read], 5)[0]
    training, test = ([phrases.without_punctuation() for phrases in part] for part in punctuated)

    tables = Tables(f"Pauses in jsut-label: {len(training)} sentences learned from, {len(test)} tested")
    tables.add("with_punctuation", "With punctuation", compare_pauses(config, *punctuated, grown_for_f0), PAUSES)
    tables.add(
        "without_punctuation", "Without punctuation", compare_pauses(config, training, test, grown_for_f0), PAUSES
    )
    windows = compare_windows(config, training, test, grown_for_f0)
    tables.add("windows", "The network grown for F0, without punctuation, by N", windows, PAUSES)
    write_results(args.dir / "pauses", tables.results, tables.lines)
    publish(Outputs(args.out, "prosody"), args.dir, [f"pauses/{name}" for name in RESULTS])


if __name__ == "__main__":
    step.run(main)
