#!/usr/bin/env python3
"""Score the labels of isolated words against the dictionary accents in TABLE, into DIR.

Scored are the words of two morae or more that have one accent. The wrong ones are listed in DIR/wrong.tsv, and the
labels from text alone are written to DIR/text.txt, for other scorers.
"""

import numpy as np

from inritsu.accent import labellers
from inritsu.accent.scoring import falls
from inritsu.errors import InputError
from inritsu.formats import espnet
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.report.results import table, write_results
from inritsu.storage.files import write_lines
from inritsu.utterance import Transcript
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.utterances import finished_utterances, speech_table
from inritsu_lab.evaluation.accent_errors import by_confidence
from inritsu_lab.evaluation.word_scoring import is_right, score_words
from inritsu_lab.simulation.ablations import ablated_labels
from inritsu_lab.word_accents import read_words

TITLES = {
    "text_right": "right from text alone",
    "right": "right from audio, no labels",
    "recovered": "right from audio, of those wrong from text",
    "broken": "wrong from audio, of those right from text",
}


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "table", "dir").parse_args()
    data = DataDir(args.data)
    words = {
        name: word
        for name, word in read_words(args.table).items()
        if word.speaker in data.speakers and word.nucleus is not None
    }
    if not words:
        raise InputError(f"nothing to score: {args.table} has no word of this speaker with one accent")
    heard = {data.id[key]: label for key, label in finished_utterances(args.data, args.ali, args.labels).items()}
    transcripts = Table(args.data / "analysis", Transcript.from_json)
    from_text = {data.id[key]: labellers.predict(transcript) for key, transcript in transcripts.items()}
    write_lines(args.dir / "text.txt", (espnet.to_line(name, from_text[name]) for name in sorted(from_text)))

    figures = score_words(words, heard, from_text)
    speech = speech_table(data.path, args.ali)
    scored = {name: speech[key] for key in speech if (name := data.id[key]) in words and name in heard}
    ablated = ablated_labels(
        Models(Workspace.for_step(conf=args.conf, data=args.data, accent=args.labels)).labeller_of, scored
    )
    ablations = {name: score_words(words, labels, from_text)["right"] for name, labels in ablated.items()}
    sure = {name: float(np.prod([p.confidence or 0 for p in heard[name].phrases])) for name in words if name in heard}
    confidence = by_confidence([(sure[name], is_right(words[name], heard[name])) for name in sure])
    wrong = [
        f"{name}\t{word.spelling}\t{word.reading}\t{word.nucleus}\t{falls(heard[name]) or 0}\t{sure[name]:.2f}"
        for name, word in words.items()
        if name in heard and not is_right(word, heard[name])
    ]
    write_lines(args.dir / "wrong.tsv", ["id\tword\treading\tdictionary\theard\tconfidence", *wrong])
    lines = [
        *table([f"{len(words)} words", "% (95% interval)"], ([TITLES[row], f"{figures[row]:.1f}"] for row in TITLES)),
        "",
        *table(["", "% right from audio"], ([name, f"{right:.1f}"] for name, right in ablations.items())),
        "",
        *confidence.describe("words"),
    ]
    results = {"words": len(words), **figures, "ablations": ablations, "confidence": confidence._asdict()}
    write_results(args.dir, results, lines)


if __name__ == "__main__":
    step.run(main)
