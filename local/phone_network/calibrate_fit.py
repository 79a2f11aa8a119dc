#!/usr/bin/env python3
"""Fit the probability that a transcript is right to MODEL, on speakers of DATA that it never heard, into DIR/fit.npz.

Each clip is heard as it is, in noise, and in two higher voices, and whole as well as in short excerpts. Each is
aligned with its transcript and with ones that have a noun wrong. DIR gets results cross-validated by speaker.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from inritsu.align.check import SUSPECT
from inritsu.align.config import AlignConfig
from inritsu.align.neural.forced import ForcedAligner
from inritsu.align.neural.model import AcousticModel
from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.folds import folds
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages.japanese.phonology import JAPANESE
from inritsu.report.results import table, write_results
from inritsu.signal.audio import RATE, read_audio
from inritsu.simulation import recordings
from inritsu.simulation.edits import EDITS, edited, nouns_of
from inritsu.text.ja.frontend import Analyser
from inritsu.training.phones import noises
from inritsu.training.phones.calibration import Trial, calibrate, to_prior
from inritsu.utterance import Transcript, Utterance


def conditions(rng: Generator, samples: Floats) -> dict[str, Floats]:
    sound = (noises.tune, noises.hiss, noises.gusts)[int(rng.integers(3))](rng, len(samples))
    return {
        "as recorded": samples,
        "in noise": recordings.under(rng, samples, sound, rng.uniform(8, 22), lead=0),
        "higher": recordings.other_voice(samples, rng.uniform(0.3, 1), rng.uniform(1.05, 1.25)),
        "much higher": recordings.other_voice(samples, rng.uniform(1, 1.9), rng.uniform(1.25, 1.5)),
    }


def excerpt(rng: Generator, samples: Floats, said: Utterance) -> tuple[Floats, Transcript]:
    """One or two phrases, with silence around them."""
    first = rng.integers(len(said.phrases))
    phrases = said.phrases[first : first + rng.integers(1, 3)]
    words = said.words[said.word_of[phrases[0].start] : said.word_of[phrases[-1].stop - 1] + 1]
    start, end = round(words[0].morae[0].start * RATE), round(words[-1].morae[-1].end * RATE)
    return np.pad(samples[start:end], RATE // 4), Transcript(words)


def trials(data: DataDir, keys: Sequence[str], model: AcousticModel, config: AlignConfig) -> Iterator[Trial]:
    rng, analyse = np.random.default_rng(0), Analyser.load()
    transcripts = {key: analyse(data.text[key]) for key in keys}
    nouns = nouns_of(transcripts.values())

    speakers = list(data.by_speaker(keys))

    def tried(key: str, condition: str, aligner: ForcedAligner, transcript: Transcript, text: str) -> Iterator[Trial]:
        speaker, right = speakers.index(data.speaker[key]), aligner.gop(aligner.align(transcript))
        yield Trial.of(speaker, condition, right, right)
        for wrong in filter(None, (edited(rng, text, transcript, edit, nouns) for edit in EDITS)):
            with suppress(InputError):  # too long for the excerpt, so there is no doubt
                yield Trial.of(speaker, condition, aligner.gop(aligner.align(analyse(wrong))), right)

    for key in keys:
        versions = conditions(rng, read_audio(data.source(key)))
        aligners = {condition: ForcedAligner(model, samples, config) for condition, samples in versions.items()}
        for condition, aligner in aligners.items():
            yield from tried(key, condition, aligner, transcripts[key], data.text[key])
        best = aligners["as recorded"].align(transcripts[key])
        said = best.graph.utterance(best.path, data.duration[key])
        samples, part = excerpt(rng, list(versions.values())[rng.integers(len(versions))], said)
        text = "".join(word.surface for word in part.words)
        yield from tried(key, "excerpts", ForcedAligner(model, samples, config), part, text)


def main() -> None:
    parser = step.arguments(__doc__, "data", "model", "dir")
    parser.add_argument("--held-out", required=True, help="a pattern for the speakers that MODEL never heard")
    args = parser.parse_args()
    data, model = DataDir(args.data), AcousticModel(args.model.read_bytes(), str(args.model), JAPANESE)
    config = replace(load_config(AlignConfig, "align.conf", args.conf), free_readings=False)
    keys = [key for key, speaker in data.speaker.items() if re.fullmatch(args.held_out, speaker)]
    found = list(trials(data, keys, model, config))
    calibrate(found).save(args.dir / "fit.npz")

    tested, fits = [], []
    for fold in folds(found, 5, group=lambda trial: trial.speaker):
        calibration = calibrate(fold.train)
        tested += fold.test
        fits += [calibration.fit(trial.measures) for trial in fold.test]
    fit, right = np.array(fits), np.array([trial.right for trial in tested])
    rows = {}
    for condition in dict.fromkeys(trial.condition for trial in tested):
        own = np.array([trial.condition == condition for trial in tested])
        rows[condition] = [round(100 * float(np.mean(fit[own & kind] < SUSPECT)), 1) for kind in (right, ~right)]
    weights, bins = to_prior(right), np.minimum(fit // 0.2, 4)
    reliability = [
        [f"{np.average(values[bins == i], weights=weights[bins == i]):.2f}" for values in (fit, right)]
        for i in np.unique(bins)
    ]
    lines = [
        f"{len(keys)} clips of {len(data.by_speaker(keys))} speakers.",
        "",
        *table(["suspect, %", "right transcripts", "a noun wrong"], ([name, *row] for name, row in rows.items())),
        "",
        *table(["mean fit", "share that are right"], reliability),
    ]
    write_results(args.dir, {"suspect": rows, "reliability": reliability}, lines)


if __name__ == "__main__":
    step.run(main)
