#!/usr/bin/env python3
"""Speak the labels of jsut-label, in FOLDER, with the Mei voice: a synthetic corpus of the paper's size, in CORPUS.

It gets mei/, the transcripts `text`, the labels that were spoken, `labels.txt`, and `test_ids`: the last 53 sentences.
"""

from inritsu.formats import hts
from inritsu.kaldi import step
from inritsu.kaldi.tables import write_table
from inritsu.signal.audio import resample, write_audio
from inritsu.storage.files import write_lines
from inritsu.text.ja import openjtalk
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.matching import respell
from inritsu_lab import jsut_label

TRAIN, TEST = 450, 53


def main() -> None:
    args = step.arguments(__doc__, "folder", "corpus", parallel=True).parse_args()
    labels, texts = jsut_label.read_labels(args.folder), jsut_label.read_texts(args.folder)
    analyse = Analyser.load(args.conf)
    names = sorted(name for name in texts if name in labels and not jsut_label.is_test(name))[: TRAIN + TEST]

    def work(name: str) -> None:
        utterance = respell(analyse(texts[name]), labels[name])
        samples, rate = openjtalk.speak(hts.full_contexts(utterance, openjtalk.grammar_codes))
        write_audio(args.corpus / "mei" / f"{name}.wav", resample(samples, rate))

    spoken = dict(step.each(args.job.share(names), work, args.job.output(args.corpus / "failed")))
    write_table(args.job.output(args.corpus / "text"), {name: texts[name] for name in spoken})
    write_table(args.job.output(args.corpus / "labels.txt"), {name: " ".join(labels.tokens(name)) for name in spoken})
    if args.job.number == 1:
        write_lines(args.corpus / "test_ids", names[-TEST:])


if __name__ == "__main__":
    step.run(main)
