#!/usr/bin/env python3
"""Plot each utterance of DIR/test, and resynthesize it with the predicted prosody, into OUT/prosody_model/test."""

from inritsu.formats.mbrola import pho_lines
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.languages import get_language
from inritsu.modelling.prosody import FOLDER, MODEL, ProsodyCorpus
from inritsu.prosody import models
from inritsu.prosody.resynthesis import resynthesize
from inritsu.report.prosody_plots import plot_prosody
from inritsu.signal.audio import read_audio, write_audio
from inritsu.storage.files import write_lines
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "dir", "out", parallel=True, conf=False).parse_args()
    data, keys = DataDir(args.data), read_table(args.dir / "test")
    corpus = ProsodyCorpus(data, args.ali, args.labels)
    model, _ = models.load(args.out / MODEL)
    out = Outputs(args.out, f"prosody.{args.job.number}")

    def work(key: str) -> None:
        stem = f"{FOLDER}/test/{data.id[key]}"
        natural, median = corpus.speech(key), corpus.median(data.speaker[key])
        predicted = model.predict(natural.utterance)
        with out.replacing(f"{stem}.png") as path:
            plot_prosody(path, natural, predicted, median)
        with out.replacing(f"{stem}.wav") as path:
            write_audio(path, resynthesize(read_audio(data.source(key)), natural, predicted, median))
        if get_language(model.language).has_mbrola:
            out.write_lines(f"{stem}.pho", pho_lines(predicted.utterance, predicted.hertz(median, model.voiceless)))

    done = step.each(args.job.share(keys), work, args.job.output(args.dir / "failed_resynthesis"), isolate=True)
    write_lines(args.job.output(args.dir / "resynthesized"), [key for key, _ in done])
    if args.job.number == 1:
        out.remove_stale(f"{FOLDER}/test", {data.id[key] for key in keys})


if __name__ == "__main__":
    step.run(main)
