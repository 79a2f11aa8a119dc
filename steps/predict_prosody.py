#!/usr/bin/env python3
"""Predict durations, pauses and F0 with MODEL for each line of TEXT, which is an id and a sentence, into DIR.

DIR gets the table `phones`, the archives durations.scp (frames of each of those phones) and f0.scp (Hz in each frame),
the table `failed`, and for Spanish pho/ID.pho.
"""

from pathlib import Path

from inritsu.errors import InputError
from inritsu.formats.mbrola import pho_lines
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.tables import write_table
from inritsu.languages import get_language
from inritsu.modelling.prosody_text import Sentences, load_predictor
from inritsu.prosody import models
from inritsu.prosody.speech import frame
from inritsu.workspace.outputs import Outputs

import numpy as np


def main() -> None:
    parser = step.arguments(__doc__, "model", "text", "dir")
    parser.add_argument(
        "--labeller", type=Path, help="exp/accent/model.npz, for the accents that it learned from labels"
    )
    args = parser.parse_args()
    model, median = models.load(args.model)
    sentences = Sentences(args.text)
    if (args.dir / "wav.scp").exists():
        raise InputError(f"{args.dir} is a data directory, whose f0.scp would be replaced; give a new folder")
    predict = load_predictor(model, args.conf, args.labeller)
    out = Outputs(args.dir, "predict")
    phones = {}
    outcomes = step.each(sorted(sentences), lambda name: predict(sentences[name]), args.dir / "failed", isolate=True)
    with archive_writer(args.dir / "durations.scp") as write_durations, archive_writer(args.dir / "f0.scp") as write_f0:
        for name, prosody in outcomes:
            segments, f0 = prosody.utterance.timed_phones(), prosody.hertz(median, model.voiceless)
            phones[name] = " ".join(phone.symbol for phone in segments)
            write_durations(name, np.array([frame(phone.end) - frame(phone.start) for phone in segments]))
            write_f0(name, f0)
            if get_language(model.language).has_mbrola:
                out.write_lines(f"pho/{name}.pho", pho_lines(prosody.utterance, f0))
    write_table(args.dir / "phones", phones)
    out.remove_stale("pho", phones)
    if failed := len(sentences) - len(phones):
        raise InputError(
            f"{failed} of the {len(sentences)} sentences could not be read aloud; see {args.dir / 'failed'}"
        )


if __name__ == "__main__":
    step.run(main)
